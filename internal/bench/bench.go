// Package bench joins audio, a target, its reference, the pitch detectors and the
// recorder, and turns what they give into rows and a verdict. The headless
// commands drive a [Bench] directly; the console drives one through package live.
package bench

import (
	"context"
	"errors"
	"io"
	"slices"

	"lab7720/hw"
	"lab7720/hw/serial"
	"lab7720/internal/bench/check"
	"lab7720/internal/bench/detect"
	"lab7720/internal/bench/logs"
	"lab7720/internal/bench/standard"
	"lab7720/internal/bench/target"
	"lab7720/internal/sys/ring"
)

const (
	// maxEvents is how many of the latest events the bench remembers.
	maxEvents = 10000
	// maxWaiting releases results whose audio has stopped coming.
	maxWaiting = minimumKeep / 2
)

// Bench is not safe for concurrent use.
//
// A result waits until the reference and every detector have got as far as its
// frame, and is then released as a row.
//
// Next is called from inside the debugger too: a command that needs a frame
// which the target has not reached moves the whole bench on through Pull. So no
// caller of Next sees every row, and an owner that must is an Observer.
type Bench struct {
	options   Options
	about     About
	target    target.Target
	port      *serial.Device // the target or its audio, if that is on a port
	referee   referee
	detectors *detect.Panel
	baseline  baselineRun
	recorder  logs.Recorder
	debugging Debugging
	observer  Observer
	standard  standard.Keeper

	heard    ring.Ring[hw.Frame]
	linear   ring.Ring[*hw.PCM] // the same frames, for a target with no codec
	due      int64              // the frame of audio that comes next
	waiting  []hw.Result
	released int64 // the frame after the last row
	standing int64 // rows that the debugger has not undone
	rows     []Row
	events   []hw.Event // only ever appended to or replaced, so it can be shared
	lastGap  int64
	timed    timedRows
	totals   check.Totals

	ended, endedEarly, damaged bool
}

// Observer follows the rows, whoever moved the bench on.
type Observer interface {
	Released(rows []Row)
	// Rewound says that the rows from a frame on are void.
	Rewound(frame int64)
}

type unobserved struct{}

func (unobserved) Released([]Row) {}
func (unobserved) Rewound(int64)  {}

// Observe sets the observer.
func (b *Bench) Observe(observer Observer) { b.observer = observer }

// About describes the target and its audio.
func (b *Bench) About() About {
	about := b.about
	about.Delay = b.options.Delay
	about.Detectors, about.Costs, about.Recording = b.options.Detectors, b.detectors.Costs(), b.recorder.Path()
	return about
}

// Port returns what is on the serial port, or nil. It is safe for concurrent use.
func (b *Bench) Port() *serial.Device { return b.port }

// Events returns the latest events, which may not be changed.
func (b *Bench) Events() []hw.Event { return b.events }

// Released returns the frame after the last row.
func (b *Bench) Released() int64 { return b.released }

// Next waits for the target and returns the rows that are now complete, which
// may be none. They are valid until the next call. After the last it returns io.EOF.
func (b *Bench) Next(ctx context.Context) ([]Row, error) {
	if b.ended {
		return nil, io.EOF
	}
	batch, err := b.target.Next(ctx)
	if errors.Is(err, io.EOF) {
		b.referee.judge.Flush()
		return b.drain(), nil
	} else if err != nil {
		return nil, err
	}
	if b.port != nil {
		b.refresh()
	}
	if err := b.take(batch); err != nil {
		return nil, err
	}
	return b.release(), nil
}

// Pull is Next for a caller that leaves the rows to the observer.
func (b *Bench) Pull(ctx context.Context) error {
	_, err := b.Next(ctx)
	return err
}

// Run hands every row to each, until the target or ctx ends. Even after an
// error, the results that had come are handed on.
func (b *Bench) Run(ctx context.Context, each func(*Row) error) error {
	for {
		rows, err := b.Next(ctx)
		if errors.Is(err, io.EOF) {
			return nil
		} else if err == nil && !b.ended {
			err = ctx.Err()
		}
		if err != nil {
			b.endedEarly = ctx.Err() == nil || !b.about.Endless() && !b.about.Target.OwnPace
			rows = append(slices.Clone(rows), b.drain()...)
		}
		for i := range rows {
			if err := each(&rows[i]); err != nil {
				b.endedEarly = true
				return err
			}
		}
		if err != nil {
			return err
		}
	}
}

