// Package smooth corrects lone voicing errors, doubling and halving in a track of
// SIFT periods, looking at four frames at a time.
package smooth

// Delay is the number of frames by which the output follows the input.
const Delay = 3

// Period is in samples, whole or fractional; 0 is unvoiced.
type Period interface{ ~int | ~float64 }

// Smoother starts, as its zero value, after unvoiced frames.
type Smoother[P Period] struct {
	settled, pending, next P
}

// Push takes a frame's period and returns that of the frame Delay earlier.
func (s *Smoother[P]) Push(newest P) P {
	out := s.settled
	s.settled, s.pending, s.next = correct(s.settled, s.pending, s.next, newest), s.next, newest
	return out
}

func correct[P Period](before, period, after, later P) P {
	if before == 0 {
		return correctOnset(period, after, later)
	}
	switch {
	case near(before, period):
		return period
	case near(before, after):
		return (before + after) / 2
	case period != 0 && (after == 0 || near(before, later)):
		return before
	}
	return period
}

func correctOnset[P Period](period, after, later P) P {
	if period != 0 && (after == 0 || !near(after, period) && near(after, later)) {
		return after
	}
	return period
}

func near[P Period](anchor, other P) bool {
	return max(anchor-other, other-anchor) <= anchor/4
}
