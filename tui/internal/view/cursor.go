package view

import (
	"lab7720/hw"
	"lab7720/internal/bench"
)

// Span returns count frames around the cursor. While the run plays they end at it.
func (c *Console) Span(count int) (from, to int64) {
	to = c.Cursor
	if !c.Following {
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
	}
	c.Live.Visit(c.Cursor)
}

// Follow brings the playhead to the cursor, and keeps the two together.
func (c *Console) Follow() {
	if !c.Following {
		c.Live.MoveTo(c.Cursor)
		c.Following = true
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
		c.Follow()
	}
	c.Live.Command(line)
}
