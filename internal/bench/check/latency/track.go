// Package latency lines a target's pitch up with a standard, by time: it finds how
// late the target is, and scores it with that allowed for.
package latency

import (
	"math"
	"slices"

	"lab7720/algos/pitch"
	"lab7720/hw"
	"lab7720/internal/bench/check/score"
)

// Track is a target's pitch, in time order.
type Track struct {
	Readings []pitch.Frame
	// Timed means that readings came when the target liked, so that a silence
	// between them is unvoiced.
	Timed bool
	// Open means that the run was cut short, so nothing is known of what followed.
	Open bool
}

func (t Track) printsUnvoiced() bool {
	return slices.ContainsFunc(t.Readings, func(f pitch.Frame) bool { return f.Hz <= 0 })
}

func (t Track) last() float64 { return t.Readings[len(t.Readings)-1].Time }

// Period returns the usual time between readings. It is taken above the median,
// since an adapter that passes lines on in pairs makes many steps short.
func (t Track) Period() float64 { return t.step(2.0 / 3) }

// step returns a quantile of the times between readings.
func (t Track) step(quantile float64) float64 {
	var steps []float64
	for i := 1; i < len(t.Readings); i++ {
		if step := t.Readings[i].Time - t.Readings[i-1].Time; step > 0 {
			steps = append(steps, step)
		}
	}
	if len(steps) == 0 {
		return hw.FrameDuration.Seconds()
	}
	slices.Sort(steps)
	return steps[int(float64(len(steps)-1)*quantile)]
}

// evened moves back each reading that the next follows too closely. A line can be
// held up on its way but never hurried, so it is the first that was late.
func (t Track) evened() []pitch.Frame {
	const mostSteps = 8
	readings, usual := slices.Clone(t.Readings), t.step(0.5)
	for i := len(readings) - 2; i >= 0; i-- {
		if next := readings[i+1].Time; next-readings[i].Time < usual/2 {
			readings[i].Time = min(max(next-usual, readings[i].Time-mostSteps*usual), next)
		}
	}
	return readings
}

// estimates returns what is scored.
func (t Track) estimates() []pitch.Frame {
	if t.Timed {
		t.Readings = t.evened()
	}
	return t.Filled()
}

// Filled returns the readings, with unvoiced ones at both ends of each silence. A
// target that also prints when it has no pitch must be silent for longer: its
// short pauses are only hiccups.
func (t Track) Filled() []pitch.Frame {
	if !t.Timed || len(t.Readings) == 0 {
		return t.Readings
	}
	const shortestPause = 0.1
	period := t.Period()
	silence := 1.5 * period
	if t.printsUnvoiced() {
		silence = max(3*period, shortestPause)
	}
	filled := []pitch.Frame{{Time: t.Readings[0].Time - period}}
	for i, reading := range t.Readings {
		filled = append(filled, reading)
		if i+1 == len(t.Readings) {
			break
		}
		next := t.Readings[i+1].Time
		gap := next - reading.Time
		onlyLate := i+2 < len(t.Readings) && t.Readings[i+2].Time-reading.Time < silence+period
		if gap > silence && !onlyLate {
			hold := min(period, gap/2)
			filled = append(filled, pitch.Frame{Time: reading.Time + hold}, pitch.Frame{Time: next - hold})
		}
	}
	return append(filled, pitch.Frame{Time: t.last() + period})
}

// unanswered returns the stretch of the standard's time, after one moment and up to
// another, for which a late target's answers were cut off rather than never given.
func (t Track) unanswered(late, period float64, printsUnvoiced bool) (after, until float64) {
	after = t.last() + period/2 - late
	switch {
	case t.Open:
		return after, math.Inf(1)
	case printsUnvoiced || !t.Timed:
		return after, t.last() + period
	}
	return after, after
}

// Score scores the track against a standard as if it were some seconds earlier.
func (t Track) Score(standard []pitch.Frame, late float64) score.Score {
	if len(t.Readings) == 0 {
		return score.Tracks(standard, nil)
	}
	after, until := t.unanswered(late, t.Period(), t.printsUnvoiced())
	answered := slices.DeleteFunc(slices.Clone(standard), func(f pitch.Frame) bool { return f.Time > after && f.Time <= until })
	shifted := slices.Clone(t.estimates())
	for i := range shifted {
		shifted[i].Time -= late
	}
	return score.Tracks(answered, shifted)
}
