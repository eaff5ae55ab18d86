// Package hostdata reads what the bare chip's host is to write to DR: raw bytes,
// or a text of numbers.
package hostdata

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"math"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"lab7720/internal/sys/textfile"
)

// MaxBytes is the size of the largest file. A session log must be able to hold it.
const MaxBytes = 16 << 20

// Data is a file's content.
type Data struct {
	Bytes   []byte
	Numbers bool // every two bytes are one number of a text, low byte first
}

// Read reads a file. Its extension says whether it is text or, failing that, its content.
func Read(path string) (Data, error) {
	content, err := textfile.ReadBytes(path, MaxBytes)
	if err != nil {
		return Data{}, err
	}
	data, err := parse(strings.ToLower(filepath.Ext(path)), content)
	switch {
	case err != nil:
		return Data{}, fmt.Errorf("%s: %w", path, err)
	case len(data.Bytes) == 0:
		return Data{}, fmt.Errorf("%s holds no host data", path)
	case len(data.Bytes) > MaxBytes:
		return Data{}, fmt.Errorf("%s holds more than %d numbers, the limit", path, MaxBytes/2)
	}
	return data, nil
}

const asBytes = "to send the file's own bytes, name it .bin"

func parse(extension string, content []byte) (Data, error) {
	if slices.Contains([]string{".bin", ".raw", ".rom"}, extension) {
		return Data{Bytes: content}, nil
	}
	if bytes.HasPrefix(content, []byte("RIFF")) || bytes.HasPrefix(content, []byte("\x93NUMPY")) {
		return Data{}, errors.New("it has a header, which the chip would take for data; save the bare values or, " + asBytes)
	}
	namedText := slices.Contains([]string{".txt", ".csv", ".tsv"}, extension)
	text, err := textfile.Decode(content)
	if err != nil && !namedText {
		return Data{Bytes: content}, nil
	}
	var words []byte
	if err == nil {
		words, err = parseText(text)
	}
	if (err != nil || len(words) == 0) && !namedText && strings.ContainsRune(text, unicode.ReplacementChar) {
		return Data{Bytes: content}, nil
	} else if err == nil && len(words) == 0 && strings.TrimSpace(text) != "" {
		err = errors.New("it is text with no numbers")
	}
	if err != nil {
		return Data{}, fmt.Errorf("%w; %s", err, asBytes)
	}
	return Data{Bytes: words, Numbers: true}, nil
}

func parseText(text string) (words []byte, err error) {
	number, counters, titled := 0, 0, false
	for line := range strings.Lines(text) {
		number++
		line = withoutComment(line)
		row := fields(line)
		if len(words) == 0 && !titled && isTitle(line, row) {
			titled, counters = true, counterColumns(line, row)
			continue
		}
		if strings.Contains(line, ";") && strings.Contains(line, ",") {
			return nil, fmt.Errorf("line %d has both commas and semicolons, so its commas may be decimal points", number)
		}
		for _, field := range row[min(counters, len(row)):] {
			value, err := parseNumber(field)
			if err != nil {
				return nil, fmt.Errorf("line %d: %.20q %w", number, field, err)
			}
			words = binary.LittleEndian.AppendUint16(words, value)
		}
	}
	return words, nil
}

func fields(line string) []string {
	return strings.FieldsFunc(line, func(r rune) bool { return unicode.IsSpace(r) || strings.ContainsRune(`,;[]{}"'`, r) })
}

// withoutComment takes a semicolon for a separator, unless words follow it or it starts the line.
func withoutComment(line string) string {
	for _, start := range []string{"#", "//", "%"} {
		line, _, _ = strings.Cut(line, start)
	}
	before, after, _ := strings.Cut(line, ";")
	spaced := strings.HasSuffix(before, " ") || strings.HasSuffix(before, "\t")
	next := fields(after)
	switch {
	case strings.TrimSpace(before) == "", len(next) == 0, isWord(next[0]), spaced && slices.ContainsFunc(next, isWord):
		return before
	}
	return line
}

// isWord reports whether a field cannot have been meant as a number, even in bare hex.
func isWord(field string) bool {
	_, err := parseNumber(field)
	hexLike := len(field) > 1 && len(field) <= 4 && strings.Trim(strings.ToLower(field), "0123456789abcdef") == ""
	return errors.Is(err, errNoNumber) && !hexLike && !strings.ContainsRune("0123456789+-.$:", rune(field[0])) && !strings.EqualFold(field, "nan")
}

func isTitle(line string, row []string) bool {
	return len(row) > 0 && (isWord(row[0]) || strings.HasPrefix(line, ","))
}

// counterColumns returns how many of the first columns only number the rows, as
// in the tables that pandas and --signal write.
func counterColumns(title string, row []string) (columns int) {
	if strings.HasPrefix(title, ",") || strings.HasPrefix(title, `"",`) {
		return 1
	}
	for columns < len(row)-1 && slices.Contains([]string{"frame", "index"}, strings.ToLower(row[columns])) {
		columns++
	}
	return columns
}

var errNoNumber = errors.New("is not a number (write hex as 0x1F or 1Fh)")

func parseNumber(field string) (uint16, error) {
	digits, negative := strings.CutPrefix(strings.ToLower(strings.Replace(field, "\u2212", "-", 1)), "-")
	value, err := parseMagnitude(strings.TrimPrefix(digits, "+"))
	if negative {
		value = -value
	}
	switch {
	case err != nil:
		return 0, errNoNumber
	case value != math.Trunc(value):
		return 0, errors.New("is not a whole number (scale a fraction by 32768)")
	case value < math.MinInt16 || value > math.MaxUint16:
		return 0, errors.New("does not fit 16 bits")
	}
	return uint16(int32(value)), nil
}

func parseMagnitude(digits string) (float64, error) {
	base := 10
	switch {
	case strings.HasPrefix(digits, "0x"):
		digits, base = digits[2:], 16
	case strings.HasPrefix(digits, "$"):
		digits, base = digits[1:], 16
	case strings.HasSuffix(digits, "h"):
		digits, base = digits[:len(digits)-1], 16
	case strings.HasPrefix(digits, "0b") && len(digits) > 4: // a shorter one may be bare hex
		digits, base = digits[2:], 2
	case strings.Contains(digits, ".") || strings.Contains(digits, "e+"): // as numpy and MATLAB save whole numbers
		return strconv.ParseFloat(digits, 64)
	}
	value, err := strconv.ParseUint(digits, base, 64)
	return float64(value), err
}
