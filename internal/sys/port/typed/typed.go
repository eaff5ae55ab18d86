// Package typed turns what a user types for a serial device into bytes.
package typed

import (
	"encoding/hex"
	"fmt"
	"strings"
)

// LineEnd is what follows a line of text.
type LineEnd struct{ Name, Bytes string }

// LineEnds lists the choices; the first is the default.
var LineEnds = [...]LineEnd{{"lf", "\n"}, {"crlf", "\r\n"}, {"cr", "\r"}, {"none", ""}}

var escapes = map[byte]byte{'n': '\n', 'r': '\r', 't': '\t', 'e': 0x1B, '0': 0, '\\': '\\'}

// Text returns a line with its escapes \n, \r, \t, \e, \0, \\ and \xHH replaced. Any
// other backslash stands for itself.
func Text(line string) string {
	var out []byte
	for i := 0; i < len(line); i++ {
		if line[i] != '\\' || i+1 == len(line) {
			out = append(out, line[i])
			continue
		}
		value, err := hex.DecodeString(line[i+2 : min(i+4, len(line))])
		if plain, known := escapes[line[i+1]]; known {
			out, i = append(out, plain), i+1
		} else if line[i+1] == 'x' && err == nil && len(value) == 1 {
			out, i = append(out, value[0]), i+3
		} else {
			out = append(out, line[i])
		}
	}
	return string(out)
}

// Hex reads bytes such as "01 A0 ff", "0x01,0xA0" or "01A0FF".
func Hex(line string) (string, error) {
	var out []byte
	for _, word := range strings.FieldsFunc(line, func(r rune) bool { return strings.ContainsRune(" \t,:", r) }) {
		digits := strings.TrimPrefix(strings.ToLower(word), "0x")
		if len(digits) == 1 {
			digits = "0" + digits
		}
		bytes, err := hex.DecodeString(digits)
		if err != nil || len(bytes) == 0 {
			return "", fmt.Errorf("%q is not hex; give bytes such as 01 A0 FF", word)
		}
		out = append(out, bytes...)
	}
	return string(out), nil
}
