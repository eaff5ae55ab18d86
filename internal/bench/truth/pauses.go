package truth

import (
	"fmt"
	"math"
	"slices"

	"lab7720/algos/pitch"
)

const (
	// usualStep is that of frames made up between points.
	usualStep = 0.01
	// longestStep is the most that lies between a tracker's frames.
	longestStep = 0.05
	// longestCycle is the most that lies between the glottal cycles of one stretch.
	longestCycle = 0.025
)

// rounded takes off the error of binary fractions, so that ties in decimal stay ties.
func rounded(time float64) float64 { return math.Round(time*1e9) / 1e9 }

// spacing returns the usual time between points, and the share of them that keep it.
func spacing(points []point) (step, share float64) {
	if len(points) < 2 {
		return 0, 0
	}
	steps := make([]float64, len(points)-1)
	for i := range steps {
		steps[i] = points[i+1].time - points[i].time
	}
	slices.Sort(steps)
	median, sum, count := steps[(len(steps)-1)/2], 0.0, 0.0
	const printing = 0.0011 // times are often rounded to a millisecond
	for _, step := range steps {
		if math.Abs(step-median) <= max(0.02*median, min(printing, median/2)) {
			sum, count = sum+step, count+1
		}
	}
	return sum / max(count, 1), count / float64(len(steps))
}

// shape is how the points of a contour with no unvoiced row lie in time.
type shape int

const (
	evenFrames shape = iota // a tracker's frames, perhaps with the unvoiced left out
	cycles                  // a point for each glottal cycle
	corners                 // a few points, to be joined
)

func (c *contour) shape(frames []pitch.Frame) shape {
	step, share := spacing(c.points)
	onCycle := 0
	for i := 1; i < len(frames); i++ {
		if math.Abs((frames[i].Time-frames[i-1].Time)*frames[i].Hz-1) < 0.15 {
			onCycle++
		}
	}
	switch few := len(frames) < 10; {
	case len(frames) == 0:
		return evenFrames
	case onCycle > len(frames)*3/4 && share < 0.98:
		return cycles
	case step > 0 && step <= longestStep && (share >= 0.7 || few && share >= 0.5):
		return evenFrames
	case c.breaks != nil || step > 0 && step < usualStep*0.9:
		return cycles
	}
	return corners
}

func checkCount(start, end, step float64) error {
	if !((end-start)/step <= maxFrames) {
		return fmt.Errorf("%g to %g s in steps of %g s is more than %d frames", start, end, step, maxFrames)
	}
	return nil
}

// fillPauses adds unvoiced frames, at the same step, where there are none from start to end.
func fillPauses(voiced []pitch.Frame, start, end, step float64) (frames []pitch.Frame, err error) {
	first, last := start, start
	if len(voiced) > 0 {
		first, last = voiced[0].Time, voiced[len(voiced)-1].Time
	}
	if err := checkCount(min(start, first), max(end, last), step); err != nil {
		return nil, err
	}
	pause := func(from, count float64) {
		for i := 1.0; i <= count; i++ {
			frames = append(frames, pitch.Frame{Time: rounded(from + i*step)})
		}
	}
	const slack = 1e-6
	before := math.Floor((first-start)/step + slack)
	pause(first-(before+1)*step, before)
	if len(voiced) == 0 {
		pause(first-step, 1)
	}
	for i, frame := range voiced {
		if i > 0 {
			pause(voiced[i-1].Time, math.Round((frame.Time-voiced[i-1].Time)/step)-1)
		}
		frames = append(frames, frame)
	}
	pause(last, math.Floor((end-last)/step+slack))
	return frames, nil
}

// resample returns even frames from start to end, so that each moment weighs the
// same in a score. It draws a line from each point to the next if the two are
// joined. Elsewhere a point reaches as far as reach.
func resample(points []pitch.Frame, start, end, reach float64, joined func(next int) bool) (frames []pitch.Frame, err error) {
	if err := checkCount(start, end, usualStep); err != nil {
		return nil, err
	}
	next := 0
	for i := 0.0; i <= max(end-start, 0)/usualStep+1e-6; i++ {
		frame := pitch.Frame{Time: rounded(start + i*usualStep)}
		for next < len(points) && points[next].Time <= frame.Time {
			next++
		}
		if next > 0 && next < len(points) && joined(next) {
			a, b := points[next-1], points[next]
			frame.Hz = a.Hz + (b.Hz-a.Hz)*(frame.Time-a.Time)/(b.Time-a.Time)
		} else if closest := nearest(points, frame.Time); math.Abs(closest.Time-frame.Time) <= reach {
			frame.Hz = closest.Hz
		}
		frames = append(frames, frame)
	}
	return frames, nil
}

// addVoicing completes a track that has no unvoiced frame. Either they were
// left out, or the voice never stops, or the track knows nothing of voicing.
func (c *contour) addVoicing(t *Track, h *hearing) (err error) {
	frames := t.Frames
	start, end := c.start, c.end
	if end <= start {
		start, end = 0, h.seconds
	}
	first, last := start, start
	if len(frames) > 0 {
		first, last = frames[0].Time, t.End()
	}
	step, _ := spacing(c.points)
	shape, longest := c.shape(frames), 0.0
	for i := 1; i < len(frames); i++ {
		longest = max(longest, frames[i].Time-frames[i-1].Time)
	}
	hasGaps := shape == evenFrames && longest > 1.5*step || shape == cycles && longest > longestCycle
	switch {
	case len(frames) == 0:
		t.Frames, err = fillPauses(nil, start, end, usualStep)
	case shape == corners && (c.voicedOnly || len(frames) > 1 && h.pausesWithin(first, last)):
		if len(frames) == 1 {
			first, last = start, end
		}
		t.Frames, err = resample(frames, first, last, math.Inf(1), func(int) bool { return true })
		t.PitchOnly = true
		c.note("its points are joined by lines and hold no voicing, so pitch alone is scored (GPE and cents)")
	case shape == corners:
	case !hasGaps && h.pausesWithin(first, last):
		t.PitchOnly = true
		c.note("it has a pitch even in the audio's pauses and holds no voicing, so pitch alone is scored (GPE and cents)")
	case !hasGaps && !c.voicedOnly:
	case shape == evenFrames:
		t.Frames, err = fillPauses(frames, start, end, rounded(max(step, 1e-6)))
	default:
		t.Frames, err = resample(frames, min(start, first), max(end, last), usualStep/2, func(next int) bool {
			if c.breaks == nil {
				return frames[next].Time-frames[next-1].Time <= longestCycle
			}
			_, broken := slices.BinarySearch(c.breaks, next)
			return !broken
		})
	}
	if hasGaps && !c.voicedOnly {
		c.note("it lists voiced frames only, so the times that it leaves out count as unvoiced")
	}
	return err
}
