package lines

import (
	"encoding/json"
	"errors"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode"
)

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

var (
	// tellingUnits stay with their value, for they say whether it is a pitch or a time.
	tellingUnits = []string{"hz", "khz", "mhz", "s", "ms", "us", "µs", "db", "%"}
	otherUnits   = strings.Fields("c °c f °f v mv a ma w mw pa hpa kpa mm cm m g kg rpm lux dbm dbfs cents")
)

// parsePairs reads name=value and name:value. A name is all the words since the
// last value, so that "CPU freq: 240" has no field "freq".
func parsePairs(line string) record {
	const separators = " \t,;|"
	var values record
	for {
		at := strings.IndexAny(line, ":=")
		if at < 0 {
			return values
		}
		name, rest := line[:at], strings.TrimLeft(line[at+1:], " \t")
		name = name[strings.LastIndexAny(name, "\t,;|]")+1:]
		value, after := cutWord(rest, separators)
		if _, isClock := parseClock(value); !isClock && strings.ContainsAny(value, ":=") { // a label, as in "result: f0=120"
			line = rest
			continue
		}
		if fraction, tail := cutWord(strings.TrimPrefix(after, ","), separators); fraction != "" && after[0] == ',' && isDigits(value) && isDigits(fraction) {
			value, after = value+"."+fraction, tail
		}
		unit, tail := cutWord(strings.TrimLeft(after, " "), separators)
		switch lower := strings.ToLower(unit); {
		case strings.HasPrefix(strings.TrimLeft(tail, " "), "="): // it is the next name
		case slices.Contains(tellingUnits, lower):
			value, after = value+unit, tail
		case slices.Contains(otherUnits, lower):
			after = tail
		}
		values, line = values.with(name, value), after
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
	var values record
	var walk func(prefix string, text []byte, depth int)
	walk = func(prefix string, text []byte, depth int) {
		var object map[string]json.RawMessage
		if depth > maxDepth || json.Unmarshal(text, &object) != nil {
			return
		}
		for _, name := range slices.Sorted(maps.Keys(object)) {
			if value := object[name]; value[0] == '{' {
				walk(prefix+name+".", value, depth+1)
			} else {
				values = values.with(prefix+name, strings.Trim(string(value), `"`))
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
		if r == 'µ' || r == 'μ' {
			return 'u'
		}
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

var noValue = []string{"null", "none", "-nan", "n/a", "--", "---", "unvoiced"}

// parseHz reads a pitch, which may end in "Hz". Zero, a negative number, NaN,
// infinity, null and dashes mean unvoiced.
func parseHz(text string) (float64, bool) {
	text = strings.TrimSpace(strings.TrimSuffix(strings.ToLower(text), "hz"))
	hz, err := strconv.ParseFloat(text, 64)
	switch {
	case slices.Contains(noValue, text):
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

// parseQuantity reads a finite decimal number, and the unit that may follow it.
func parseQuantity(text string) (value float64, unit string, ok bool) {
	const longestUnit = 4
	digits := strings.TrimRightFunc(text, func(r rune) bool { return unicode.IsLetter(r) || strings.ContainsRune(" %°/", r) })
	value, err := strconv.ParseFloat(digits, 64)
	unit = strings.TrimSpace(text[len(digits):])
	return value, unit, err == nil && len(unit) <= longestUnit && !strings.ContainsAny(digits, "xX_")
}
