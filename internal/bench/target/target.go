// Package target opens what is put on the bench, with its audio: an emulated
// board, a real device or a log.
package target

import (
	"context"
	"time"

	"lab7720/hw"
	"lab7720/hw/emu7720"
	"lab7720/hw/serial"
	"lab7720/internal/bench/check"
	"lab7720/internal/bench/input"
	"lab7720/internal/bench/loader"
	"lab7720/internal/debugger/timeline"
	"lab7720/sessions"
)

// Target is a hw.Target with its audio. Closing it closes both. What only some
// targets can do is one of the interfaces below, or hw.Stepper.
type Target interface {
	hw.Target
	Describe() Description
}

// Description is a target's audio and firmware, as they are now.
type Description struct {
	input.Description
	Firmware emu7720.Firmware // empty for a real device
	Port     *serial.Device   // the target or its audio, if that is on a port
	Damage   error            // of a log that is read
}

// Rewindable is a target that the debugger may be able to take to any moment.
type Rewindable interface {
	HasBoard() bool
	// Timeline fails if there is no board.
	Timeline() (*timeline.Timeline, error)
}

// Referenced is a target with its own idea of what it should be checked against.
type Referenced interface {
	// DefaultReference returns a name, and the judge for it if that is not the usual one.
	DefaultReference() (name string, judge check.Judge)
}

// SelfDeclaring is a target that names its marks, for its firmware is not known.
// It may leave them out of some frames.
type SelfDeclaring interface {
	DeclaredMarks() []check.Declared
}

// Options says which target to open.
type Options struct {
	Input    input.Options
	Firmware *loader.Files // Open settles the bare chip's rate in it, for a reload
	Port     PortOptions
	Rerun    bool  // take only the audio of a log
	Frames   int64 // the length of a run with no audio; 0 if not given
	Detail   bool  // ask for registers, stages and marks

	Interactive bool // someone is watching, and may step back
	Recorded    bool // a log wants checkpoints
	Scoring     Scoring

	Tell func(message string) // of trouble that does not end the run
	// Event takes the events of a port that only supplies the audio.
	Event func(hw.Event)
	// Pull and Saved are given to an emulator's timeline.
	Pull  func(context.Context) error
	Saved func(timeline.Checkpoint)
}

// Scoring tells a device that prints its pitch when it has been heard out.
type Scoring struct {
	Scored   bool
	Checked  bool           // against a reference, too
	Delay    *time.Duration // nil if it is to be found
	TruthEnd time.Duration  // 0 without a truth
}

// Open opens a target.
func Open(o Options) (Target, error) {
	switch {
	case o.Port.Protocol == serial.MuLaw:
		return openEmulatorOnPort(o)
	case o.Port.Name != "":
		return openDevice(o)
	case o.Replays():
		return openReplay(o.Input.Path)
	case o.Firmware.Bare():
		return openBare(o)
	}
	audio, err := input.Open(o.Input)
	if err != nil {
		return nil, err
	}
	return emulate(o, audio, nil)
}

// Replays reports whether the audio is a log whose recorded results are wanted.
func (o Options) Replays() bool {
	return !o.Rerun && !o.Input.Mic && o.Port.Name == "" && !o.Firmware.Given() && sessions.IsLog(o.Input.Path)
}
