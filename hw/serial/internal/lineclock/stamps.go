package lineclock

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"time"

	"lab7720/hw"
	"lab7720/hw/serial/internal/lines"
)

// latestStart is the latest first stamp that stands as it is. A clock that shows
// more was running before the bench attached, so its times count from the first line.
const latestStart = time.Second

var unitNames = map[time.Duration]string{
	time.Second: "seconds", time.Millisecond: "milliseconds", time.Microsecond: "microseconds", time.Nanosecond: "nanoseconds",
}

// stamps follows one of a device's clocks.
type stamps struct {
	source  string
	unit    time.Duration
	step    time.Duration // the usual time from line to line
	trusted bool          // the user named it
	start   float64       // the first stamp, if times count from it

	seen    bool
	value   float64       // the latest stamp,
	time    time.Duration // its time,
	arrived time.Duration // and when it arrived
	steady  int           // stamps in a row that have kept step with their arrival
	doubt   int           // rises with each jump, and falls with each good stamp
}

func (s *stamps) rule() string {
	rule := fmt.Sprintf("time comes from %s, in %s", s.source, unitNames[s.unit])
	if s.start != 0 {
		rule += fmt.Sprintf(", counted from %.15g", s.start)
	}
	return rule
}

func stampOf(line Line, source string) (lines.Stamp, bool) {
	if i := slices.IndexFunc(line.Stamps, func(s lines.Stamp) bool { return s.Source == source }); i >= 0 {
		return line.Stamps[i], true
	}
	return lines.Stamp{}, false
}

// findStamps returns the first of the lines' stamps that behaves as a clock does,
// or nil. pace is the usual time between their arrivals, if known.
func findStamps(samples []Line, named bool, pace time.Duration) *stamps {
	const slow = 50 * time.Millisecond // no hiccup within a burst
	if mean := (end(samples) - samples[0].Arrived) / time.Duration(max(len(samples)-1, 1)); pace == 0 && mean >= slow {
		pace = mean
	}
	var tried []string
	for _, line := range samples {
		for _, stamp := range line.Stamps {
			if slices.Contains(tried, stamp.Source) {
				continue
			}
			tried = append(tried, stamp.Source)
			if found := try(stamp, samples, named, pace); found != nil {
				return found
			}
		}
	}
	return nil
}

// stepsOf returns how far a stamp moves for each line, from each that has it to the next.
func stepsOf(source string, samples []Line) (steps []float64) {
	previous, before := -1, 0.0
	for i, line := range samples {
		if stamp, found := stampOf(line, source); found {
			if previous >= 0 {
				steps = append(steps, (stamp.Value-before)/float64(i-previous))
			}
			previous, before = i, stamp.Value
		}
	}
	return steps
}

func try(stamp lines.Stamp, samples []Line, named bool, pace time.Duration) *stamps {
	steps := stepsOf(stamp.Source, samples)
	rises := slices.Sorted(slices.Values(slices.DeleteFunc(slices.Clone(steps), func(step float64) bool { return step <= 0 })))
	falls := len(slices.DeleteFunc(slices.Clone(steps), func(step float64) bool { return step >= 0 }))
	found := &stamps{source: stamp.Source, unit: stamp.Unit, step: cmp.Or(pace, hw.FrameDuration), trusted: named}
	sure := named || stamp.Logged && stamp.Unit == time.Millisecond
	if len(rises) == 0 {
		if sure && found.unit != 0 {
			return found
		}
		return nil
	}
	usual := rises[(len(rises)-1)/2]
	if found.unit == 0 {
		found.unit = guessUnit(usual, pace, named)
	}
	found.step = span(usual, found.unit)
	keepsPace := pace > 0 && found.step > pace/3 && found.step < 3*pace
	countsLines := usual == 1 && !stamp.Logged && stamp.Unit != time.Second && !keepsPace
	leastRises := len(steps) / 2
	if stamp.Logged {
		leastRises /= 2
	}
	runsOn := falls <= (len(steps)+5)/8 && len(rises) >= leastRises // with room for a wrap or a restart
	if found.unit == 0 || !sure && (countsLines || !runsOn) {
		return nil
	}
	return found
}

// guessUnit returns the smallest unit in which a clock with some step does not fall
// behind the lines' arrival, or 0 if that would be far ahead of it.
func guessUnit(step float64, pace time.Duration, named bool) time.Duration {
	const (
		leastInBurst = 1250 * time.Microsecond
		fastest      = 60 // times real time, for a recording that is played back
	)
	for _, unit := range []time.Duration{time.Nanosecond, time.Microsecond, time.Millisecond, time.Second} {
		length := span(step, unit)
		if length >= cmp.Or(pace/3, leastInBurst) && (pace == 0 || length <= fastest*pace) {
			return unit
		}
	}
	if named && pace > 0 {
		return guessUnit(step, 0, named)
	}
	return 0
}

// span returns a number of units, held within a year either way.
func span(count float64, unit time.Duration) time.Duration {
	const year = float64(365 * 24 * time.Hour)
	return time.Duration(math.Round(min(max(count*float64(unit), -year), year)))
}

// since returns the time from the latest stamp to one that came after a wait, and
// false if the clock has been restarted or set.
func (s *stamps) since(value float64, waited time.Duration) (time.Duration, bool) {
	const (
		secondsInDay = 86400
		steadyRun    = 16
		leeway       = 5 * time.Second
	)
	if passed := span(value-s.value, s.unit); value >= s.value {
		limit := waited + time.Hour // a burst may be a stored log
		if s.steady >= steadyRun {
			limit = waited + leeway
		}
		return passed, passed <= limit
	}
	for _, modulus := range []float64{1 << 16, 1 << 24, 1 << 31, 1 << 32, secondsInDay} {
		if passed := span(value-s.value+modulus, s.unit); passed >= 0 && passed <= waited+max(time.Second, 4*s.step) && s.value-value > modulus/2 {
			return passed, true
		}
	}
	return 0, false
}

func (c *Clock) byStamp(line Line) time.Duration {
	const jumpDoubt, mostDoubt = 8, 24
	s := c.stamps
	// A line with no stamp, or with one that has jumped, goes by its arrival.
	at := c.origin(line.Arrived)
	if waited := line.Arrived - c.arrived; c.started && waited < s.step/2 {
		at = c.last + s.step
	} else if c.started {
		at = c.last + waited
	}
	stamp, stamped := stampOf(line, s.source)
	if !stamped {
		return at
	}
	waited := line.Arrived - s.arrived
	passed, runsOn := s.since(stamp.Value, waited)
	switch own := span(stamp.Value, s.unit); {
	case !s.seen && own >= 0 && own <= latestStart && (!c.started || own > c.last) && !c.options.FromOpening:
		at = own
	case !s.seen:
		s.start = stamp.Value - float64(at/s.unit)
	case runsOn && (!line.Replugged || passed > waited/2):
		at, s.doubt = s.time+passed, max(s.doubt-1, 0)
		if waited > passed/2 {
			s.steady++
		}
	default:
		s.doubt += jumpDoubt
		if s.doubt <= mostDoubt {
			c.say(fmt.Sprintf("the stamps jump from %.15g to %.15g, as after a restart; time runs on", s.value, stamp.Value))
		} else if !s.trusted {
			c.stamps, c.samples = nil, make([]Line, sampled) // it is no clock
		}
		s.doubt = min(s.doubt, 2*mostDoubt)
	}
	s.seen, s.value, s.time, s.arrived = true, stamp.Value, at, line.Arrived
	return at
}
