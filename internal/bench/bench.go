// Package bench is the bench. It joins an audio source, a target, the reference
// algorithms, the recorder and the debugger. The headless commands drive a
// [Bench] directly; the console drives one through [Live].
package bench

import (
	"context"
	"errors"
	"io"
	"slices"
	"time"

	"lab7720/algos/pitch"
	"lab7720/hw"
	"lab7720/hw/emu7720"
	"lab7720/hw/serial"
	"lab7720/internal/bench/profile"
	"lab7720/internal/debugger"
	"lab7720/internal/debugger/timeline"
	"lab7720/sessions"
)

const (
	// maxEvents is how many of the latest events the bench remembers.
	maxEvents = 10000
	// maxWaiting releases results whose audio has stopped coming.
	maxWaiting = minimumKeep / 2
)

// Bench is not safe for concurrent use.
type Bench struct {
	options    Options
	about      About
	target     hw.Target
	device     *serial.Device     // the target or its audio, if that is on a port
	timeline   *timeline.Timeline // the target, if it is the emulator with a history
	replay     *replay            // the target, if it is a log
	references *references
	checker    *checker // nil if results are not checked here
	recorder   *sessions.Writer
	debugger   *debugger.Debugger
	closers    []io.Closer
	truth      []pitch.Frame // from Options.Truth
	damage     error         // of the log being read
	standby    *About        // of the demo, which a device gets if it has no audio of its own

	waiting   []hw.Result // for the references to catch up
	released  int64       // the frame after the last row
	ended     bool
	rows      []Row
	events    []hw.Event // only ever appended to or replaced, so it can be shared
	totals    Totals
	registers []hw.Register // as a real device last gave them

	// Set by an owner that keeps the rows, as the debugger also moves the target on.
	published func(rows []Row)
	rewound   func(frame int64)
}

// About describes what is on the bench.
type About struct {
	Target     hw.Info
	Firmware   emu7720.Firmware // of the emulated board; empty for any other
	Profile    *profile.Profile // how to show the target's program; never nil
	Reference  string           // the name of what results are checked against; "" for nothing
	Source     string
	Length     int64 // in frames; -1 if unknown
	Streaming  bool  // frames arrive in their own time, from a pipe or a device
	OwnPace    bool  // the audio keeps its own time, whatever the target
	Rereadable bool  // the audio is a file or the demo
	Replay     bool
	Recording  string // the log being written
	References []string
	Costs      [MaxReferences]time.Duration // of each reference so far
	Heard      int64                        // frames that they have had
	// Truth gives the true pitch in Hz at a time in seconds; nil if unknown.
	Truth func(seconds float64) float64
}

// About describes the target and its audio.
func (b *Bench) About() About {
	about := b.about
	about.References, about.Costs = b.options.References, b.references.costs
	about.Heard = b.references.heardCount
	about.Target.OwnPace = about.Target.OwnPace || about.OwnPace
	return about
}

// Totals sums up the rows so far.
func (b *Bench) Totals() Totals { return b.totals }

// Next waits for the target and returns the rows that are now complete, which
// may be none. They are valid until the next call. After the last it returns io.EOF.
func (b *Bench) Next(ctx context.Context) ([]Row, error) {
	if b.ended {
		return nil, io.EOF
	}
	batch, err := b.target.Next(ctx)
	if errors.Is(err, io.EOF) {
		err = nil
		b.finish()
	} else if err == nil {
		err = b.take(batch)
	}
	if err != nil {
		return nil, err
	}
	if b.device != nil {
		b.followDevice()
	}
	b.release()
	b.checkRecorder()
	return b.rows, nil
}

// Run hands every row to each, until the target or ctx ends. Even after an
// error, the results that had come are handed on.
func (b *Bench) Run(ctx context.Context, each func(*Row) error) error {
	for {
		rows, err := b.Next(ctx)
		if errors.Is(err, io.EOF) {
			return nil
		} else if err == nil {
			err = ctx.Err()
		}
		if err != nil {
			rows = append(slices.Clone(rows), b.drain()...)
		}
		for i := range rows {
			if err := each(&rows[i]); err != nil {
				return err
			}
		}
		if err != nil {
			return err
		}
	}
}

