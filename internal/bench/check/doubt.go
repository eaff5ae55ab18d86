package check

import (
	"lab7720/internal/bench/check/latency"
	"lab7720/internal/bench/check/score"
)

// Doubt is how unsure a detector was as the standard, and how the target did
// where it was sure.
type Doubt struct {
	Frames, Doubted int64 // of the standard
	Sure            score.Score
}

// Percent is the share of the frames that were doubted; NaN of none.
func (d Doubt) Percent() float64 { return 100 * float64(d.Doubted) / float64(d.Frames) }

// Pool adds another file's.
func (d *Doubt) Pool(other Doubt) {
	d.Frames, d.Doubted = d.Frames+other.Frames, d.Doubted+other.Doubted
	d.Sure.Pool(other.Sure)
}

// Assess says whether the standard doubts the frame that is added next.
func (s *Scoreboard) Assess(seconds float64, doubted bool) {
	s.doubt.Frames++
	if doubted {
		s.doubt.Doubted++
		s.window.Doubt(seconds)
	}
}

// DoubtedPercent is the share of the assessed frames that were doubted; NaN of none.
func (s *Scoreboard) DoubtedPercent() float64 { return s.doubt.Percent() }

// Doubt sums up the assessed frames, under the latency that Result gave.
func (s *Scoreboard) Doubt(open bool, found latency.Latency) Doubt {
	doubt := s.doubt
	if doubt.Frames > 0 {
		doubt.Sure = s.window.SureScore(open, found)
	}
	return doubt
}
