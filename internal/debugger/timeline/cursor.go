package timeline

import (
	"context"
	"errors"
	"io"

	"lab7720/hw/emu7720"
)

// ErrEnd stops a cursor after the last frame of audio.
var ErrEnd = errors.New("the audio ends here")

// farAhead is the distance, in frames, at which an archive's checkpoint is a
// quicker way forward than running.
const farAhead = 8 * Spacing

// Cursor is a board somewhere on a timeline. After changing the board, call Edit.
type Cursor struct {
	*emu7720.Board
	timeline *Timeline
	// It can step up to safeUntil without looking at the timeline. Zero means that
	// the board may not be on the timeline, so Seek must start from a checkpoint.
	safeUntil emu7720.Moment
}

// NewCursor returns a cursor at the timeline's oldest checkpoint.
func (t *Timeline) NewCursor() (*Cursor, error) {
	board, err := t.newBoard(t.checkpoints[0].Firmware)
	if err != nil {
		return nil, err
	}
	return &Cursor{Board: board, timeline: t}, restore(board, t.checkpoints[0])
}

// extendTo makes the timeline cover a moment, or its end if that comes first, and
// returns whichever it was.
func (t *Timeline) extendTo(ctx context.Context, moment emu7720.Moment) (emu7720.Moment, error) {
	frame := t.Pace().FrameAt(moment)
	if t.archive != nil && (t.before(moment) < 0 || frame > t.head.Frame()+farAhead) {
		start, err := t.archive.Rewind(frame)
		if err == nil {
			err = t.restart(start)
		}
		if err != nil {
			return 0, err
		}
	}
	// One frame further, to learn whether the audio goes on.
	for t.head.Now() <= max(moment, t.Pace().FrameStart(frame+1)) {
		if err := ctx.Err(); err != nil {
			return 0, err
		}
		if err := t.Pull(ctx); errors.Is(err, io.EOF) {
			break
		} else if err != nil {
			return 0, err
		}
	}
	return min(moment, t.end()), nil
}

// end returns the last moment that a cursor can reach with no more audio.
func (t *Timeline) end() emu7720.Moment {
	if t.length >= 0 {
		return min(t.head.Now(), t.Pace().FrameStart(t.length))
	}
	return t.head.Now()
}

// Seek goes to a moment, or to the nearest that the timeline has. If it fails,
// the cursor has not moved.
func (c *Cursor) Seek(ctx context.Context, moment emu7720.Moment) error {
	t := c.timeline
	moment, err := t.extendTo(ctx, max(moment, t.Start()))
	if err != nil {
		return err
	}
	return c.runTo(moment)
}

// Return is Seek for a moment that the timeline has already reached. It cannot be
// interrupted, and so never waits for audio, which may have stopped coming.
func (c *Cursor) Return(moment emu7720.Moment) error {
	t := c.timeline
	if t.archive != nil { // it may have to be read again, but it is all there
		return c.Seek(context.Background(), moment)
	}
	return c.runTo(min(max(moment, t.Start()), t.end()))
}

func (c *Cursor) runTo(moment emu7720.Moment) error {
	t := c.timeline
	from := t.checkpoints[max(t.before(moment), 0)]
	if c.safeUntil == 0 || c.Now() > moment || c.Now() <= from.State.Now() {
		if err := restore(c.Board, from); err != nil {
			return err
		}
	}
	c.RunUntil(moment)
	c.Results()
	c.safeUntil = c.Now()
	c.applyEdit()
	return nil
}

// applyEdit repeats a change that the user made at this very moment.
func (c *Cursor) applyEdit() {
	t := c.timeline
	if i := t.before(c.Now()); i >= 0 && t.checkpoints[i].Edited && t.checkpoints[i].State.Now() == c.Now() {
		_ = restore(c.Board, t.checkpoints[i]) // its firmware has been loaded before
	}
}

// Step does one step of the board, and describes it in activity.
func (c *Cursor) Step(ctx context.Context, activity *emu7720.Activity) error {
	if c.Now() >= c.safeUntil {
		if err := c.lookAhead(ctx); err != nil {
			return err
		}
	}
	c.Trace(activity)
	if c.Now() >= c.safeUntil {
		c.applyEdit()
	}
	return nil
}

// lookAhead finds how far the cursor can go before an edit, the end or the next frame.
func (c *Cursor) lookAhead(ctx context.Context) error {
	t := c.timeline
	if err := ctx.Err(); err != nil {
		return err
	}
	safeUntil, err := t.extendTo(ctx, t.Pace().FrameStart(t.Pace().FrameAt(c.Now())+1))
	if err != nil {
		return err
	}
	if next := t.before(c.Now()) + 1; next < len(t.checkpoints) {
		safeUntil = min(safeUntil, t.checkpoints[next].State.Now())
	}
	if safeUntil <= c.Now() {
		return ErrEnd
	}
	c.safeUntil = safeUntil
	c.Results()
	return nil
}

// Edit makes the board as it is now the start of a new future.
func (c *Cursor) Edit() error {
	c.safeUntil = 0
	return c.timeline.branch(capture(c.Board, true))
}

func (t *Timeline) branch(edit Checkpoint) error {
	t.archive = nil
	t.nextResult = edit.State.Monitor.Closed
	t.nextAudio = min(t.nextAudio, t.nextResult)
	t.save(edit)
	return restore(t.head, edit)
}

// Reload powers the board on afresh with other firmware, as early as there is
// audio for, and leaves the cursor there.
func (c *Cursor) Reload(ctx context.Context, firmware emu7720.Firmware) error {
	t := c.timeline
	fresh, err := t.newBoard(firmware)
	if err != nil {
		return err
	}
	// The Z-80 numbers frames in one byte, from 0.
	const numbering = 256
	if t.archive != nil {
		if _, err := t.extendTo(ctx, max(c.Now()-t.Pace().FrameStart(4*numbering), t.Start())); err != nil {
			return err
		}
	}
	first := (TapeStart(t.checkpoints[0].State) + numbering - 1) / numbering * numbering
	state := fresh.State()
	state.SkipTo(first)
	edit := Checkpoint{State: &state, Firmware: firmware, Edited: true}
	if err := t.branch(edit); err != nil {
		return err
	}
	c.safeUntil = 0
	return restore(c.Board, edit)
}
