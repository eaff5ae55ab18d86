// Package hw describes what every pitch-detecting device has in common, be it
// the emulated board, a real one on a serial port or a replayed log.
package hw

import (
	"context"
	"time"
)

// The board's timing.
const (
	SampleRate    = 8000
	FrameSamples  = 128
	FrameDuration = FrameSamples * time.Second / SampleRate
	// CycleBudget is the number of 7720 instructions in one frame.
	CycleBudget = 64000
)

// Frame is 16 ms of mu-law codes.
type Frame [FrameSamples]byte

// SilentFrame returns a frame of mu-law silence.
func SilentFrame() (frame Frame) {
	for i := range frame {
		frame[i] = 0xFF
	}
	return frame
}

// FrameTime returns the centre, in seconds, of the audio that a frame's result
// describes: the frame and the one before it.
func FrameTime(frame int64) float64 { return float64(frame*FrameSamples) / SampleRate }

// Source supplies a target that does not bring its own audio.
type Source interface {
	// ReadFrame returns the next frame, or io.EOF after the last. The last is
	// padded with silence.
	ReadFrame(ctx context.Context) (Frame, error)
}

// Target is a device that turns audio into results. What only some devices can
// do has an interface of its own.
type Target interface {
	Info() Info
	// Next waits for the device's next piece of news. It returns io.EOF once all
	// results are out, and ctx's error if ctx ends first; it may then be called
	// again. The batch's slices are valid until the next call.
	Next(ctx context.Context) (Batch, error)
	Close() error
}

// Info describes a target.
type Info struct {
	Name string // such as "emulator" or the port's name
	// OwnPace is set if the device keeps its own time, so that it can be neither
	// slowed nor hurried.
	OwnPace bool
	// PitchOnly is set if results have no raw period of their own.
	PitchOnly bool
	Memory    []MemoryUse // empty if unknown
	Timing    Timing
	// NoPitch is set if results have no pitch at all, only signals.
	NoPitch bool
	// Timed is set if results have times of their own, and need not come once a frame.
	Timed bool
	// Signals names the marks and fields that results can carry, as far as is known.
	Signals []string
}

// MemoryUse says how much of one memory the firmware takes.
type MemoryUse struct {
	Name       string
	Used, Size int
}

// Batch is what happened since the last one. Audio and results each come in
// frame order, and a frame's audio, if the device has any, before its result.
// A timed result follows the audio of its time.
type Batch struct {
	Audio   []Audio
	Results []Result
	Events  []Event
}

// Audio is a frame that the device heard.
type Audio struct {
	Frame int64
	Codes Frame
	PCM   *PCM // what a target with no codec really heard; nil for any other
}

// Event is something other than a result that is worth showing and recording.
type Event struct {
	Frame int64
	Kind  EventKind
	Text  string
}

// EventKind says where an event came from.
type EventKind string

// The kinds of event.
const (
	EventNote    EventKind = "note"    // the user's own words
	EventCommand EventKind = "command" // a debugger command
	EventLink    EventKind = "link"    // the connection came or went
	EventGap     EventKind = "gap"     // frames are missing before this one
	// EventRestart means that the device is as at power-on, and hears this frame first.
	EventRestart EventKind = "restart"
	EventClock   EventKind = "clock" // says where the times of results come from
	EventSent    EventKind = "sent"  // what the user sent to a device
	EventSaid    EventKind = "said"  // a line from a device that is no result
)
