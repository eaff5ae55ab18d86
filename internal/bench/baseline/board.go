// Package baseline answers "better or worse?". It runs a second firmware beside
// the target as if it were a pitch detector, and tests whether the difference
// between the two is beyond chance.
package baseline

import (
	"context"
	"io"

	"lab7720/algos/pitch"
	"lab7720/hw"
	"lab7720/hw/emu7720"
	"lab7720/internal/bench/check"
	"lab7720/sessions"
)

// Name is the baseline's among the methods.
const Name = "baseline"

// Board is an emulated board that is pushed its audio.
type Board struct {
	target *emu7720.Target
	totals *check.Totals
	frame  *hw.Frame // waiting to be read; nil once the audio has ended
	out    []pitch.Frame
}

// NewBoard powers a board on. Its results are added to totals.
func NewBoard(firmware emu7720.Firmware, totals *check.Totals) (_ *Board, err error) {
	b := &Board{totals: totals}
	b.target, err = emu7720.NewTarget(firmware, (*waitingFrame)(b), emu7720.Options{})
	return b, err
}

type waitingFrame Board

func (w *waitingFrame) ReadFrame(context.Context) (hw.Frame, error) {
	if w.frame == nil {
		return hw.Frame{}, io.EOF
	}
	return *w.frame, nil
}

// Hear runs the board for one frame, and returns the pitches that are now known.
func (b *Board) Hear(frame *hw.Frame) []pitch.Frame {
	b.frame, b.out = frame, b.out[:0]
	b.run()
	return b.out
}

// Flush returns the last pitches.
func (b *Board) Flush() []pitch.Frame {
	b.frame, b.out = nil, b.out[:0]
	for b.run() {
	}
	return b.out
}

// run reports whether there is more to come. The board's only error is the end of its audio.
func (b *Board) run() bool {
	batch, err := b.target.Next(context.Background())
	for _, result := range batch.Results {
		b.totals.Add(&sessions.Row{Result: result}, check.NotRecorded)
		b.out = append(b.out, pitch.Frame{Time: hw.FrameTime(result.Frame), Hz: result.Hz})
	}
	return err == nil
}
