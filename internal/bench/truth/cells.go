package truth

import (
	"encoding/csv"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"
)

var (
	unvoicedWords = []string{"", "nan", "--undefined--", "undefined", "na", "<na>", "n/a", "#n/a", "null", "none", "-", "--", "?", "-inf"}
	yesWords      = []string{"true", "yes", "y", "t", "v", "voiced"}
	noWords       = []string{"false", "no", "n", "f", "u", "uv", "unvoiced"}
)

// isBlank also takes a spreadsheet's empty row as blank.
func isBlank(line string) bool { return strings.Trim(line, ",;\"\u00a0 \t\f\n") == "" }

// spreadsheetError matches what a failed formula leaves in its cell.
var spreadsheetError = regexp.MustCompile(`^#(N/A|[A-Z/0]+[!?])`)

func isComment(line string) bool {
	line = strings.TrimLeft(line, ",;\"\u00a0 \t")
	return strings.HasPrefix(line, "#") && !spreadsheetError.MatchString(line)
}

// simplify makes "F0 (Hz)" and "f0_hz" the same name.
func simplify(name string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) {
			return unicode.ToLower(r)
		}
		return -1
	}, name)
}

// withoutUnit takes the unit off a value such as "120 Hz".
func withoutUnit(text, unit string) string {
	if number := strings.TrimSpace(strings.TrimSuffix(strings.ToLower(text), unit)); isNumber(number) {
		return number
	}
	return text
}

// separatorOf prefers the separators that cannot be part of a number.
func separatorOf(line string) rune {
	for _, separator := range "\t;|" {
		if strings.ContainsRune(strings.TrimSpace(line), separator) {
			return separator
		}
	}
	words := strings.Fields(line)
	if len(words) >= 2 && isNumber(words[0]) && isCell(words[1]) && !strings.HasPrefix(words[1], ",") || !strings.Contains(line, ",") {
		return ' '
	}
	return ','
}

func split(line string, separator rune) (fields []string) {
	switch {
	case separator == ' ':
		fields = strings.Fields(line)
	case strings.Contains(line, `"`):
		reader := csv.NewReader(strings.NewReader(line))
		reader.Comma, reader.LazyQuotes, reader.TrimLeadingSpace = separator, true, separator != '\t'
		fields, _ = reader.Read() // with lazy quotes any line will do
	default:
		fields = strings.Split(line, string(separator))
	}
	for i, field := range fields {
		fields[i] = strings.Trim(strings.TrimSpace(field), `"'`)
	}
	return fields
}

var numberSpellings = strings.NewReplacer(",", ".", "−", "-")

func parseNumber(text string) (float64, error) {
	value, err := strconv.ParseFloat(numberSpellings.Replace(text), 64)
	if err == nil && (math.IsNaN(value) || math.IsInf(value, 0)) {
		err = strconv.ErrRange
	}
	return value, err
}

func isNumber(text string) bool {
	_, err := parseNumber(text)
	return err == nil && !strings.HasSuffix(text, ",")
}

// parseValue returns NaN for the ways of writing that there is no pitch.
func parseValue(text string) (float64, error) {
	value, err := parseNumber(text)
	switch {
	case err == nil:
		return value, nil
	case slices.Contains(unvoicedWords, strings.ToLower(text)) || slices.Contains(noWords, strings.ToLower(text)) && len(text) > 1:
		return math.NaN(), nil
	}
	value, err = parseNumber(withoutUnit(text, "hz"))
	if err != nil {
		return 0, fmt.Errorf("%.40q is not a pitch", text)
	}
	return value, nil
}

// parseFlag reads a voicing decision or a confidence.
func parseFlag(text string) (float64, error) {
	switch word := strings.ToLower(text); {
	case slices.Contains(yesWords, word):
		return 1, nil
	case slices.Contains(noWords, word) || slices.Contains(unvoicedWords, word):
		return 0, nil
	}
	value, err := parseNumber(withoutUnit(text, "%"))
	if err != nil {
		return 0, fmt.Errorf("%.40q is neither a voicing decision nor a confidence", text)
	}
	return value, nil
}

func isCell(text string) bool {
	_, err := parseValue(text)
	return err == nil
}
