// Package lines finds the pitch, the other numbers and the time stamps in the
// lines that a sketch prints.
package lines

import (
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"lab7720/hw"
)

// A number outside this range, other than one for "unvoiced", is no pitch.
const minHz, maxHz = 1, 20000

// pitchNames are tried in this order, after simplify.
var pitchNames = []string{
	"f0hz", "f0", "pitchhz", "pitch", "hz", "freqhz", "frequencyhz", "freq", "frequency", "fundamental",
	"fundamentalfrequency", "detectedpitch", "detectedfrequency", "estimatedpitch", "estimatedfrequency",
}

// Reading is what one line says.
type Reading struct {
	HasPitch bool
	Hz       float64 // 0 means unvoiced
	Fields   []hw.Field
	Stamps   []Stamp // whatever may be its time, the likeliest first
}

// Parser reads one device's lines. It remembers the last CSV header.
type Parser struct {
	names     []string
	named     bool // by the user
	column    int  // counted from 1, if the user gave a number
	timeField timeField

	// A banner can look like a header, so one counts only when a row fits it, and
	// one that names the pitch comes before one that does not.
	header, offered, plainHeader, plainOffered []string
}

// New returns a parser for the pitch and the time in the fields of those names or
// column numbers. For one that is empty, it tries the usual names.
func New(pitchField, timeField string) *Parser {
	p := &Parser{timeField: parseTimeField(timeField)}
	p.SetPitchField(pitchField)
	return p
}

// SetPitchField changes the field that holds the pitch.
func (p *Parser) SetPitchField(field string) {
	p.names, p.named = pitchNames, field != ""
	p.column, _ = strconv.Atoi(field) // 0 for a name
	if p.named {
		p.names = []string{simplify(field)}
	}
}

// Parse returns what a line says: nothing if it is only words, and otherwise one
// reading, or several for Teleplot's lists.
func (p *Parser) Parse(line string) []Reading {
	line = strings.Trim(WithoutColours(line), " \t\ufeff")
	if line == "" || !isText(line) {
		return nil
	}
	if points := p.parseTeleplot(line); points != nil {
		return points
	}
	line, stamps, tagged := cutPrefixes(line)
	reading := p.parseMessage(line)
	if _, message, _ := strings.Cut(line, ":"); tagged && !reading.HasPitch && (hasUnitHz(message) || strings.Contains(strings.TrimSpace(message), " ")) {
		if untagged := p.parseMessage(strings.TrimSpace(message)); untagged.HasPitch || len(untagged.Fields) > 0 {
			reading = untagged
		}
	}
	if !reading.HasPitch && len(reading.Fields) == 0 {
		return nil
	}
	if p.timeField.key == "" {
		reading.Stamps = append(reading.Stamps, stamps...)
	}
	return []Reading{reading}
}

func hasUnitHz(text string) bool { return strings.HasSuffix(strings.ToLower(text), "hz") }

// parseMessage reads a line that has no prefix.
func (p *Parser) parseMessage(line string) Reading {
	if strings.HasPrefix(line, "{") {
		return p.read(parseJSON(line))
	}
	if hz, ok := parseHz(line); ok && !p.named && !strings.HasPrefix(line, "--") { // dashes rule off a banner
		return Reading{HasPitch: true, Hz: hz}
	}
	var pairs Reading
	if strings.ContainsAny(line, ":=") {
		pairs = p.read(parsePairs(line))
	} else if name, value, _ := strings.Cut(line, " "); hasUnitHz(value) {
		pairs = p.read(record{}.with(name, value))
	}
	if pairs.HasPitch {
		return pairs
	}
	if saysNoPitch(line) {
		pairs.HasPitch = true
		return pairs
	}
	if row := p.parseRow(splitRow(line)); row.HasPitch || len(pairs.Fields) == 0 {
		return row
	}
	return pairs
}

// isText reports whether a line is valid UTF-8 with no control character but white space.
func isText(line string) bool {
	return !strings.ContainsFunc(line, func(r rune) bool { return r == utf8.RuneError || unicode.IsControl(r) && !unicode.IsSpace(r) })
}

func (p *Parser) read(values record) Reading {
	reading := Reading{Fields: values.fields(), Stamps: p.timeField.stamps(values)}
	for _, name := range p.names {
		value, found := values.find(name)
		if !found {
			continue
		}
		reading.Hz, reading.HasPitch = parseHz(value)
		voiced, _ := values.find("voiced")
		level, err := strconv.ParseFloat(voiced, 64)
		if err == nil && level == 0 || slices.Contains([]string{"false", "no", "n", "u", "uv"}, strings.ToLower(voiced)) {
			reading.Hz, reading.HasPitch = 0, reading.HasPitch || value == "" || value == "-"
		}
		break
	}
	return reading
}

func (p *Parser) namesPitch(header []string) bool {
	return slices.ContainsFunc(header, func(name string) bool { return slices.Contains(p.names, simplify(name)) })
}

func (p *Parser) parseRow(cells []string) Reading {
	numbers := 0
	for _, cell := range cells {
		if isNumber(cell) {
			numbers++
		}
	}
	switch {
	case numbers == 0 && p.namesPitch(cells):
		p.offered = cells
		return Reading{}
	case numbers == 0:
		p.plainOffered = cells
		return Reading{}
	}
	for _, header := range [][]string{p.offered, p.header} {
		if len(header) != len(cells) {
			continue
		}
		if reading := p.read(underHeader(header, cells)); reading.HasPitch {
			p.header, p.offered = header, nil
			return reading
		}
	}
	var values record
	for _, header := range [][]string{p.header, p.plainHeader, p.plainOffered} {
		if values == nil && len(header) == len(cells) && len(cells) > 1 && 2*numbers > len(cells) {
			values, p.plainHeader = underHeader(header, cells), header
		}
	}
	byColumn := p.column > 0 && p.column <= len(cells) && isNumber(cells[0])
	if values == nil && (numbers == len(cells) || byColumn) {
		values = underHeader(nil, cells)
	}
	reading := p.read(values)
	if byColumn {
		reading.Hz, reading.HasPitch = parseHz(cells[p.column-1])
	}
	return reading
}
