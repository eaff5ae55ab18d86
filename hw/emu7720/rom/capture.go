package rom

import (
	"bytes"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"unicode/utf8"

	"lab7720/internal/sys/textfile"
)

// lineFill is what punches, programmers and terminals put around text: NUL, STX,
// ETX, EOT, BEL, the tape controls DC1 to DC4, Ctrl-Z, rubout and an erased byte.
const lineFill = "\x00\x02\x03\x04\x07\x11\x12\x13\x14\x1a\x7f\xff"

var (
	terminalEscape = regexp.MustCompile(`\x1b\[[0-9;?]*[A-Za-z]`)
	recordDigits   = regexp.MustCompile(`[0-9A-Fa-f]{9,}`)
	byteOrderMark  = regexp.MustCompile(`^\x{FFFD}+`) // as Decode leaves one of UTF-16 without its NULs
)

func isFill(b byte) bool { return strings.IndexByte(lineFill, b) >= 0 }

func withoutFill(content []byte) []byte { return slices.DeleteFunc(bytes.Clone(content), isFill) }

func trimFill(content []byte) []byte {
	for len(content) > 0 && isFill(content[0]) {
		content = content[1:]
	}
	for len(content) > 0 && isFill(content[len(content)-1]) {
		content = content[:len(content)-1]
	}
	return content
}

// withoutParity clears bit 7, which a 7-bit line captured as 8 bits leaves set at random.
func withoutParity(content []byte) []byte {
	cleared := make([]byte, len(content))
	for i, b := range content {
		cleared[i] = b & 0x7F
	}
	return cleared
}

// recordText returns a file's text if it is Intel HEX or S-records, and otherwise "".
func recordText(content []byte) (string, error) {
	if text, err := textfile.Decode(content); err == nil && recordFormatOf(text) != nil && !bytes.ContainsAny(content, "\x7f\x1b") && utf8.Valid(content) {
		return text, nil
	}
	for _, candidate := range [][]byte{content, withoutParity(content)} {
		candidate = terminalEscape.ReplaceAll(trimFill(candidate), nil)
		candidate, _, _ = bytes.Cut(candidate, []byte{0x1A})
		bare := withoutFill(candidate)
		format := recordFormatOf(strings.ReplaceAll(strings.TrimPrefix(strings.TrimPrefix(string(bare), "\xfe"), "\ufeff"), "\r", "\n"))
		if format == nil || textShare(bare) < 0.75 || controlBytes(bare) > 2+len(bare)/100 { // a monitor's ROM may hold a record as a string
			continue
		}
		if isFilledThroughout(content) {
			candidate = bare
		} else {
			candidate = keepOnlyHoles(candidate)
		}
		text, err := textfile.Decode(candidate)
		if err != nil {
			return "", fmt.Errorf("damaged %s: %w", format.name, err)
		}
		return byteOrderMark.ReplaceAllString(text, ""), nil
	}
	return "", nil
}

// keepOnlyHoles drops all fill but the NULs and erased bytes between the first record and the last.
func keepOnlyHoles(content []byte) []byte {
	first, end := 0, len(content)
	if records := recordDigits.FindAllIndex(content, -1); records != nil {
		first, end = records[0][0], records[len(records)-1][1]
	}
	between := slices.DeleteFunc(bytes.Clone(content[first:end]), func(b byte) bool { return b != 0 && b != 0xFF && isFill(b) })
	return slices.Concat(withoutFill(content[:first]), between, withoutFill(content[end:]))
}

func controlBytes(content []byte) (count int) {
	for _, b := range content {
		if b < '\t' || '\r' < b && b < ' ' {
			count++
		}
	}
	return count
}

// isFilledThroughout tells NULs after every line, which gave a printer time, from
// a hole in one place, where records may be lost.
func isFilledThroughout(content []byte) bool {
	runs := 0
	for i, b := range content {
		if b&0x7F == 0 && (i == 0 || content[i-1]&0x7F != 0) {
			runs++
		}
	}
	cleared := withoutParity(content)
	return 2*runs > max(bytes.Count(cleared, []byte("\n")), bytes.Count(cleared, []byte("\r")))
}

// textShare is the part of content that is printable ASCII or white space.
func textShare(content []byte) float64 {
	printable := 0
	for _, b := range content {
		if ' ' <= b && b < 0x7F || '\t' <= b && b <= '\r' {
			printable++
		}
	}
	return float64(printable) / float64(max(len(content), 1))
}

var numbersOnly = regexp.MustCompile(`^[0-9A-Fa-fxXhH$:,\s]{5,}$`)

// isText tells text, perhaps damaged or amid fill, from code. A few bytes of Z-80
// code are often printable, so short text must end a line or be only numbers.
func isText(content []byte) bool {
	const enough = 16
	bare := withoutFill(content)
	if text, err := textfile.Decode(content); err == nil && len(text) >= enough && textShare([]byte(text)) >= 0.9 {
		return true
	}
	start := trimFill(content)
	if start = start[:min(len(start), enough)]; textShare(start) < 1 {
		return false
	}
	if len(bare) < enough {
		return numbersOnly.Match(start) || len(start) > 3 && bytes.HasSuffix(start, []byte("\n"))
	}
	return textShare(bare) >= 0.9
}

var errOtherText = errors.New("this is text, but not source, Intel HEX or S-records; " +
	"turn a hex dump or another programmer's format into one of those or a raw binary, as srec_cat and xxd -r do")

// isDump tells whether text that does not assemble is mostly numbers in hex.
func isDump(text string) bool {
	digits, others := 0, 0
	for line := range strings.Lines(text) {
		for _, r := range line[:min(len(line), 50)] { // a dump may go on with the bytes as characters
			if strings.ContainsRune("0123456789ABCDEFabcdef", r) {
				digits++
			} else if r > ' ' {
				others++
			}
		}
	}
	return digits >= 32 && digits > 9*others
}
