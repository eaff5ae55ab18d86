package live

import (
	"strconv"
	"time"

	"lab7720/hw"
)

// Speed is a power of two times real time. The zero value is real time.
type Speed int

// The ends of the scale.
const (
	Slowest Speed = -5
	FlatOut Speed = 5
)

// Shift returns the speed some steps faster, or slower if steps is negative.
func (s Speed) Shift(steps int) Speed { return min(max(s+Speed(steps), Slowest), FlatOut) }

func (s Speed) String() string {
	switch {
	case s == FlatOut:
		return "flat out"
	case s < 0:
		return "1/" + strconv.Itoa(1<<-s) + "x"
	}
	return strconv.Itoa(1<<s) + "x"
}

// interval returns the time to allow for each frame.
func (s Speed) interval(timing hw.Timing) time.Duration {
	switch {
	case s == FlatOut:
		return 0
	case s < 0:
		return timing.FrameDuration() << -s
	}
	return timing.FrameDuration() >> s
}