// drain ends the run and releases the waiting results. Those that the reference
// cannot judge yet stay unchecked.
func (b *Bench) drain() []Row {
	b.detectors.Flush()
	b.ended = true
	return b.release()
}

func (b *Bench) take(batch hw.Batch) error {
	for i := range batch.Audio {
		audio := &batch.Audio[i]
		b.recorder.Audio(audio)
		if audio.Frame < b.due { // heard before the debugger went back
			continue
		}
		b.heard.Put(audio.Frame, audio.Codes)
		b.linear.Put(audio.Frame, audio.PCM)
		b.due, b.about.Heard = audio.Frame+1, b.about.Heard+1
		b.referee.judge.Hear(audio)
		if err := b.detectors.Push(audio); err != nil {
			return err
		}
	}
	b.waiting = append(b.waiting, batch.Results...)
	for _, event := range batch.Events {
		if event.Kind == hw.EventGap {
			b.lastGap = event.Frame
		}
		b.referee.judge.Notice(event)
		b.keep(event)
	}
	return nil
}

// keep records and remembers an event.
func (b *Bench) keep(event hw.Event) {
	b.recorder.Event(event)
	b.remember(event)
}

func (b *Bench) remember(event hw.Event) {
	if event.Kind == logs.EventFindings { // the verdict tells them
		return
	}
	if event.Kind == hw.EventClock {
		b.about.Clock = event.Text
	}
	if len(b.events) >= 2*maxEvents {
		b.events = slices.Clone(b.events[maxEvents:])
	}
	b.events = append(b.events, event)
	b.options.Event(event)
}

// release turns into rows the waiting results that all have reached.
func (b *Bench) release() []Row {
	b.rows = b.rows[:0]
	b.timed.putAside(b.due)
	for i := range b.waiting {
		result := &b.waiting[i]
		if b.full() || b.timed.awaited(result, b.referee.judge, b.due) && !b.ended && len(b.waiting)-i < maxWaiting {
			break
		}
		b.rows = append(b.rows, b.join(result))
		row := &b.rows[i]
		b.totals.Add(&row.Row, row.Skip)
		b.recorder.Row(&row.Row)
		b.released, b.standing = row.Frame+1, b.standing+1
	}
	b.waiting, b.ended = slices.Delete(b.waiting, 0, len(b.rows)), b.ended || b.full()
	if b.recorder.Failed() {
		b.StopRecording()
	}
	b.observer.Released(b.rows)
	return b.rows
}

func (b *Bench) full() bool { return b.options.Frames > 0 && b.standing >= b.options.Frames }

func (b *Bench) join(result *hw.Result) Row {
	if result.Timed {
		return b.timed.join(result, b.referee.judge)
	}
	row := Row{Time: b.about.Target.Timing.Seconds(result.Frame), Detected: b.detectors.Pitches(result.Frame)}
	row.Result, row.Certainty = *result, b.detectors.Certainty(result.Frame)
	row.Check, row.Skip = b.referee.judge.Check(result)
	if codes := b.heard.At(row.Frame); codes != nil {
		row.HasAudio, row.Audio, row.PCM = true, *codes, *b.linear.At(row.Frame)
	}
	return row
}

// rewind forgets the rows from a frame on, for the debugger has changed them.
func (b *Bench) rewind(frame int64) {
	b.waiting = slices.DeleteFunc(b.waiting, func(result hw.Result) bool { return result.Frame >= frame })
	b.standing -= max(b.released-frame, 0)
	b.released, b.ended = min(b.released, frame), false
	b.recorder.Rewind(frame)
	b.referee.expected.Rewind(frame)
	b.observer.Rewound(frame)
}

// Close ends any trace and recording, and releases the target and the audio.
func (b *Bench) Close() error {
	b.observer = unobserved{}
	err := b.debugging.close()
	if b.recorder.Path() != "" {
		b.drain()
		if b.endedEarly {
			b.keep(hw.Event{Frame: b.released, Kind: logs.EventStop, Text: "the run ended early"})
		}
		b.StopRecording()
	}
	return errors.Join(err, b.target.Close(), b.detectors.Close(), b.referee.expected.Close())
}
