package score

import (
	"encoding/csv"
	"errors"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"lab7720/algos/pitch"
)

// maxTitleLines is how many lines of other text may come before the first row.
const maxTitleLines = 20

var (
	timeNames     = []string{"times", "time", "timesec", "timesecs", "timeseconds", "t", "ts", "sec", "secs", "seconds", "timestamp"}
	millisecNames = []string{"timems", "ms", "tms", "milliseconds"}
	pitchNames    = []string{"f0hz", "f0", "pitchhz", "pitch", "frequencyhz", "frequency", "freqhz", "freq", "hz"}
	unvoicedWords = []string{"", "nan", "--undefined--", "undefined", "na", "n/a", "#n/a", "null", "none", "-", "?"}
)

// layout says where a table keeps its two values.
type layout struct {
	separator   rune // a space stands for any white space
	time, pitch int
	columns     int // in the header; 0 without one
	perSecond   float64
	pitched     bool // some row has had a value for the pitch
}

func parseTable(text string) (frames []pitch.Frame, err error) {
	var form *layout
	number, titles := 0, 0
	for line := range strings.Lines(text) {
		number++
		if trimmed := strings.Trim(line, ",;\"\u00a0 \t\n"); trimmed == "" || form != nil && isComment(trimmed) {
			continue
		}
		line = strings.TrimRight(line, "\n")
		if form == nil {
			if form = findHeader(line); form != nil {
				continue
			}
			if form, err = findBareRow(line); err != nil {
				return nil, lineError{err, number}
			}
			if form == nil {
				if titles++; titles > maxTitleLines {
					break
				}
				continue
			}
		}
		if len(frames) == 0 && form.takeUnits(line) {
			continue
		}
		frame, err := form.parseRow(line)
		if err != nil {
			return nil, lineError{err, number}
		}
		frames = append(frames, frame)
	}
	if len(frames) > 0 && !form.pitched {
		return nil, errors.New("the pitch column is empty in every row; 0 or NaN means unvoiced")
	}
	return frames, nil
}

// spreadsheetError matches what a failed formula leaves in its cell.
var spreadsheetError = regexp.MustCompile(`^#(N/A|[A-Z/0]+[!?])`)

func isComment(line string) bool { return line[0] == '#' && !spreadsheetError.MatchString(line) }

// takeUnits reports whether a line holds the units of the columns above it.
func (form *layout) takeUnits(line string) bool {
	units := split(line, form.separator)
	if len(units) <= max(form.time, form.pitch) || simplify(units[form.pitch]) != "hz" {
		return false
	}
	unit := simplify(units[form.time])
	if slices.Contains(millisecNames, unit) {
		form.perSecond = 1000
		return true
	}
	return unit == "s" || slices.Contains(timeNames, unit)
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
	if len(words) == 2 && isNumber(words[0]) && !strings.HasPrefix(words[1], ",") || !strings.Contains(line, ",") {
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

// findHeader returns the layout that a line of column names gives, or nil.
func findHeader(line string) *layout {
	line = strings.TrimLeft(line, "# ")
	form := layout{separator: separatorOf(line), perSecond: 1}
	names := split(line, form.separator)
	if form.separator == ' ' { // "time (s)" is one name
		names = split(strings.NewReplacer(" (", "(", " [", "[").Replace(line), ' ')
	}
	for i, name := range names {
		names[i] = simplify(name)
	}
	find := func(wanted []string) int {
		for _, name := range wanted {
			if column := slices.Index(names, name); column >= 0 {
				return column
			}
		}
		return -1
	}
	form.time, form.pitch, form.columns = find(timeNames), find(pitchNames), len(names)
	if form.time < 0 {
		form.time, form.perSecond = find(millisecNames), 1000
	}
	if form.time < 0 || form.pitch < 0 {
		return nil
	}
	return &form
}

// findBareRow returns the layout of a first row that has no header, or nil for a title.
func findBareRow(line string) (*layout, error) {
	form := layout{separator: separatorOf(line), pitch: 1, perSecond: 1}
	fields := split(line, form.separator)
	if len(fields) == 0 || !isNumber(fields[0]) {
		return nil, nil
	}
	if len(fields) == 1 && form.separator == ' ' && !strings.Contains(line, "\t") {
		return nil, errors.New("one column is not enough: a track needs seconds and Hz")
	}
	if len(fields) == 1 { // a tab, and an empty pitch after it
		form.separator = '\t'
	} else if _, err := parseHz(fields[1]); err != nil && form.separator == ' ' {
		return nil, nil // a title that starts with a number
	}
	return &form, nil
}

func (form *layout) parseRow(line string) (frame pitch.Frame, err error) {
	fields := split(line, form.separator)
	for len(fields) > 0 && fields[len(fields)-1] == "" {
		fields = fields[:len(fields)-1]
	}
	switch {
	case form.columns == 0 && len(fields) > 2:
		return frame, fmt.Errorf("%d columns and no header that names them; add one with time_s and f0_hz", len(fields))
	case form.columns > 0 && len(fields) > form.columns:
		return frame, fmt.Errorf("%d values under %d column names; decimal commas need semicolons or tabs between the columns",
			len(fields), form.columns)
	case form.time >= len(fields):
		return frame, errors.New("the row has no time")
	}
	unit := "s"
	if form.perSecond > 1 {
		unit = "ms"
	}
	if frame.Time, err = parseNumber(withoutUnit(fields[form.time], unit)); err != nil {
		return frame, fmt.Errorf("%.40q is not a time in seconds", fields[form.time])
	}
	frame.Time /= form.perSecond
	if form.pitch < len(fields) {
		form.pitched = form.pitched || fields[form.pitch] != ""
		if frame.Hz, err = parseHz(withoutUnit(fields[form.pitch], "hz")); err != nil {
			return frame, err
		}
	}
	return frame, checkFrame(frame)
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

// parseHz takes a negative pitch as unvoiced, as several trackers write it.
func parseHz(text string) (float64, error) {
	if slices.Contains(unvoicedWords, strings.ToLower(text)) {
		return 0, nil
	}
	hz, err := parseNumber(text)
	if err != nil {
		return 0, fmt.Errorf("%.40q is not a pitch in Hz", text)
	}
	return max(hz, 0), nil
}
