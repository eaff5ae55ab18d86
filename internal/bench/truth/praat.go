package truth

import (
	"errors"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strings"

	"lab7720/algos/pitch"
)

var praatClass = regexp.MustCompile(`(?is)ootextfile[^\n]*\n\W*(?:object class\W*)?([a-z]+)`)

// parsePraat reads the long, short and spreadsheet text forms. In all three the
// numbers come in the same order.
func parsePraat(text string) (*contour, error) {
	class := "file"
	if found := praatClass.FindStringSubmatch(text[:min(len(text), 1000)]); found != nil {
		class = found[1]
	}
	build := pitchTier
	if strings.EqualFold(class, "Pitch") {
		build = pitchObject
	} else if !strings.EqualFold(class, "PitchTier") {
		return nil, fmt.Errorf("this Praat %.40s is neither a Pitch nor a PitchTier", class)
	}
	var values []float64
	err := body{text, 1}.each(func(line string, _ int) error {
		line, _, _ = strings.Cut(line, "!")
		if _, value, labelled := strings.Cut(line, "="); labelled {
			line = value
		}
		if strings.ContainsAny(line, `"[`) {
			return nil
		}
		for word := range strings.FieldsSeq(line) {
			value, err := parseValue(word)
			if err != nil {
				return fmt.Errorf("%.40q is not a number", word)
			}
			values = append(values, value)
		}
		return nil
	})
	if err != nil {
		return nil, err
	}
	return build(values)
}

// pitchTier takes the start, the end, the number of points, and each one's time and Hz.
func pitchTier(values []float64) (*contour, error) {
	const head = 3
	if len(values) < head || float64(len(values)-head) != 2*values[2] || len(values)%2 == 0 || math.IsNaN(values[0]+values[1]) {
		return nil, errors.New("the PitchTier does not hold as many points as it says; is it cut short?")
	}
	c := &contour{clock: seconds, unit: hertz, voicedOnly: true, start: values[0], end: values[1]}
	for pair := range slices.Chunk(values[head:], 2) {
		if last := len(c.points) - 1; last >= 0 && !(pair[0] > c.points[last].time) {
			return nil, fmt.Errorf("point %d is not later than the one before", last+2)
		}
		c.points = append(c.points, point{pair[0], pair[1]})
	}
	return c, nil
}

// pitchObject takes seven numbers and then, for each frame, its intensity, the
// number of its candidates, and each one's Hz and strength. The first candidate
// is the chosen one, and is unvoiced if it reaches the ceiling.
func pitchObject(values []float64) (*contour, error) {
	const head = 7
	errShort := errors.New("the Pitch does not hold as many frames as it says; is it cut short?")
	if len(values) < head {
		return nil, errShort
	}
	frames, step, first, ceiling := values[2], values[3], values[4], values[5]
	c := &contour{clock: seconds, unit: hertz}
	for rest := values[head:]; len(rest) > 0; rest = rest[2+2*int(rest[1]):] {
		if len(rest) < 4 || !(rest[1] >= 1 && 2+2*rest[1] <= float64(len(rest))) {
			return nil, errShort
		}
		p := point{time: rounded(first + float64(len(c.points))*step)}
		if rest[2] < ceiling {
			p.value = rest[2]
		}
		c.points = append(c.points, p)
	}
	if float64(len(c.points)) != frames {
		return nil, errShort
	}
	return c, nil
}

// PitchTier returns a track's voiced frames as a Praat text file.
func PitchTier(track []pitch.Frame) []byte {
	voiced := slices.DeleteFunc(slices.Clone(track), func(frame pitch.Frame) bool { return frame.Hz <= 0 })
	end := 0.0
	if len(track) > 0 {
		end = track[len(track)-1].Time
	}
	text := fmt.Appendf(nil, "File type = \"ooTextFile\"\nObject class = \"PitchTier\"\n\nxmin = 0\nxmax = %g\npoints: size = %d\n",
		end, len(voiced))
	for i, frame := range voiced {
		text = fmt.Appendf(text, "points [%d]:\n    number = %g\n    value = %.2f\n", i+1, frame.Time, frame.Hz)
	}
	return text
}
