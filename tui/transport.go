package tui

import "lab7720/tui/internal/view"

func (c *console) togglePause() {
	switch {
	case c.Status.Debug.Busy != "":
		c.Live.Abort()
	case c.Status.Ended && (c.Status.Err != nil || c.Cursor >= c.Status.Last):
		c.Inform("The run has ended. R starts it again, o opens another file.")
	case c.Status.Paused || c.Status.Ended:
		if c.Status.Target.OwnPace { // the past of a live signal is not played
			c.Cursor, c.Following = c.Status.Last, false
		}
		c.Follow()
		c.Live.SetPaused(false)
	default:
		c.Live.SetPaused(true)
	}
}

func (c *console) nextFrame() {
	c.PauseAtCursor()
	c.Live.StepFrame()
}

func (c *console) changeSpeed(direction int) {
	if c.Status.Target.OwnPace {
		c.Inform("This source keeps its own time.")
		return
	}
	c.Live.SetSpeed(c.Status.Speed.Shift(direction))
}

func (c *console) scrub(direction int) {
	const steps = 20
	c.Look(c.Cursor + int64(direction)*max((c.Status.Last-c.Status.First)/steps, 1))
}

func (c *console) findTrouble(direction int) {
	frame, found := c.Live.FindTrouble(c.Cursor, direction)
	c.Jump(frame, found, direction, "mismatch, overrun or fault")
}

func (c *console) findNote(direction int) {
	var nearest int64
	for _, event := range c.Status.Events {
		if distance := (event.Frame - c.Cursor) * int64(direction); view.Landmark(event) && distance > 0 && (nearest == 0 || distance < nearest) {
			nearest = distance
		}
	}
	c.Jump(c.Cursor+nearest*int64(direction), nearest > 0, direction, "note or gap")
}
