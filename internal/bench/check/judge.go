package check

import (
	"lab7720/hw"
	"lab7720/sessions"
)

// Judge compares each result with a reference. It is told of audio and events
// as they come, and is asked about a result once it no longer waits for it.
type Judge interface {
	Hear(audio *hw.Audio)
	Notice(event hw.Event)
	// Flush says that the audio has come to its proper end.
	Flush()
	WaitsFor(frame int64) bool
	Check(result *hw.Result) (sessions.Check, Skip)
}

// Skip says why a frame was not checked.
type Skip uint8

// The reasons. The zero value is also that of a frame that was checked.
const (
	NotRecorded Skip = iota
	NoAudio
	Settling
	Unfinished
	NoSignals
	skipReasons
)

func (s Skip) String() string {
	return [skipReasons]string{
		NotRecorded: "were not checked when they were recorded",
		NoAudio:     "lack the audio that they need",
		Settling:    "follow a gap, so the target remembers audio that the reference did not hear",
		Unfinished:  "depend on audio that never came",
		NoSignals:   "came without their signals",
	}[s]
}

// None is the judge that checks nothing. Embedded, it supplies what another does not need.
type None struct{}

func (None) Hear(*hw.Audio)      {}
func (None) Notice(hw.Event)     {}
func (None) Flush()              {}
func (None) WaitsFor(int64) bool { return false }

func (None) Check(*hw.Result) (sessions.Check, Skip) { return sessions.Check{}, NotRecorded }
