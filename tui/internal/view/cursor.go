package view

import (
	"lab7720/hw"
	"lab7720/internal/bench"
)

// LookingBack reports whether the cursor has left the front of the run, alone or
// with the playhead.
func (c *Console) LookingBack() bool { return !c.Following || c.Status.Rewound }

// MarksCursor reports whether a plot must show where the cursor is, because it
// does not simply end there.
func (c *Console) MarksCursor() bool {
	return c.LookingBack() || c.Cursor < c.Status.Last && (c.Status.Replay || c.Status.Resting())
}

// AtStop reports whether the debugger's view is of the frame under the cursor.
func (c *Console) AtStop() bool {
	return c.Status.Resting() && c.Following && !c.Status.Debug.Stale && c.Status.Debug.Busy == ""
}

// Span returns count frames around the cursor. At the front of the run they end at it.
func (c *Console) Span(count int) (from, to int64) {
	to = c.Cursor
	if c.LookingBack() {
		to = min(c.Cursor+int64(count/2), c.Status.Last)
	}
	from = max(to-int64(count)+1, c.Status.First)
	return from, from + int64(count) - 1
}

// Look moves the cursor. Going past the newest frame follows the run again.
func (c *Console) Look(frame int64) {
	c.Cursor, c.Following = min(max(frame, c.Status.First), c.Status.Last), false
	if frame > c.Status.Last {
		c.Follow()
	} else {
		c.Live.Visit(c.Cursor)
	}
}

// Follow brings the playhead to the cursor, and keeps the two together.
func (c *Console) Follow() {
	if !c.Following {
		c.Live.MoveTo(c.Cursor)
		c.Following = true
	}
}

// PauseAtCursor is Follow for a run that must not play on from there, even by a frame.
func (c *Console) PauseAtCursor() {
	if !c.Following {
		c.Live.SetPaused(true)
		c.Follow()
	}
}

// Find moves the cursor to the nearest wanted row in a direction.
func (c *Console) Find(direction int, what string, wanted func(*bench.Row) bool) {
	frame, found := c.Live.Find(c.Cursor, direction, wanted)
	c.Jump(frame, found, direction, what)
}

// Jump looks at a frame that a search found, or says that it found none.
func (c *Console) Jump(frame int64, found bool, direction int, what string) {
	switch {
	case found:
		c.Look(frame)
	case direction < 0:
		c.Inform("No %s before this frame.", what)
	default:
		c.Inform("No %s after this frame.", what)
	}
}

// Landmark reports whether an event is one to jump to.
func Landmark(event hw.Event) bool { return event.Kind == hw.EventNote || event.Kind == hw.EventGap }

// Command runs a debugger command at the frame being looked at.
func (c *Console) Command(line string) {
	if c.Status.Debug.Steppable {
		c.PauseAtCursor()
	}
	c.Live.Command(line)
}
