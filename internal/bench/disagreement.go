package bench

import "lab7720/internal/bench/check/score"

// Disagreement returns the function that says whether a pitch has the wrong
// voicing in a row, or is over 20 % off the standard. It allows for no latency.
func (a *About) Disagreement() func(row *Row, hz float64) bool {
	_, standard := a.Standard()
	pitchOnly := a.TruthLacksVoicing
	return func(row *Row, hz float64) bool {
		if standard == nil || !row.HasAudio {
			return false
		}
		want := standard(row)
		return score.Wrong(want, hz) && (!pitchOnly || want > 0 && hz > 0)
	}
}
