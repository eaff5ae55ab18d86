package bench

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"time"

	"lab7720/hw"
	"lab7720/internal/bench/target"
	"lab7720/internal/debugger"
)

// DebugKeep is the Options.Keep that gives the debugger its full history.
const DebugKeep = 40000

// StreamPatience is how long a command waits for audio that may never come.
const StreamPatience = time.Second

// Debugging runs debugger commands on a bench's target, and records them.
type Debugging struct {
	bench  *Bench
	board  *debugger.Debugger // made when it is first needed
	remote *debugger.Remote   // likewise, for a real device
}

// Debugging returns the bench's debugger.
func (b *Bench) Debugging() *Debugging { return &b.debugging }

// HasBoard reports whether there is an emulated board to step and rewind.
func (d *Debugging) HasBoard() bool {
	rewindable, ok := d.bench.target.(target.Rewindable)
	return ok && rewindable.HasBoard()
}

// Opened returns the board's debugger, or nil if nothing has needed it yet.
func (d *Debugging) Opened() *debugger.Debugger { return d.board }

// Open returns the board's debugger.
func (d *Debugging) Open() (*debugger.Debugger, error) {
	if d.board != nil {
		return d.board, nil
	}
	rewindable, ok := d.bench.target.(target.Rewindable)
	if !ok {
		return nil, errors.New("this target keeps no history to debug")
	}
	line, err := rewindable.Timeline()
	if err != nil {
		return nil, err
	}
	d.board, err = debugger.New(line, d.options())
	return d.board, err
}

func (d *Debugging) options() debugger.Options {
	o := d.bench.options
	options := debugger.Options{Output: o.Output, Inputs: o.Inputs(), Note: d.Note}
	if o.Firmware.Given() {
		files := o.Firmware
		files.Warn = nil // the debugger prints the warnings itself
		options.Reload = files.Load
	}
	return options
}

// Execute runs one command.
func (d *Debugging) Execute(ctx context.Context, line string) error {
	b := d.bench
	line = debugger.StripComment(line)
	if line == "" {
		return nil
	}
	if stepper, ok := b.target.(hw.Stepper); ok {
		if d.remote == nil {
			d.remote = debugger.NewRemote(stepper, deviceFrames{b}, d.options())
		}
		b.keep(hw.Event{Frame: b.released, Kind: hw.EventCommand, Text: line})
		return d.remote.Execute(ctx, line)
	}
	board, err := d.Open()
	if err != nil {
		return err
	}
	frame := board.Frame()
	err = board.Execute(ctx, line)
	if b.about.Replay {
		return err
	}
	if err == nil {
		b.keep(hw.Event{Frame: frame, Kind: hw.EventCommand, Text: line})
	}
	return cmp.Or(err, b.RunPast(context.WithoutCancel(ctx), board.Frame())) // so that the frame stopped in has its row
}

// DeviceRegisters returns the registers as a real device last gave them.
func (d *Debugging) DeviceRegisters() []hw.Register {
	if d.remote == nil {
		return nil
	}
	return d.remote.LastRegisters()
}

// Note attaches the user's words to a frame.
func (d *Debugging) Note(frame int64, text string) error {
	if d.bench.about.Replay {
		return errors.New("a log is never changed, so notes cannot be added to a replay")
	}
	d.bench.keep(hw.Event{Frame: max(frame, 0), Kind: hw.EventNote, Text: text})
	_, err := fmt.Fprintf(d.bench.options.Output, "Noted at frame %d.\n", max(frame, 0))
	return err
}

func (d *Debugging) close() error {
	if d.board == nil {
		return nil
	}
	return d.board.Close()
}

// deviceFrames lets a device's commands wait for its results.
type deviceFrames struct{ bench *Bench }

func (f deviceFrames) Latest() int64 { return f.bench.released - 1 }

func (f deviceFrames) RunFrames(ctx context.Context, count int64) error {
	for goal := f.bench.standing + count; f.bench.standing < goal && !f.bench.ended; {
		if err := f.bench.Pull(ctx); err != nil {
			return err
		}
	}
	return nil
}

// RunPast moves the target on until a frame's row is out, or there are no more.
func (b *Bench) RunPast(ctx context.Context, frame int64) error {
	if b.about.Streaming {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, StreamPatience)
		defer cancel()
	}
	for b.released <= frame {
		if err := b.Pull(ctx); errors.Is(err, io.EOF) || errors.Is(err, context.DeadlineExceeded) {
			break
		} else if err != nil {
			return err
		}
	}
	return nil
}