// finish tells the references that the audio has ended.
func (b *Bench) finish() {
	if b.checker != nil && !b.references.flushed {
		b.checker.flush()
	}
	b.references.flush()
	b.ended = true
}

// drain releases the waiting results of a run that is cut off. Those that
// sift-fixed cannot judge yet stay unchecked.
func (b *Bench) drain() []Row {
	b.references.flush()
	b.ended = true
	b.release()
	return b.rows
}

func (b *Bench) take(batch hw.Batch) error {
	for i := range batch.Audio {
		audio := &batch.Audio[i]
		if b.recorder != nil {
			b.recorder.Audio(audio)
		}
		if audio.Frame < b.references.next { // heard before the debugger went back
			continue
		}
		if b.checker != nil {
			b.checker.push(audio.Frame, &audio.Codes)
		}
		if err := b.references.push(audio); err != nil {
			return err
		}
	}
	b.waiting = append(b.waiting, batch.Results...)
	for _, event := range batch.Events {
		if event.Kind == hw.EventGap && b.checker != nil {
			b.checker.distrust(event.Frame)
		}
		b.keep(event)
	}
	return nil
}

// keep remembers and records an event.
func (b *Bench) keep(event hw.Event) {
	if len(b.events) >= 2*maxEvents {
		b.events = slices.Clone(b.events[maxEvents:])
	}
	b.events = append(b.events, event)
	if b.recorder != nil {
		b.recorder.Event(event)
	}
	if b.options.Event != nil {
		b.options.Event(event)
	}
}

func (b *Bench) tell(message string) {
	if b.options.Tell != nil {
		b.options.Tell(message)
	}
}

// release turns into rows the waiting results that the references have reached.
func (b *Bench) release() {
	b.rows = b.rows[:0]
	for i := range b.waiting {
		result := &b.waiting[i]
		early := b.references.waitsFor(result.Frame) || b.checker != nil && b.checker.waitsFor(result.Frame)
		if b.full() || early && !b.ended && len(b.waiting)-i < maxWaiting {
			break
		}
		b.rows = append(b.rows, b.join(result))
		row := &b.rows[i].Row
		b.totals.Add(row)
		b.released = row.Frame + 1
		if b.recorder != nil {
			b.recorder.Row(row)
		}
	}
	b.waiting, b.ended = slices.Delete(b.waiting, 0, len(b.rows)), b.ended || b.full()
	if b.published != nil {
		b.published(b.rows)
	}
}

func (b *Bench) full() bool { return b.options.Frames > 0 && b.totals.Frames >= b.options.Frames }

func (b *Bench) join(result *hw.Result) Row {
	row := Row{Row: sessions.Row{Result: *result}, Time: b.about.Target.Timing.Seconds(result.Frame)}
	if heard := b.references.heard.At(row.Frame); heard != nil {
		row.Heard = *heard
	}
	if b.replay != nil {
		row.Check = b.replay.check(row.Frame)
	} else if b.checker != nil {
		row.Check = b.checker.check(result, b.references.heard)
	}
	if b.about.Target.PitchOnly {
		row.ExpectedRaw = row.RawPeriod
	}
	return row
}

// rewind forgets the rows from a frame on, for the debugger has changed them.
func (b *Bench) rewind(frame int64) {
	b.waiting = slices.DeleteFunc(b.waiting, func(result hw.Result) bool { return result.Frame >= frame })
	b.totals.Frames -= max(b.released-frame, 0)
	b.released, b.ended = min(b.released, frame), false
	if b.recorder != nil {
		b.recorder.Rewind(frame)
	}
	if b.rewound != nil {
		b.rewound(frame)
	}
}

// Close ends any trace and recording, and releases the target and the audio.
func (b *Bench) Close() error {
	var errs []error
	if b.debugger != nil {
		errs = append(errs, b.debugger.Close())
	}
	if b.recorder != nil {
		b.drain()
		b.StopRecording()
	}
	for _, closer := range slices.Backward(b.closers) {
		errs = append(errs, closer.Close())
	}
	b.closers, b.debugger = nil, nil
	return errors.Join(errs...)
}
