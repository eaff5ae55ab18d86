package truth

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
)

const (
	// maxTitleLines is how many lines of other text may come before the first row.
	maxTitleLines = 20
	// leastConfidence is the confidence from which a row is voiced.
	leastConfidence = 0.5
)

// row is a line of a table. Columns that the table lacks are 0.
type row struct {
	point
	voicing, confidence float64
}

// body is the rows of a table, as text.
type body struct {
	text      string
	firstLine int
}

// each hands on the lines that are neither blank nor comments, with the number
// of blank ones before each.
func (b body) each(use func(line string, blanks int) error) error {
	number, blanks := b.firstLine-1, 0
	for line := range strings.Lines(b.text) {
		number++
		if isBlank(line) {
			blanks++
		} else if !isComment(line) {
			if err := use(strings.TrimRight(line, "\n"), blanks); err != nil {
				return lineError{err, number}
			}
			blanks = 0
		}
	}
	return nil
}

func parseTable(text string) (*contour, error) {
	form, rows := findBody(text)
	if form == nil {
		var err error
		form, err = guessLayout(rows)
		if err != nil {
			return nil, err
		}
	}
	return form.read(rows)
}

// findBody passes titles and the header. The layout is nil if there is no header.
func findBody(text string) (*layout, body) {
	var timeless *layout // a title can pass for such a header, so the next line must fit it
	rest, next := body{text, 1}, body{text, 1}
	titles := 0
	for line := range strings.Lines(text) {
		next = body{next.text[len(line):], next.firstLine + 1}
		if isBlank(line) {
			continue
		}
		line = strings.TrimRight(line, "\n")
		header := findHeader(line)
		switch {
		case header != nil && header.time != absent:
			return header, next
		case startsRows(line):
			return timeless.fitTo(line), rest
		case titles == maxTitleLines:
			return nil, body{}
		case !isComment(line):
			titles++
		}
		timeless, rest = header, next
	}
	return nil, body{}
}

func startsRows(line string) bool {
	separator := separatorOf(line)
	cells := split(line, separator)
	switch {
	case len(cells) == 0:
		return false
	case len(cells) == 1:
		return isCell(cells[0]) && !isComment(line)
	case separator == ' ' && !isCell(cells[1]): // a title that starts with a number
		return false
	}
	return isNumber(cells[0]) || strings.EqualFold(cells[0], "nan")
}

// fitTo returns the layout of a header with no known name for time, if a row has its columns.
func (form *layout) fitTo(line string) *layout {
	if form == nil || len(split(line, form.separator)) != len(form.names) || len(form.names) == 1 && len(split(line, separatorOf(line))) > 1 {
		return nil
	}
	if form.pitch > 0 && form.voicing != 0 && form.confidence != 0 {
		form.time, form.clock = 0, unstatedTimes
	}
	return form
}

func (form *layout) read(b body) (*contour, error) {
	var rows []row
	var blanksBefore []int
	pitched, judged := false, false
	judge := form.voicingColumn()
	err := b.each(func(line string, blanks int) error {
		if len(rows) == 0 && form.takeUnits(line) {
			return nil
		}
		cells := withoutEmptyEnd(split(line, form.separator))
		r, err := form.parseRow(cells)
		pitched = pitched || form.pitch < len(cells) && cells[form.pitch] != ""
		judged = judged || judge == absent || judge < len(cells) && cells[judge] != ""
		rows = append(rows, r)
		if form.time == absent {
			blanksBefore = append(blanksBefore, blanks)
		}
		return err
	})
	switch {
	case err != nil:
		return nil, err
	case len(rows) > 0 && !pitched:
		return nil, errors.New("the pitch column is empty in every row; 0 or NaN means unvoiced")
	case len(rows) > 0 && !judged:
		return nil, fmt.Errorf("the column %.30q is empty in every row; fill it in or remove it", form.names[judge])
	case form.time == absent:
		rows = numberRows(rows, blanksBefore)
	}
	c := &contour{clock: form.clock, unit: form.unit, points: make([]point, len(rows))}
	form.applyVoicing(c, rows)
	for i, r := range rows {
		c.points[i] = r.point
	}
	if form.isPTDB() {
		c.grid = &ptdb
	}
	return c, nil
}

