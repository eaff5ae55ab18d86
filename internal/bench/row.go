package bench

import (
	"lab7720/hw"
	"lab7720/internal/bench/check"
	"lab7720/sessions"
)

// Row is a result with what the bench knows about the same frame.
type Row struct {
	sessions.Row
	Skip     check.Skip // why it was not checked, if so
	Time     float64    // in seconds
	HasAudio bool
	Audio    hw.Frame
	Detected []float64 // Hz, in the order of Options.Detectors
}

// Scoring returns the function that adds a row to a scoreboard. No detector is
// scored, nor scored against, in a frame that it did not hear.
func (a *About) Scoring() func(*check.Scoreboard, *Row) {
	_, standard := a.Standard()
	needsAudio := a.Truth == nil
	return func(scores *check.Scoreboard, row *Row) {
		if standard == nil || needsAudio && !row.HasAudio {
			return
		}
		hz := standard(row)
		closest, detected := hz, row.Detected
		if row.Checked {
			closest = hw.PeriodHz(row.ExpectedPeriod)
		}
		if !row.HasAudio {
			detected = nil
		}
		scores.Add(hz, row.Hz, closest, detected)
	}
}
