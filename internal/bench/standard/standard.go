// Package standard keeps what pitch is scored against: a true track, or else the
// detectors' own estimates. It stores both in a log, and takes them up from one,
// so that a replay gives the scores of the run that it recorded.
package standard

import (
	"lab7720/algos/pitch"
	"lab7720/internal/audio/synth"
	"lab7720/internal/bench/logs"
	"lab7720/internal/bench/truth"
	"lab7720/sessions"
)

// Keeper is one bench's standard.
type Keeper struct {
	Track    *truth.Track // the user's, or else a log's; nil if neither has one
	Recorder *logs.Recorder
	Note     func(file, note string) // tells what was assumed about a file

	isDemo bool // the audio is a log of the demo
	logged bool // the log being written has the truth
	names  []string
	// estimates holds each detector's frames that the log has yet to get. It is
	// nil if the detectors hear what the log holds, so that a replay can run them.
	estimates [][]sessions.Pitch
}

// Frames returns the true track's, if there is one.
func (k *Keeper) Frames() []pitch.Frame {
	if k.Track == nil {
		return nil
	}
	return k.Track.Frames
}

// Truth returns the true pitch by time, or nil; own is what the audio says of
// itself. The log gets it as soon as there is one, for a device may turn out to
// take the demo only after its log has begun.
func (k *Keeper) Truth(own func(float64) float64) (at func(seconds float64) float64, lacksVoicing bool) {
	switch {
	case k.Track != nil:
		at, lacksVoicing = k.Track.At, k.Track.PitchOnly
	case k.isDemo:
		at = synth.DemoPitch
	default:
		at = own
	}
	if at != nil {
		k.recordTruth()
	}
	return at, lacksVoicing
}
