// Package lineclock gives each line of a text device its time: from the device's
// stamps if it has any, or else from when the line arrived.
package lineclock

import (
	"fmt"
	"time"

	"lab7720/hw"
	"lab7720/hw/serial/internal/lines"
)

const (
	// trial is how long the first lines are held, to learn their pace and stamps.
	trial = 300 * time.Millisecond
	// longestHold bounds the wait for a burst to end.
	longestHold = 100 * time.Millisecond
	mostHeld    = 4096
	// sampled is how many lines may pass before their stamps are given up on.
	sampled = 64
)

// Line is what is known of a line's time.
type Line struct {
	Arrived   time.Duration // since the port was opened
	Stamps    []lines.Stamp
	Replugged bool // it is the first since the port was lost
}

// Options are the user's choices.
type Options struct {
	Field  string        // the field that the stamps come from, if the user named one
	Period time.Duration // if not 0, lines are this far apart whatever they say
	// FromOpening puts time 0 at the opening of the port, not at the first line.
	FromOpening bool
}

// Clock times one device's lines. Its times never go back.
type Clock struct {
	options Options
	say     func(text string)
	rule    string

	started bool
	last    time.Duration // the latest line's time
	arrived time.Duration // and when it arrived
	samples []Line
	pace    pace
	stamps  *stamps // nil while lines are timed by arrival
}

// New returns a clock that says each rule as it takes it up, and each restart of the stamps.
func New(options Options, say func(text string)) *Clock { return &Clock{options: options, say: say} }

// Rule says in words where the times come from.
func (c *Clock) Rule() string { return c.rule }

// Ready reports whether the lines that are held can be timed now.
func (c *Clock) Ready(held []Line, now time.Duration) bool {
	switch {
	case len(held) == 0:
		return false
	case len(held) >= mostHeld, c.options.Period > 0, c.stamps != nil:
		return true
	}
	waited := now - held[0].Arrived
	if !c.started {
		waited -= trial
	}
	return waited >= 0 && now-end(held) >= groupGap || waited >= longestHold
}

// Project returns what the time has come to, if no line has arrived since the last.
func (c *Clock) Project(now time.Duration) time.Duration { return c.last + now - c.arrived }

// Times returns the time of each of the next lines.
func (c *Clock) Times(held []Line) (times []time.Duration) {
	groups := split(held)
	if !c.started {
		c.pace.foresee(groups)
	}
	if c.options.Period == 0 && c.stamps == nil && len(c.samples) < sampled {
		c.samples = append(c.samples, held[:min(len(held), sampled-len(c.samples))]...)
		c.stamps = findStamps(c.samples, c.options.Field != "", c.pace.step())
	}
	for _, group := range groups {
		if c.options.Period == 0 && c.stamps == nil {
			times = c.byArrival(times, group)
			continue
		}
		for _, line := range group {
			times = append(times, c.advance(c.timeOf(line), line.Arrived))
		}
	}
	c.announce()
	return times
}

func (c *Clock) advance(to, arrived time.Duration) time.Duration {
	c.started, c.last, c.arrived = true, max(to, c.last), arrived
	return c.last
}

// origin returns the time of the first line.
func (c *Clock) origin(arrived time.Duration) time.Duration {
	if c.options.FromOpening {
		return max(arrived, 0)
	}
	return 0
}

func (c *Clock) timeOf(line Line) time.Duration {
	switch {
	case c.stamps != nil:
		return c.byStamp(line)
	case !c.started:
		return c.origin(line.Arrived)
	case line.Replugged || c.options.Period == 0:
		return c.Project(line.Arrived)
	}
	return c.last + c.options.Period
}

func (c *Clock) announce() {
	rule := "time is when each line arrived"
	switch {
	case c.options.Period > 0:
		rule = fmt.Sprintf("time counts %v for each line", c.options.Period)
	case c.stamps != nil:
		rule = c.stamps.rule()
	case c.pace.onlyBursts():
		rule = fmt.Sprintf("time counts %v for each line, since they came in a burst with no stamps", hw.FrameDuration)
	}
	if c.options.Field != "" && c.stamps == nil {
		rule += "; no stamps have come in the field " + c.options.Field
	}
	if rule != c.rule {
		c.rule = rule
		c.say(rule)
	}
}
