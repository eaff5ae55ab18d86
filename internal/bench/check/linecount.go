package check

import "lab7720/hw"

// mostSlip is how many frames a line's arrival may be off the frame that it is of.
const mostSlip = 6

// LineCount says which frame of audio a result is checked as. A device that prints
// for every frame keeps count better than the arrival of its lines does.
type LineCount struct {
	next           int64
	printsUnvoiced bool
}

// Frame returns the frame for the next result.
func (c *LineCount) Frame(timing hw.Timing, result *hw.Result) int64 {
	frame := timing.AudioFrame(result)
	if slip := frame - c.next; result.Timed && (c.printsUnvoiced || slip < 0) && max(slip, -slip) <= mostSlip {
		return c.next
	}
	return frame
}

// Take is Frame, and goes on to the result after.
func (c *LineCount) Take(timing hw.Timing, result *hw.Result) int64 {
	frame := c.Frame(timing, result)
	c.next, c.printsUnvoiced = frame+1, c.printsUnvoiced || !result.Voiced()
	return frame
}
