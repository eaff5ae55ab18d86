package detect

import (
	"math"

	"lab7720/algos/pitch"
)

// Recorded is what a detector found in a recording that is no longer at hand.
// It takes the place of what the detector finds in the target's audio.
type Recorded struct {
	// Read returns a few frames, starting with the first after a time; none after the last.
	Read func(after float64) []pitch.Frame
	End  int64 // the frame of audio after the last

	unread []pitch.Frame
	last   pitch.Frame
	given  bool
}

// seek prepares for audio that goes on from a time, and returns the frame before.
func (r *Recorded) seek(time float64) pitch.Frame {
	const lead, shortGap = 0.1, 2.0 // seconds
	if !r.given || r.last.Time > time || r.last.Time < time-shortGap {
		r.unread, r.last, r.given = nil, pitch.Frame{Time: time - lead}, false
		return pitch.Frame{Time: math.Inf(-1)}
	}
	return r.last
}

// before returns the frames that have not been given yet, up to a time.
func (r *Recorded) before(time float64) (frames []pitch.Frame) {
	for {
		if len(r.unread) == 0 {
			r.unread = r.Read(r.last.Time)
		}
		if len(r.unread) == 0 || r.unread[0].Time >= time {
			return frames
		}
		r.last, r.unread, r.given = r.unread[0], r.unread[1:], true
		frames = append(frames, r.last)
	}
}

// seekRecorded is for the start of a panel's columns.
func (p *Panel) seekRecorded() {
	for index, name := range p.options.Names {
		if recorded := p.options.Recorded[name]; recorded != nil {
			c := p.columns[index]
			c.recorded, c.last = recorded, recorded.seek(p.options.Timing.Seconds(p.first))
		}
	}
}

// answers returns a column's new frames, timed from the target's frame 0, given
// those that its detector has just found.
func (p *Panel) answers(c *column, found []pitch.Frame) []pitch.Frame {
	timing := p.options.Timing
	switch {
	case c.recorded != nil && p.flushed && p.next >= c.recorded.End:
		return c.recorded.before(math.Inf(1))
	case c.recorded != nil:
		return c.recorded.before(timing.Seconds(p.next))
	}
	p.timed = append(p.timed[:0], found...)
	for i := range p.timed {
		p.timed[i].Time += timing.Seconds(p.first)
	}
	return p.timed
}

// Past returns what a detector has found from a frame on, as one estimate for
// each frame that the panel remembers.
func (p *Panel) Past(column int, from int64) (frames []pitch.Frame) {
	c := p.columns[column]
	for frame := from; frame < c.filed; frame++ {
		if pitches := p.pitches.At(frame); pitches != nil {
			frames = append(frames, pitch.Frame{Time: p.options.Timing.Seconds(frame), Hz: (*pitches)[column]})
		}
	}
	if len(frames) > 0 && c.last.Time > frames[len(frames)-1].Time && !math.IsInf(c.last.Time, 0) {
		frames = append(frames, c.last)
	}
	return frames
}
