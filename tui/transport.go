package tui

import (
	"lab7720/hw"
	"lab7720/internal/bench"
)

// span returns count frames around the cursor. While the run plays they end at it.
func (c *console) span(count int) (from, to int64) {
	to = c.cursor
	if !c.following {
		to = min(c.cursor+int64(count/2), c.status.Last)
	}
	from = max(to-int64(count)+1, c.status.First)
	return from, from + int64(count) - 1
}

// look moves the cursor. Going past the newest frame follows the run again.
func (c *console) look(frame int64) {
	c.cursor, c.following = min(max(frame, c.status.First), c.status.Last), false
	if frame > c.status.Last {
		c.follow()
	}
	c.live.Visit(c.cursor)
}

// follow brings the playhead to the cursor, and keeps the two together.
func (c *console) follow() {
	if !c.following {
		c.live.MoveTo(c.cursor)
		c.following = true
	}
}

func (c *console) togglePause() {
	switch {
	case c.status.Debug.Busy != "":
		c.live.Abort()
	case c.status.Ended && (c.status.Err != nil || c.cursor >= c.status.Last):
		c.inform("The run has ended. R starts it again, o opens another file.")
	case c.status.Paused || c.status.Ended:
		if c.status.Target.OwnPace { // the past of a live signal is not played
			c.cursor, c.following = c.status.Last, false
		}
		c.follow()
		c.live.SetPaused(false)
	default:
		c.live.SetPaused(true)
	}
}

func (c *console) nextFrame() {
	c.follow()
	c.live.StepFrame()
}

func (c *console) changeSpeed(direction int) {
	if c.status.Target.OwnPace {
		c.inform("This source keeps its own time.")
		return
	}
	c.live.SetSpeed(c.status.Speed.Shift(direction))
}

func (c *console) scrub(direction int) {
	const steps = 20
	c.look(c.cursor + int64(direction)*max((c.status.Last-c.status.First)/steps, 1))
}

func (c *console) findTrouble(direction int) {
	frame, found := c.live.FindTrouble(c.cursor, direction)
	c.jump(frame, found, direction, "mismatch, overrun or fault")
}

// find moves the cursor to the nearest wanted row in a direction.
func (c *console) find(direction int, what string, wanted func(*bench.Row) bool) {
	frame, found := c.live.Find(c.cursor, direction, wanted)
	c.jump(frame, found, direction, what)
}

// landmark reports whether an event is one to jump to.
func landmark(event hw.Event) bool { return event.Kind == hw.EventNote || event.Kind == hw.EventGap }

func (c *console) findNote(direction int) {
	var nearest int64
	for _, event := range c.status.Events {
		if distance := (event.Frame - c.cursor) * int64(direction); landmark(event) && distance > 0 && (nearest == 0 || distance < nearest) {
			nearest = distance
		}
	}
	c.jump(c.cursor+nearest*int64(direction), nearest > 0, direction, "note or gap")
}

func (c *console) jump(frame int64, found bool, direction int, what string) {
	switch {
	case found:
		c.look(frame)
	case direction < 0:
		c.inform("No %s before this frame.", what)
	default:
		c.inform("No %s after this frame.", what)
	}
}
