package check

import (
	"math"
	"slices"

	"lab7720/internal/bench/check/score"
)

// Scoreboard scores the target and each detector against a standard, row by row.
type Scoreboard struct {
	Target    score.Score
	Detectors []score.Score

	rows   int64
	recent [2*maxDelay + 1]logPitches
	costs  [2*maxDelay + 1]float64 // by delay, from -maxDelay
}

// logPitches holds logarithms of pitch; unvoiced is 0.
type logPitches struct{ target, standard float64 }

// NewScoreboard returns an empty one for some number of detectors.
func NewScoreboard(detectors int) Scoreboard {
	return Scoreboard{Detectors: make([]score.Score, detectors)}
}

// Clone returns a copy that can go on by itself.
func (s *Scoreboard) Clone() Scoreboard {
	clone := *s
	clone.Detectors = slices.Clone(s.Detectors)
	return clone
}

// Add scores one frame, in Hz. detected is nil if the detectors did not hear it.
// closest is the best match for the target that there can be, by which its delay is found.
func (s *Scoreboard) Add(standard, target, closest float64, detected []float64) {
	s.Target.Add(standard, target)
	for column, hz := range detected {
		s.Detectors[column].Add(standard, hz)
	}
	s.slide(logPitches{math.Log(max(target, 1)), math.Log(max(closest, 1))})
}

// slide compares the newest row with the recent ones, both ways round.
func (s *Scoreboard) slide(now logPitches) {
	const gross = 0.2 // beyond this, one error is as bad as another
	size := int64(len(s.recent))
	s.recent[s.rows%size] = now
	cost := func(late, early logPitches) float64 { return min(math.Abs(late.target-early.standard), gross) }
	s.costs[maxDelay] += cost(now, now)
	for delay := int64(1); delay <= min(maxDelay, s.rows); delay++ {
		then := s.recent[(s.rows-delay)%size]
		s.costs[maxDelay+delay] += cost(now, then)
		s.costs[maxDelay-delay] += cost(then, now)
	}
	s.rows++
}

// Delay returns the number of frames by which the target is late, if shifting it
// so far clearly helps.
func (s *Scoreboard) Delay() (frames int) {
	const clearly = 0.6
	mean := func(delay int) float64 { return s.costs[maxDelay+delay] / float64(s.rows-int64(max(delay, -delay))) }
	best := clearly * mean(0)
	for distance := 1; distance <= int(min(maxDelay, s.rows/3)); distance++ {
		for _, delay := range [...]int{distance, -distance} {
			if mean(delay) < best {
				frames, best = delay, mean(delay)
			}
		}
	}
	return frames
}
