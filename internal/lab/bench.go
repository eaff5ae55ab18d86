// Package lab is the bench. It joins an audio source, a target and the
// reference algorithms into rows. The headless commands drive a [Bench]
// directly; the console drives one through [Live].
package lab

import (
	"context"
	"errors"
	"io"
	"slices"
	"sync"

	"lab7720/hw"
)

// Bench is not safe for concurrent use.
type Bench struct {
	options    Options
	about      About
	target     hw.Target
	device     io.Closer // the serial end of the target, if it has one
	references *references
	closers    []io.Closer

	waiting []hw.Result // for the references to catch up
	taken   int64       // results so far
	ended   bool
	rows    []Row
	totals  Totals

	postMu sync.Mutex
	posted []hw.Event
}

// About describes what is on the bench.
type About struct {
	Target     hw.Info
	Source     string
	Length     int64 // in frames; -1 if unknown
	Streaming  bool  // frames arrive in their own time, from a pipe or a device
	OwnPace    bool  // the audio keeps its own time, whatever the target
	Rereadable bool  // the audio is a file or the demo
	References []string
	// Truth gives the true pitch in Hz at a time in seconds; nil if unknown.
	Truth func(seconds float64) float64
}

// About describes the target and its audio.
func (b *Bench) About() About {
	about := b.about
	about.Target, about.References = b.target.Info(), b.options.References
	about.Target.OwnPace = about.Target.OwnPace || about.OwnPace
	return about
}

// Target returns the device, for the optional interfaces that it may have.
func (b *Bench) Target() hw.Target { return b.target }

// Totals sums up the rows so far.
func (b *Bench) Totals() Totals { return b.totals }

// Next waits for the target and returns the rows that are now complete, which
// may be none. They are valid until the next call. After the last it returns io.EOF.
func (b *Bench) Next(ctx context.Context) ([]Row, error) {
	if b.ended {
		return nil, io.EOF
	}
	batch, err := b.target.Next(ctx)
	switch {
	case errors.Is(err, io.EOF):
		b.ended = true
		b.references.flush()
	case err != nil:
		return nil, err
	default:
		b.take(batch)
	}
	return b.release(), nil
}

// Run hands every row to each, until the target or ctx ends.
func (b *Bench) Run(ctx context.Context, each func(*Row) error) error {
	for ctx.Err() == nil {
		rows, err := b.Next(ctx)
		if errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return err
		}
		for i := range rows {
			if err := each(&rows[i]); err != nil {
				return err
			}
		}
	}
	return ctx.Err()
}

func (b *Bench) take(batch hw.Batch) {
	for i := range batch.Audio {
		b.references.push(&batch.Audio[i])
	}
	results := batch.Results
	if limit := b.options.Frames; limit > 0 {
		results = results[:min(int64(len(results)), limit-b.taken)]
	}
	b.waiting, b.taken = append(b.waiting, results...), b.taken+int64(len(results))
}

// release turns into rows the waiting results that the references have reached.
func (b *Bench) release() []Row {
	b.rows = b.rows[:0]
	for _, result := range b.waiting {
		if !b.references.ready(result.Frame) {
			break
		}
		row := Row{Result: result}
		if heard := b.references.heard.At(result.Frame); heard != nil {
			row.Heard = *heard
		}
		b.totals.add(&row)
		b.rows = append(b.rows, row)
	}
	b.waiting = slices.Delete(b.waiting, 0, len(b.rows))
	if limit := b.options.Frames; limit > 0 && b.totals.Frames >= limit {
		b.ended = true
	}
	return b.rows
}

// Close releases the target and the audio.
func (b *Bench) Close() error {
	var errs []error
	for _, closer := range slices.Backward(b.closers) {
		errs = append(errs, closer.Close())
	}
	b.closers = nil
	return errors.Join(errs...)
}

// Post adds an event, at the frame that the target has reached, to those of
// its next batch. Any goroutine may call it.
func (b *Bench) Post(event hw.Event) {
	b.postMu.Lock()
	defer b.postMu.Unlock()
	b.posted = append(b.posted, event)
}
