package timeline

import (
	"context"
	"slices"

	"lab7720/hw"
	"lab7720/hw/emu7720"
	"lab7720/internal/sys/ring"
)

// Details gives the detail of any frame of a timeline. That is too much to
// keep, so a board of its own runs the frame again.
type Details struct {
	timeline *Timeline
	board    *emu7720.Board // nil until it is needed
	recent   ring.Ring[*hw.Detail]
	next     int64          // the frame whose result the board gives next
	lastEdit *emu7720.State // when another is newest, all the above may be wrong
}

// NewDetails returns a reader of a timeline's details.
func (t *Timeline) NewDetails() *Details { return &Details{timeline: t} }

// At returns a frame's detail, running the head on if need be. It is nil for a
// frame that the timeline does not have.
func (d *Details) At(ctx context.Context, frame int64) (_ *hw.Detail, err error) {
	t := d.timeline
	if _, err := t.Result(ctx, frame); err != nil || t.results.At(frame) == nil {
		return nil, err
	}
	if edit := t.lastEdit(); d.board == nil || edit != d.lastEdit {
		d.board, err = t.newBoard(t.checkpoints[0].Firmware)
		if err != nil {
			return nil, err
		}
		d.recent, d.lastEdit, d.next = make(ring.Ring[*hw.Detail], 2*Spacing), edit, -1
	}
	if d.recent.At(frame) == nil {
		err = d.runTo(frame)
	}
	if detail := d.recent.At(frame); detail != nil {
		return *detail, err
	}
	return nil, err
}

// runTo runs until a frame's result is out, repeating the user's changes on the way.
func (d *Details) runTo(frame int64) error {
	t := d.timeline
	start := t.checkpoints[max(t.before(t.Pace().FrameStart(frame)), 0)]
	if d.next < 0 || d.next > frame || d.board.Now() < start.State.Now() {
		if err := restore(d.board, start); err != nil {
			return err
		}
		d.next = start.State.Monitor.Closed
	}
	for d.next <= frame && d.board.Now() < t.head.Now() {
		until := min(t.head.Now(), t.Pace().FrameStart(t.Pace().FrameAt(d.board.Now())+1))
		var due *Checkpoint
		if i := t.before(d.board.Now()) + 1; i < len(t.checkpoints) && t.checkpoints[i].State.Now() <= until {
			due, until = &t.checkpoints[i], t.checkpoints[i].State.Now()
		}
		d.board.RunUntil(until)
		for _, result := range d.board.Results() {
			d.recent.Put(result.Frame, result.Detail)
			d.next = result.Frame + 1
		}
		if due != nil && due.Edited {
			if err := restore(d.board, *due); err != nil {
				return err
			}
		}
	}
	return nil
}

// lastEdit returns the state after the newest change by the user, or nil.
func (t *Timeline) lastEdit() *emu7720.State {
	for _, checkpoint := range slices.Backward(t.checkpoints) {
		if checkpoint.Edited {
			return checkpoint.State
		}
	}
	return nil
}
