package rom

import (
	"bytes"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"
)

// recordFormat is a text form of a ROM: lines of hex digits, each with an address and a checksum.
type recordFormat struct {
	name     string
	record   *regexp.Regexp // the start of one, at the start of a line
	mark     string         // what each begins with
	unmarked string         // the message for one that does not
	unended  string
	read     func(r *recordReader, record string) error // is given what follows the mark
}

func recordFormatOf(text string) (first *recordFormat) {
	firstAt := len(text)
	for _, format := range []*recordFormat{intelHex, sRecords} {
		if at := format.record.FindStringIndex(text); at != nil && at[0] < firstAt {
			first, firstAt = format, at[0]
		}
	}
	return first
}

type lineError struct {
	number int
	cause  string
}

func (e lineError) Error() string { return fmt.Sprintf("line %d: %s", e.number, e.cause) }

// recordReader gathers the bytes from address 0 up; gaps hold zero.
type recordReader struct {
	format         *recordFormat
	content        []byte
	given          [z80Size]bool
	base           int64 // of Intel HEX addresses
	dataRecords    int
	counted        bool // the last S-record vouched for those before it
	started, ended bool
}

var (
	errAfterEnd = errors.New("a record follows the end record")
	errNotPairs = errors.New("the record is not made of pairs of hex digits")
	errLength   = errors.New("the record's length does not match its count")

	// hexDigits keeps a record that has lost its start from being passed over as a title.
	hexDigits = regexp.MustCompile(`[0-9A-Fa-f]{10}`)
)

func decodeRecords(text string) ([]byte, error) {
	r := recordReader{format: recordFormatOf(text)}
	if r.format == nil {
		return nil, errOtherText
	}
	number := 0
	for line := range strings.Lines(text) {
		number++
		if err := r.readLine(line); err != nil {
			return nil, lineError{number, err.Error()}
		}
	}
	if !r.ended && !r.counted {
		return nil, errors.New(r.format.unended + ", so it may be cut short")
	}
	return r.content, nil
}

// readLine lets a title or a terminal's prompt stand before the records and after them.
func (r *recordReader) readLine(line string) error {
	for _, comment := range []string{";", "#", "//"} {
		line, _, _ = strings.Cut(line, comment)
	}
	line = strings.ToUpper(strings.TrimSpace(line))
	outside := !r.started || r.ended || r.counted
	isRecord := r.format.record.MatchString(line) || strings.HasPrefix(line, r.format.mark) && (!outside || r.format.mark == ":")
	switch {
	case line == "", !isRecord && outside && !hexDigits.MatchString(line):
		return nil
	case !isRecord:
		return errors.New(r.format.unmarked)
	}
	r.started = true
	for record := range strings.SplitSeq(line[1:], r.format.mark) { // some programmers end no line
		if err := r.format.read(r, strings.TrimSpace(record)); err != nil {
			return err
		}
	}
	return nil
}

func (r *recordReader) store(address int64, data []byte) error {
	if address >= z80Size && len(bytes.TrimLeft(data, "\xff")) == 0 { // the erased top of a large EPROM
		return nil
	}
	if last := address + int64(len(data)) - 1; last >= z80Size {
		return fmt.Errorf("address %Xh is above FFFFh", last)
	}
	start, end := int(address), int(address)+len(data)
	r.content = append(r.content, make([]byte, max(end-len(r.content), 0))...)
	if slices.Contains(r.given[start:end], true) && !slices.Equal(r.content[start:end], data) {
		return fmt.Errorf("the record at %04Xh overlaps an earlier one; addresses must count bytes", start)
	}
	for i, b := range data {
		r.content[start+i], r.given[start+i] = b, true
	}
	return nil
}

func verifyChecksum(got, want byte) error {
	if got != want {
		return fmt.Errorf("the checksum is %02X but should be %02X", got, want)
	}
	return nil
}
