package bench

import (
	"lab7720/hw"
	"lab7720/internal/bench/check"
	"lab7720/internal/bench/detect"
	"lab7720/sessions"
)

// Row is a result with what the bench knows about the same frame.
type Row struct {
	sessions.Row
	Skip      check.Skip // why it was not checked, if so
	Time      float64    // in seconds
	HasAudio  bool
	Audio     hw.Frame
	PCM       *hw.PCM          // the same in 16 bits, if the target heard it so
	Detected  []float64        // Hz, in the order of Options.Detectors
	Certainty detect.Certainty // of the yardstick's pitch
	// Since holds, for a timed result, the frames of audio from the row before up
	// to its own. They are rows with no result.
	Since []Row
}

// NewScoreboard returns an empty scoreboard for the bench.
func (a *About) NewScoreboard() check.Scoreboard {
	return check.NewScoreboard(len(a.Detectors), a.Target, a.Delay)
}

// scoreMoments adds the audio between timed rows to a scoreboard.
func (a *About) scoreMoments(scores *check.Scoreboard, standard func(*Row) float64, moments []Row) {
	for i := range moments {
		moment := &moments[i]
		a.assess(scores, moment)
		if moment.HasAudio {
			scores.AddStandard(moment.Time, standard(moment), moment.Detected)
		} else {
			scores.AddStandard(moment.Time, standard(moment), nil)
		}
	}
}

// Doubts reports whether a row is scored against a pitch that is itself unsure.
func (a *About) Doubts(row *Row) bool { return a.Truth == nil && row.Certainty == detect.Doubted }

func (a *About) assess(scores *check.Scoreboard, row *Row) {
	if a.Truth == nil && row.Certainty != detect.Unassessed {
		scores.Assess(row.Time, row.Certainty == detect.Doubted)
	}
}

// Scoring returns the function that adds a row to a scoreboard. No detector is
// scored, nor scored against, in a frame that it did not hear.
func (a *About) Scoring() func(*check.Scoreboard, *Row) {
	_, standard := a.Standard()
	needsAudio := a.Truth == nil
	return func(scores *check.Scoreboard, row *Row) {
		if standard != nil && row.Timed {
			scores.AddReading(row.Time, row.Hz)
			a.scoreMoments(scores, standard, row.Since)
			return
		}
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
		a.assess(scores, row)
		scores.Add(row.Time, hz, row.Hz, closest, detected)
	}
}
