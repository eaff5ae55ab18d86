package truth

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
)

const mostBareColumns = 4

// column is the numbers in one column of a table with no header; NaN stands for anything else.
type column []float64

func (c column) all(holds func(float64) bool) bool {
	return !slices.ContainsFunc(c, func(value float64) bool { return !holds(value) })
}

func (c column) isFlags() bool { return c.all(func(v float64) bool { return v == 0 || v == 1 }) }

func (c column) isShares() bool { return c.all(func(v float64) bool { return !(v < 0 || v > 1) }) }

// isTimes allows a few rows out of order, and all in reverse.
func (c column) isTimes() bool {
	rises, falls := 0, 0
	for i := 1; i < len(c); i++ {
		if c[i] > c[i-1] {
			rises++
		} else if c[i] < c[i-1] {
			falls++
		}
	}
	return float64(max(rises, falls)) >= math.Floor(0.8*float64(len(c)-1))
}

// guessLayout goes by the values of a table that has no header.
func guessLayout(b body) (*layout, error) {
	separator := rune(0)
	var columns [mostBareColumns]column
	width, commaPairs := 0, true
	err := b.each(func(line string, _ int) error {
		if separator == 0 || separator == ' ' && width == 1 && separatorOf(line) != ',' {
			separator = separatorOf(strings.ReplaceAll(line, "\t", "\t0")) // the cell after a tab may be empty
		}
		cells := withoutEmptyEnd(split(line, separator))
		if len(cells) > mostBareColumns {
			return unnamedColumns(len(cells))
		}
		width, commaPairs = max(width, len(cells)), commaPairs && !strings.ContainsAny(line, ". ")
		for i := range columns {
			columns[i] = append(columns[i], bareCell(cells, i))
		}
		return nil
	})
	if err != nil {
		return nil, err
	}
	form := &layout{separator: separator, time: 0, pitch: 1, voicing: absent, confidence: absent, perSecond: 1,
		names: []string{"first column", "second column", "third column", "fourth column"}[:width]}
	timeless := func() { form.time, form.pitch, form.clock = absent, 0, rowNumbers }
	first, second, third := columns[0], columns[1], columns[2]
	switch timed := first.isTimes(); {
	case width <= 1:
		timeless()
	case (width == 2 || width == 3) && areIntervals(first, second):
		return nil, errors.New("its first two columns are start and end times, as in a list of labels or notes; " +
			"these are no pitches. A track has a time and a pitch in each row")
	case width == 2 && timed:
	case width == 2 && second.isTimes():
		form.time, form.pitch = 1, 0
	case width == 2 && separator == ',' && commaPairs && !second.isFlags(): // one column with decimal commas
		timeless()
		form.separator, form.names = ' ', form.names[:1]
	case width == 2 && second.isShares():
		timeless()
		form.confidence = 1
	case width == 2 && !areDistinct(first):
		return nil, errors.New("neither of its two columns is times, for neither rises from row to row; " +
			"add a header that names the pitch f0_hz, and give --truth-step")
	case width == 2:
	case width == 4 && second.isFlags() && voicedAlike(first, second):
		timeless()
		form.voicing, form.unit = 1, hertz
	case width == 3 && timed && second.isFlags() && len(first) > 1:
		form.voicing, form.pitch = 1, 2
	case timed && third.isFlags() && len(first) > 1:
		form.voicing = 2
	case width == 3 && timed && third.isShares() && isEven(first):
		form.confidence = 2
	default:
		return nil, lineError{unnamedColumns(width), b.firstLine}
	}
	return form, nil
}

func unnamedColumns(count int) error {
	return fmt.Errorf("%d columns and no header that names them; add one with time_s and f0_hz", count)
}

func bareCell(cells []string, index int) float64 {
	if index >= len(cells) {
		return math.NaN()
	}
	value, err := parseNumber(cells[index])
	if err != nil && index > 0 {
		value, err = parseFlag(cells[index])
	}
	if err != nil {
		return math.NaN()
	}
	return value
}

// isPTDB recognises the four columns of ESPS's get_f0: pitch, voicing, level and correlation.
func (form *layout) isPTDB() bool {
	return len(form.names) == 4 && form.time == absent && form.pitch == 0 && form.voicing == 1
}

func voicedAlike(pitches, flags column) bool {
	unlike := 0
	for i, flag := range flags {
		if pitches[i] > 0 != (flag == 1) {
			unlike++
		}
	}
	return unlike == 0 || len(flags) > 10 && !pitches.isTimes()
}

// areIntervals reports whether each row ends after it starts, and by the start of the next.
func areIntervals(starts, ends column) bool {
	for i, end := range ends {
		if !(end >= starts[i]) || i+1 < len(starts) && end > starts[i+1]+1e-6 {
			return false
		}
	}
	return len(starts) > 1 && ends[len(ends)-1] > 0
}

func areDistinct(c column) bool {
	return len(slices.Compact(slices.Sorted(slices.Values(c)))) == len(c)
}

// isEven tells a tracker's frames from a list of notes, whose third column is their length.
func isEven(times column) bool {
	points := make([]point, len(times))
	for i, time := range times {
		points[i].time = time
	}
	_, share := spacing(points)
	return share > 0.9
}
