package bench

import (
	"slices"
	"time"

	"lab7720/hw"
	"lab7720/hw/emu7720"
	"lab7720/internal/bench/input"
	"lab7720/internal/bench/profile"
)

// Yardstick is the detector that stands in for an unknown true pitch.
const Yardstick = "viterbi"

// About describes what is on the bench.
type About struct {
	input.Description
	Target    hw.Info
	Firmware  emu7720.Firmware // of the emulated board; empty for any other
	Profile   *profile.Profile // how to show the target's program; never nil
	Reference string           // the name of what results are checked against; "" for nothing
	// TruthLacksVoicing means that only pitch can be scored; see Judged.
	TruthLacksVoicing bool
	Replay            bool
	Recording         string         // the log being written
	Delay             *time.Duration // the target's latency, if the user gave it
	Clock             string         // where a timed target's times come from
	Detectors         []string
	Costs             []time.Duration // of each detector so far
	Heard             int64           // frames of audio so far
}

// Standard returns the pitch that methods are scored against, and its name. It
// is nil if there is neither a truth nor a detector.
func (a *About) Standard() (name string, hz func(*Row) float64) {
	switch column := max(slices.Index(a.Detectors, Yardstick), 0); {
	case a.Truth != nil:
		truth := a.Truth
		return "truth", func(row *Row) float64 { return truth(row.Time) }
	case len(a.Detectors) > 0:
		return a.Detectors[column], func(row *Row) float64 { return row.Detected[column] }
	}
	return "", nil
}
