package bench

import (
	"math"
	"slices"

	"lab7720/hw"
	"lab7720/internal/bench/check/score"
)

// Yardstick is the reference that stands in for an unknown true pitch.
const Yardstick = "viterbi"

// maxDelay is the longest constant delay that is looked for, either way, in frames.
const maxDelay = 40

// Standard returns the pitch that methods are scored against, and its name. It
// is nil if there is neither a truth nor a reference.
func (a *About) Standard() (name string, hz func(*Row) float64) {
	switch column := max(slices.Index(a.References, Yardstick), 0); {
	case a.Truth != nil:
		truth := a.Truth
		return "truth", func(row *Row) float64 { return truth(hw.FrameTime(row.Frame)) }
	case len(a.References) > 0:
		return a.References[column], func(row *Row) float64 { return row.References[column] }
	}
	return "", nil
}

// Scoreboard scores the target and each reference, row by row.
type Scoreboard struct {
	Target     score.Score
	References [MaxReferences]score.Score

	rows      int64
	recent    [2*maxDelay + 1]sample
	shifts    [2*maxDelay + 1]shift // by delay, from -maxDelay
	unchecked bool
}

// sample holds logarithms of pitch; unvoiced is 0.
type sample struct {
	target, standard float64
	period, expected int
}

type shift struct {
	cost      float64
	differing int64
}

// scoring says what a Scoreboard holds rows against.
type scoring struct {
	references int
	standard   func(*Row) float64
	truth      bool // the standard needs no audio
}

func (a *About) scoring() scoring {
	_, standard := a.Standard()
	return scoring{len(a.References), standard, a.Truth != nil}
}

// add scores no reference, and against none, in a frame that they did not hear.
func (s *Scoreboard) add(row *Row, by scoring) {
	if by.standard == nil || !by.truth && !row.HasAudio {
		return
	}
	hz := by.standard(row)
	s.Target.Add(hz, row.Hz)
	for column := 0; column < by.references && row.HasAudio; column++ {
		s.References[column].Add(hz, row.References[column])
	}
	if s.unchecked = s.unchecked || !row.Checked; row.Checked { // the closest match that there can be
		hz = hw.PeriodHz(row.ExpectedPeriod)
	}
	s.slide(sample{math.Log(max(row.Hz, 1)), math.Log(max(hz, 1)), row.Period, row.ExpectedPeriod})
}

// slide holds the newest row against the recent ones, both ways round.
func (s *Scoreboard) slide(now sample) {
	const gross = 0.2 // beyond this, one error is as bad as another
	size := int64(len(s.recent))
	s.recent[s.rows%size] = now
	pair := func(into *shift, late, early sample) {
		into.cost += min(math.Abs(late.target-early.standard), gross)
		if late.period != early.expected {
			into.differing++
		}
	}
	pair(&s.shifts[maxDelay], now, now)
	for delay := int64(1); delay <= min(maxDelay, s.rows); delay++ {
		then := s.recent[(s.rows-delay)%size]
		pair(&s.shifts[maxDelay+delay], now, then)
		pair(&s.shifts[maxDelay-delay], then, now)
	}
	s.rows++
}

// Delay returns the number of frames by which the target is late, if shifting it
// so far clearly helps, and whether its periods then equal those of sift-fixed.
func (s *Scoreboard) Delay() (frames int, matches bool) {
	const clearly = 0.6
	mean := func(delay int) float64 {
		return s.shifts[maxDelay+delay].cost / float64(s.rows-int64(max(delay, -delay)))
	}
	best := clearly * mean(0)
	for distance := 1; distance <= int(min(maxDelay, s.rows/3)); distance++ {
		for _, delay := range [...]int{distance, -distance} {
			if mean(delay) < best {
				frames, best = delay, mean(delay)
			}
		}
	}
	return frames, frames != 0 && !s.unchecked && s.shifts[maxDelay+frames].differing == 0
}
