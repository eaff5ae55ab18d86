package emu7720

import "lab7720/hw"

// ClockHz is the number of ticks in a second.
const ClockHz = ClocksPerSample * hw.SampleRate

// Pace is a board's sample rate, and turns frames into moments and back. A frame
// need not be a whole number of ticks. Start-up lasts a frame, numbered -1.
type Pace int

// FrameStart returns the moment at which the board's work on a frame begins.
func (p Pace) FrameStart(frame int64) Moment {
	return Moment(2 * p.edgeTick((frame+1)*edgesPerFrame))
}

// SampleStart returns the moment at which the bare chip gets a sample.
func (p Pace) SampleStart(sample int64) Moment {
	return Moment(2 * p.edgeTick(edgesPerFrame+sample*edgesPerSample))
}

// FrameAt returns the last frame to start at or before a moment.
func (p Pace) FrameAt(moment Moment) int64 {
	return (p.edgesBefore(moment.Clock()+1)-1)/edgesPerFrame - 1
}

// The bare chip's serial clock has an edge for each bit of a sample.
const (
	edgesPerSample = 16
	edgesPerFrame  = edgesPerSample * hw.FrameSamples
	edgeClockHz    = ClockHz / edgesPerSample
)

// edgeTick and edgesBefore divide first, so that no frame's number overflows them.
func (p Pace) edgeTick(edge int64) int64 {
	rate := int64(p)
	return edge/rate*edgeClockHz + edge%rate*edgeClockHz/rate
}

func (p Pace) edgesBefore(tick int64) int64 {
	rate := int64(p)
	return tick/edgeClockHz*rate + (tick%edgeClockHz*rate+edgeClockHz-1)/edgeClockHz
}

// Pace returns the sample rate of the board that these chips are on.
func (c *Chips) Pace() Pace {
	if c.Bare.Rate != 0 {
		return Pace(c.Bare.Rate)
	}
	return hw.SampleRate
}
