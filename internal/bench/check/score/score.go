// Package score measures a pitch track against a true one.
package score

import (
	"math"

	"lab7720/algos/pitch"
)

const (
	grossFraction = 0.2
	rightCents    = 50
)

// Score counts errors frame by frame. Scores of several files add up.
type Score struct {
	Frames    int64
	voiced    int64 // in the truth
	both      int64 // voiced in the truth and the estimate
	gross     int64
	voicing   int64
	right     int64
	fineCents float64

	// Of Frames and gross, those whose truth says nothing of voicing.
	pitchOnly, pitchOnlyGross int64
}

// Wrong reports whether an estimate has the wrong voicing or is over 20 % off.
func Wrong(truth, estimate float64) bool {
	return (truth > 0) != (estimate > 0) || math.Abs(estimate-truth) > grossFraction*truth
}

// Add counts one frame; 0 Hz is unvoiced.
func (s *Score) Add(truth, estimate float64) {
	s.Frames++
	if truth > 0 {
		s.voiced++
	}
	switch {
	case (truth > 0) != (estimate > 0):
		s.voicing++
	case Wrong(truth, estimate):
		s.both++
		s.gross++
	case truth > 0:
		s.both++
		cents := math.Abs(1200 * math.Log2(estimate/truth))
		s.fineCents += cents
		if cents <= rightCents {
			s.right++
		}
	}
}

// Pool adds another score's frames.
func (s *Score) Pool(other Score) {
	s.Frames += other.Frames
	s.voiced += other.voiced
	s.both += other.both
	s.gross += other.gross
	s.voicing += other.voicing
	s.right += other.right
	s.fineCents += other.fineCents
	s.pitchOnly += other.pitchOnly
	s.pitchOnlyGross += other.pitchOnlyGross
}

// PitchOnly returns the score against a truth that has a pitch whether or not
// the voice is on. Its frames count towards GPE and cents alone.
func (s Score) PitchOnly() Score {
	s.voiced, s.voicing, s.right, s.pitchOnly, s.pitchOnlyGross = 0, 0, 0, s.Frames, s.gross
	return s
}

// Each measure is NaN when it has no frames to go by.

// GPE is the percentage over 20 % off, of the frames that both call voiced.
func (s Score) GPE() float64 { return percent(s.gross, s.both) }

// VDE is the percentage of all frames with the wrong voicing.
func (s Score) VDE() float64 { return percent(s.voicing, s.Frames-s.pitchOnly) }

// FFE is the percentage of all frames with either error.
func (s Score) FFE() float64 {
	return percent(s.gross-s.pitchOnlyGross+s.voicing, s.Frames-s.pitchOnly)
}

// Cents is the mean error of the voiced frames that have neither.
func (s Score) Cents() float64 { return s.fineCents / float64(s.both-s.gross) }

// RPA is the percentage of truly voiced frames that are voiced and within 50 cents.
func (s Score) RPA() float64 { return percent(s.right, s.voiced) }

func percent(part, whole int64) float64 { return 100 * float64(part) / float64(whole) }

// Scorer scores a stream of estimates: each frame of the truth takes the
// estimate nearest in time, the earlier on a tie.
type Scorer struct {
	Score
	truth   []pitch.Frame // not yet scored
	last    pitch.Frame
	started bool
}

// NewScorer returns a scorer for a truth in time order.
func NewScorer(truth []pitch.Frame) *Scorer { return &Scorer{truth: truth} }

// Push takes the next estimate.
func (s *Scorer) Push(estimate pitch.Frame) {
	if s.started {
		// Rounded, so that a tie in decimal is a tie here too.
		s.scoreUntil(math.Round((s.last.Time+estimate.Time)/2*1e9) / 1e9)
	}
	s.last, s.started = estimate, true
}

// Finish scores what is left of the truth against the last estimate.
func (s *Scorer) Finish() Score {
	s.scoreUntil(math.Inf(1))
	return s.Score
}

func (s *Scorer) scoreUntil(time float64) {
	for ; len(s.truth) > 0 && s.truth[0].Time <= time; s.truth = s.truth[1:] {
		s.Add(s.truth[0].Hz, s.last.Hz)
	}
}

// Tracks scores a whole track.
func Tracks(truth, estimates []pitch.Frame) Score {
	scorer := NewScorer(truth)
	for _, estimate := range estimates {
		scorer.Push(estimate)
	}
	return scorer.Finish()
}
