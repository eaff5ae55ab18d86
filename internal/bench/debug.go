package bench

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"time"

	"lab7720/hw"
	"lab7720/internal/debugger"
	"lab7720/internal/debugger/timeline"
)

// DebugKeep is the Options.Keep that gives the debugger its full history.
const DebugKeep = 40000

const streamPatience = time.Second

var errNoBoard = errors.New("this log is of a real device, so it holds no board to debug; with --rerun its audio runs on the emulator")

// pull moves the target on for the debugger.
func (b *Bench) pull(ctx context.Context) error {
	_, err := b.Next(ctx)
	return err
}

// steppable reports whether the debugger has a board to work on.
func (b *Bench) steppable() bool {
	return b.timeline != nil || b.replay != nil && b.replay.log.Emulated()
}

// openDebugger makes the debugger when it is first needed.
func (b *Bench) openDebugger() (_ *debugger.Debugger, err error) {
	if b.debugger != nil {
		return b.debugger, nil
	}
	if !b.steppable() {
		return nil, errNoBoard
	}
	line := b.timeline
	if line == nil {
		if line, err = timeline.FromArchive(NewArchive(b.replay.log), 0, timeline.LongHistory); err != nil {
			return nil, err
		}
	}
	options := debugger.Options{Output: b.options.Output, Inputs: b.options.Inputs(), Note: b.Note}
	if b.options.Firmware != (FirmwareFiles{}) {
		options.Reload = b.options.Firmware.Load
	}
	b.debugger, err = debugger.New(line, options)
	return b.debugger, err
}

// Execute runs one debugger command, and records it.
func (b *Bench) Execute(ctx context.Context, line string) error {
	if line = debugger.StripComment(line); line == "" {
		return nil
	}
	if !b.steppable() && b.device != nil {
		b.keep(hw.Event{Frame: b.released, Kind: hw.EventCommand, Text: line})
		return b.commandDevice(ctx, line)
	}
	d, err := b.openDebugger()
	if err != nil {
		return err
	}
	frame := d.Frame()
	if err = d.Execute(ctx, line); err == nil && b.replay == nil {
		b.keep(hw.Event{Frame: frame, Kind: hw.EventCommand, Text: line})
	}
	if b.timeline != nil { // so that the frame stopped in has its row
		err = cmp.Or(err, b.runPast(context.WithoutCancel(ctx), d.Frame()))
	}
	return err
}

// runPast moves the target on until a frame's row is out, or there are no more.
func (b *Bench) runPast(ctx context.Context, frame int64) error {
	if b.about.Streaming { // the audio may never come
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, streamPatience)
		defer cancel()
	}
	for b.released <= frame {
		if err := b.pull(ctx); errors.Is(err, io.EOF) || errors.Is(err, context.DeadlineExceeded) {
			break
		} else if err != nil {
			return err
		}
	}
	return nil
}

// Note attaches the user's words to a frame.
func (b *Bench) Note(frame int64, text string) error {
	if b.replay != nil {
		return errors.New("a log is never changed, so notes cannot be added to a replay")
	}
	b.keep(hw.Event{Frame: max(frame, 0), Kind: hw.EventNote, Text: text})
	_, err := fmt.Fprintf(b.options.Output, "Noted at frame %d.\n", max(frame, 0))
	return err
}
