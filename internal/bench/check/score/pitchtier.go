package score

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"lab7720/algos/pitch"
)

const (
	// usualStep is Praat's default time between points, taken when a tier is too
	// short to show its own.
	usualStep      = 0.01
	maxTierFrames  = 4 << 20
	tierHeadValues = 3 // start, end and the number of points
)

// parsePitchTier reads Praat's long, short and spreadsheet text forms. In all
// three the numbers come in the same order.
func parsePitchTier(text string) ([]pitch.Frame, error) {
	if !strings.Contains(strings.ToLower(text[:min(len(text), 200)]), "pitchtier") {
		return nil, errors.New("this Praat file is no PitchTier; for a Pitch, choose Convert > Down to PitchTier")
	}
	var values []float64
	number := 0
	for line := range strings.Lines(text) {
		number++
		line, _, _ = strings.Cut(line, "!")
		if _, value, labelled := strings.Cut(line, "="); labelled {
			line = value
		}
		if strings.ContainsAny(line, `"[`) {
			continue
		}
		for word := range strings.FieldsSeq(line) {
			value, err := parseNumber(word)
			if err != nil {
				return nil, lineError{fmt.Errorf("%.40q is not a number", word), number}
			}
			values = append(values, value)
		}
	}
	if len(values) < tierHeadValues || float64(len(values)-tierHeadValues) != 2*values[2] || len(values)%2 == 0 {
		return nil, errors.New("the PitchTier does not hold as many points as it says; is it cut short?")
	}
	var points []pitch.Frame
	for pair := range slices.Chunk(values[tierHeadValues:], 2) {
		point := pitch.Frame{Time: pair[0], Hz: max(pair[1], 0)}
		if err := checkFrame(point); err != nil {
			return nil, fmt.Errorf("point %d: %w", len(points)+1, err)
		}
		points = append(points, point)
	}
	return fillPauses(points, values[0], values[1])
}

// fillPauses adds the unvoiced frames that a PitchTier leaves out, at the step
// of its points.
func fillPauses(points []pitch.Frame, start, end float64) (frames []pitch.Frame, err error) {
	var steps []float64
	for i := 1; i < len(points); i++ {
		if points[i].Time <= points[i-1].Time {
			return nil, fmt.Errorf("point %d is not later than the one before", i+1)
		}
		steps = append(steps, points[i].Time-points[i-1].Time)
	}
	step, first, last := usualStep, start, start
	if slices.Sort(steps); len(steps) > 0 {
		step = steps[(len(steps)-1)/2]
	}
	if len(points) > 0 {
		first, last = points[0].Time, points[len(points)-1].Time
	}
	if (max(end, last)-min(start, first))/step > maxTierFrames {
		return nil, fmt.Errorf("%g to %g s in steps of %g s is more than %d frames", start, end, step, maxTierFrames)
	}
	pause := func(from float64, count float64) {
		for i := 1.0; i <= count; i++ {
			frames = append(frames, pitch.Frame{Time: math.Round((from+i*step)*1e9) / 1e9})
		}
	}
	const slack = 1e-6
	before := math.Floor((first-start)/step + slack)
	pause(first-(before+1)*step, before)
	for i, point := range points {
		if i > 0 {
			pause(points[i-1].Time, math.Round((point.Time-points[i-1].Time)/step)-1)
		}
		frames = append(frames, point)
	}
	pause(last, math.Floor((end-last)/step+slack))
	return frames, nil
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
