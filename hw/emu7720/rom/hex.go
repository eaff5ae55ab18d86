package rom

import (
	"encoding/hex"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"
)

// Intel HEX record types.
const (
	dataRecord = iota
	endRecord
	segmentRecord
	startSegmentRecord
	linearRecord
	startLinearRecord
)

const hexRecordBytes = 16

var (
	hexRecord = regexp.MustCompile(`(?m)^[ \t]*:[0-9A-Fa-f]{8}`)
	hexDigits = regexp.MustCompile(`[0-9A-Fa-f]{10}`)
)

func isHex(text string) bool { return hexRecord.MatchString(text) }

type lineError struct {
	number int
	cause  string
}

func (e lineError) Error() string { return fmt.Sprintf("line %d: %s", e.number, e.cause) }

func checksum(record []byte) (sum byte) {
	for _, b := range record {
		sum -= b
	}
	return sum
}

func encodeHex(content []byte) (text []byte) {
	write := func(address int, kind byte, data []byte) {
		record := append([]byte{byte(len(data)), byte(address >> 8), byte(address), kind}, data...)
		text = fmt.Appendf(text, ":%X%02X\n", record, checksum(record))
	}
	for address := 0; address < len(content); address += hexRecordBytes {
		write(address, dataRecord, content[address:min(address+hexRecordBytes, len(content))])
	}
	write(0, endRecord, nil)
	return text
}

// hexReader gathers the bytes from address 0 up; gaps hold zero.
type hexReader struct {
	content        []byte
	given          [z80Size]bool
	base           int64
	started, ended bool
}

func decodeHex(text string) ([]byte, error) {
	var r hexReader
	number := 0
	for line := range strings.Lines(text) {
		number++
		if err := r.readLine(line); err != nil {
			return nil, lineError{number, err.Error()}
		}
	}
	if !r.ended {
		return nil, errors.New("the Intel HEX file has no end record (:00000001FF), so it may be cut short")
	}
	return r.content, nil
}

func (r *hexReader) readLine(line string) error {
	for _, comment := range []string{";", "#", "//"} {
		line, _, _ = strings.Cut(line, comment)
	}
	line = strings.TrimSpace(line)
	digits, isRecord := strings.CutPrefix(line, ":")
	isTitle := (!r.started || r.ended) && !hexDigits.MatchString(line)
	switch {
	case !isRecord && (line == "" || isTitle):
		return nil
	case !isRecord:
		return errors.New("an Intel HEX record must begin with a colon")
	}
	r.started = true
	record, err := hex.DecodeString(digits)
	switch {
	case err != nil:
		return errors.New("the record is not made of pairs of hex digits")
	case len(record) < 5 || len(record) != 5+int(record[0]):
		return errors.New("the record's length does not match its count")
	}
	body, sum := record[:len(record)-1], record[len(record)-1]
	if want := checksum(body); sum != want {
		return fmt.Errorf("the checksum is %02X but should be %02X", sum, want)
	}
	return r.apply(body[3], int64(body[1])<<8|int64(body[2]), body[4:])
}

func (r *hexReader) apply(kind byte, address int64, data []byte) error {
	switch {
	case kind == endRecord, kind == dataRecord && len(data) == 0: // the second is CP/M's end
		r.ended = true
	case r.ended:
		return errors.New("a record follows the end record")
	case kind == dataRecord:
		return r.store(r.base+address, data)
	case kind == segmentRecord && len(data) == 2:
		r.base = int64(data[0])<<12 | int64(data[1])<<4
	case kind == linearRecord && len(data) == 2:
		r.base = int64(data[0])<<24 | int64(data[1])<<16
	case kind != startSegmentRecord && kind != startLinearRecord:
		return fmt.Errorf("unknown record: type %02X with %d bytes", kind, len(data))
	}
	return nil
}

func (r *hexReader) store(address int64, data []byte) error {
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
