// Package lines finds the pitch in the lines that a sketch prints.
package lines

import (
	"encoding/json"
	"errors"
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

// A number outside this range, other than one for "unvoiced", is no pitch.
const minHz, maxHz = 1, 20000

// pitchNames are tried in this order, after simplify.
var pitchNames = []string{"f0hz", "f0", "pitchhz", "pitch", "hz", "freqhz", "frequencyhz", "freq", "frequency", "fundamental"}

// Parser reads one device's lines. It remembers the last CSV header.
type Parser struct {
	names  []string
	named  bool // by the user
	column int  // counted from 1, if the user gave a number

	// A banner can look like a header, so one counts only when a row fits it.
	header, offered []string
}

// New returns a parser for the field of that name or column number, or for the
// usual names if field is empty.
func New(field string) *Parser {
	if field == "" {
		return &Parser{names: pitchNames}
	}
	column, _ := strconv.Atoi(field) // 0 for a name
	return &Parser{names: []string{simplify(field)}, named: true, column: column}
}

// record holds a line's values by their simplified names.
type record map[string]string

// Parse returns the pitch in a line that is a result; 0 means unvoiced.
func (p *Parser) Parse(line string) (hz float64, found bool) {
	line = strings.Trim(line, " \t\ufeff")
	if line == "" || !isText(line) {
		return 0, false
	}
	if line[0] == '{' {
		return p.read(parseJSON(line))
	}
	if hz, ok := parseHz(line); ok && !p.named {
		return hz, true
	}
	if strings.ContainsAny(line, ":=") {
		if hz, ok := p.read(parsePairs(line)); ok {
			return hz, true
		}
	}
	return p.parseRow(splitRow(line))
}

// isText reports whether a line is valid UTF-8 with no control character but white space.
func isText(line string) bool {
	return !strings.ContainsFunc(line, func(r rune) bool { return r == utf8.RuneError || unicode.IsControl(r) && !unicode.IsSpace(r) })
}

func (p *Parser) read(values record) (hz float64, found bool) {
	for _, name := range p.names {
		value, found := values[name]
		if !found {
			continue
		}
		hz, ok := parseHz(value)
		voiced := strings.ToLower(values["voiced"])
		if level, err := strconv.ParseFloat(voiced, 64); err == nil && level == 0 || slices.Contains([]string{"false", "no", "n", "u", "uv"}, voiced) {
			return 0, ok || value == "" || value == "-"
		}
		return hz, ok
	}
	return 0, false
}

func (p *Parser) parseRow(cells []string) (hz float64, found bool) {
	if p.column > 0 && p.column <= len(cells) && isNumber(cells[0]) {
		hz, ok := parseHz(cells[p.column-1])
		return hz, ok
	}
	if !slices.ContainsFunc(cells, isNumber) {
		for i := range cells {
			cells[i] = simplify(cells[i])
		}
		if slices.ContainsFunc(cells, func(name string) bool { return slices.Contains(p.names, name) }) {
			p.offered = cells
		}
		return 0, false
	}
	for _, header := range [][]string{p.offered, p.header} {
		if len(header) != len(cells) {
			continue
		}
		values := record{}
		for i, name := range header {
			values[name] = cells[i]
		}
		if hz, ok := p.read(values); ok {
			p.header, p.offered = header, nil
			return hz, true
		}
	}
	return 0, false
}

// splitRow cuts at semicolons, tabs, commas or spaces: the first that the line has.
func splitRow(line string) []string {
	for _, separator := range []string{";", "\t", ","} {
		if !strings.Contains(line, separator) {
			continue
		}
		cells := strings.Split(strings.TrimSuffix(line, separator), separator)
		for i, cell := range cells {
			cells[i] = strings.ReplaceAll(strings.Trim(cell, ` "'`), ",", ".") // what is left is a decimal comma
		}
		return cells
	}
	return strings.Fields(line)
}

// parsePairs reads name=value and name:value. A name is all the words since the
// last value, so that "CPU freq: 240" has no field "freq".
func parsePairs(line string) record {
	const separators = " \t,;|"
	values := record{}
	for {
		at := strings.IndexAny(line, ":=")
		if at < 0 {
			return values
		}
		name, rest := line[:at], strings.TrimLeft(line[at+1:], " \t")
		name = name[strings.LastIndexAny(name, "\t,;|]")+1:]
		value, after := cutWord(rest, separators)
		if strings.ContainsAny(value, ":=") { // a label, as in "result: f0=120"
			line = rest
			continue
		}
		if fraction, tail := cutWord(strings.TrimPrefix(after, ","), separators); fraction != "" && after[0] == ',' && isDigits(value) && isDigits(fraction) {
			value, after = value+"."+fraction, tail
		}
		switch unit, tail := cutWord(strings.TrimLeft(after, " "), separators); strings.ToLower(unit) {
		case "hz", "khz", "mhz", "ms", "db", "%":
			if !strings.HasPrefix(strings.TrimLeft(tail, " "), "=") { // or it is the next name
				value, after = value+unit, tail
			}
		}
		values[simplify(name)], line = value, after
	}
}

func cutWord(text, separators string) (word, rest string) {
	if end := strings.IndexAny(text, separators); end >= 0 {
		return text[:end], text[end:]
	}
	return text, ""
}

// parseJSON gives nested values dotted names.
func parseJSON(line string) record {
	const maxDepth = 4
	values := record{}
	var walk func(prefix string, text []byte, depth int)
	walk = func(prefix string, text []byte, depth int) {
		var object map[string]json.RawMessage
		if depth > maxDepth || json.Unmarshal(text, &object) != nil {
			return
		}
		for name, value := range object {
			name = prefix + simplify(name)
			if value[0] == '{' {
				walk(name+".", value, depth+1)
			} else {
				values[name] = strings.Trim(string(value), `"`)
			}
		}
	}
	walk("", []byte(nonNumbers.Replace(strings.TrimSuffix(line, ","))), 0)
	return values
}

// nonNumbers mends what printf and Python make of a missing pitch.
var nonNumbers = strings.NewReplacer(":nan", ":null", ": nan", ":null", ":NaN", ":null", ": NaN", ":null", ":inf", ":null", ": inf", ":null")

// simplify makes "F0 (Hz)" and "f0_hz" the same name.
func simplify(name string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) || r == '.' {
			return unicode.ToLower(r)
		}
		return -1
	}, name)
}

func isDigits(text string) bool { return text != "" && strings.Trim(text, "0123456789") == "" }

func isNumber(text string) bool {
	_, err := strconv.ParseFloat(text, 64)
	return !errors.Is(err, strconv.ErrSyntax)
}

// parseHz reads a pitch, which may end in "Hz". Zero, a negative number, NaN,
// infinity and null mean unvoiced.
func parseHz(text string) (float64, bool) {
	text = strings.TrimSpace(strings.TrimSuffix(strings.ToLower(text), "hz"))
	hz, err := strconv.ParseFloat(text, 64)
	switch {
	case text == "null", text == "none", text == "-nan":
		return 0, true
	case err != nil, strings.ContainsAny(text, "x_"):
		return 0, false
	case hz <= 0, math.IsNaN(hz), math.IsInf(hz, 0):
		return 0, true
	case hz < minHz, hz > maxHz:
		return 0, false
	}
	return hz, true
}
