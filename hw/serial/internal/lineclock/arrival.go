package lineclock

import (
	"slices"
	"time"

	"lab7720/hw"
)

const (
	// groupGap is the least time between lines that did not come together.
	groupGap = time.Millisecond
	// burstStep is the least time for each line that can be a device's own pace.
	burstStep = groupGap / 2
)

// split cuts lines into the groups that came together.
func split(held []Line) (groups [][]Line) {
	start := 0
	for i := range held {
		if i+1 == len(held) || held[i+1].Arrived-held[i].Arrived >= groupGap {
			groups, start = append(groups, held[start:i+1]), i+1
		}
	}
	return groups
}

func end(group []Line) time.Duration { return group[len(group)-1].Arrived }

// pace learns how often a device prints.
type pace struct {
	recent          []interval
	afterBurst      bool
	bursts, arrived bool // some lines were timed in that way
}

// interval is the time since the group before, and the lines that came in it.
type interval struct {
	length time.Duration
	lines  int
}

func (i interval) step() time.Duration { return i.length / time.Duration(i.lines) }

func (p *pace) add(i interval) {
	const kept = 15
	p.recent = append(p.recent[max(len(p.recent)+1-kept, 0):], i)
}

// foresee learns from the first lines before any is timed.
func (p *pace) foresee(groups [][]Line) {
	for i := 1; i < len(groups); i++ {
		p.add(interval{end(groups[i]) - end(groups[i-1]), len(groups[i])})
	}
}

// step returns the usual time between lines, or 0 if they have no steady pace.
func (p *pace) step() time.Duration {
	const leastGroups, leastLength = 4, 40 * time.Millisecond
	var all interval
	var steps []time.Duration
	for _, i := range p.recent {
		all, steps = interval{all.length + i.length, all.lines + i.lines}, append(steps, i.step())
	}
	if len(steps) < leastGroups || all.length < leastLength || all.step() < burstStep {
		return 0
	}
	slices.Sort(steps)
	return steps[len(steps)/2]
}

func (p *pace) onlyBursts() bool { return p.bursts && !p.arrived }

// byArrival times a group so that its last line is at its arrival. An adapter or a
// busy host hands over together what a device printed at its usual pace, so the
// others are spread back. Only a true burst is counted forwards, a frame a line.
func (c *Clock) byArrival(times []time.Duration, group []Line) []time.Duration {
	const (
		longBurst = 32
		stall     = 100 * time.Millisecond // that does not end a long burst
	)
	p, count := &c.pace, time.Duration(len(group))
	since, usual := interval{end(group) - c.arrived, len(group)}, p.step()
	slack := hw.FrameDuration / 2
	if p.afterBurst {
		slack = stall
	}
	first, step, burst := c.last+hw.FrameDuration, hw.FrameDuration, true
	switch {
	case !c.started:
		if usual > 0 {
			step = usual
		}
		first, burst = c.origin(end(group)-(count-1)*step), usual == 0 && count > 1
	case usual == 0 && since.length < count*step+slack:
	case since.step() < burstStep && count >= longBurst:
		p.recent = nil
	default:
		burst, p.arrived = false, true
		if usual > 0 {
			step = usual
		}
		if since.step() < 2*step { // or else a silence came first
			step = since.step()
		}
		first = c.Project(end(group)) - (count-1)*step
	}
	if c.started && (since.step() >= burstStep || !burst) {
		p.add(since)
	}
	p.bursts, p.afterBurst = p.bursts || burst, burst && (p.afterBurst || count >= longBurst)
	for i := range count {
		times = append(times, c.advance(first+i*step, end(group)))
	}
	return times
}