// numberRows gives times to rows that have none. If no row is unvoiced, the blank
// lines are: that is how a spreadsheet saves empty cells of a single column.
func numberRows(rows []row, blanksBefore []int) (numbered []row) {
	blanksCount := !slices.ContainsFunc(rows, func(r row) bool { return !(r.value > 0) })
	for i, r := range rows {
		for blank := 0; blanksCount && blank < blanksBefore[i] && len(numbered) < maxFrames; blank++ {
			numbered = append(numbered, row{point: point{time: float64(len(numbered))}})
		}
		r.time = float64(len(numbered))
		numbered = append(numbered, r)
	}
	return numbered
}

func withoutEmptyEnd(cells []string) []string {
	for len(cells) > 0 && cells[len(cells)-1] == "" {
		cells = cells[:len(cells)-1]
	}
	return cells
}

func (form *layout) parseRow(cells []string) (r row, err error) {
	cell := func(column int) string {
		if column == absent || column >= len(cells) {
			return ""
		}
		return cells[column]
	}
	if len(cells) > len(form.names) {
		return r, fmt.Errorf("%d values under %d column names; decimal commas need semicolons or tabs between the columns",
			len(cells), len(form.names))
	}
	if form.time != absent {
		r.time, err = form.parseTime(cell(form.time))
		if err != nil {
			return r, err
		}
	}
	var faults [3]error
	r.value, faults[0] = parseValue(cell(form.pitch))
	r.voicing, faults[1] = parseFlag(cell(form.voicing))
	r.confidence, faults[2] = parseFlag(cell(form.confidence))
	return r, errors.Join(faults[:]...)
}

func (form *layout) parseTime(text string) (float64, error) {
	unit := "s"
	if form.perSecond > 1 {
		unit = "ms"
	}
	time, err := parseNumber(withoutUnit(text, unit))
	switch {
	case text == "":
		return 0, errors.New("the row has no time")
	case err != nil:
		return 0, fmt.Errorf("%.40q is not a time in seconds", text)
	}
	return time / form.perSecond, nil
}

// voicingColumn returns that of the voicing or else of the confidence.
func (form *layout) voicingColumn() int {
	if form.voicing != absent {
		return form.voicing
	}
	return form.confidence
}

// applyVoicing unvoices rows by the voicing column or else by the confidence. A
// tracker that has already left out the pitch of most doubtful rows has made
// its own decision, which stands.
func (form *layout) applyVoicing(c *contour, rows []row) {
	column, measure := form.voicingColumn(), func(r row) float64 { return r.voicing }
	if form.voicing == absent {
		measure = func(r row) float64 { return r.confidence }
	}
	if column == absent {
		return
	}
	least, decided := leastConfidence, true
	for _, r := range rows {
		if measure(r) > 2 {
			least = 100 * leastConfidence
		}
		decided = decided && (measure(r) == 0 || measure(r) == 1)
	}
	doubtful, pitched := 0, 0
	for _, r := range rows {
		if measure(r) < least {
			doubtful++
			if r.value > 0 || r.voiced() && form.unit != nil && form.unit.signed {
				pitched++
			}
		}
	}
	switch name := form.names[column]; {
	case pitched == 0:
		return
	case decided:
		c.note("rows whose %.30s is 0 or false count as unvoiced", name)
	case 2*pitched > doubtful || column == form.voicing:
		c.note("rows whose %.30s is below %g count as unvoiced", name, least)
	default:
		c.note("its %.30s is not used, since the pitch column itself marks the unvoiced rows", name)
		return
	}
	for i := range rows {
		if measure(rows[i]) < least {
			rows[i].value = math.NaN()
		}
	}
}
