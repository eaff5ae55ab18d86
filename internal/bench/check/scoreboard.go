package check

import (
	"math"
	"slices"
	"time"

	"lab7720/algos/pitch"
	"lab7720/hw"
	"lab7720/internal/bench/check/latency"
	"lab7720/internal/bench/check/score"
)

// Scoreboard scores the target and each detector against a standard, row by row.
type Scoreboard struct {
	Target    score.Score // frame for frame; Result allows for its latency
	Detectors []score.Score

	timing hw.Timing
	given  *time.Duration
	window latency.Window
	doubt  Doubt

	rows   int64
	recent [2*maxDelay + 1]logPitches
	costs  [2*maxDelay + 1]float64 // by delay, from -maxDelay
}

// logPitches holds logarithms of pitch; unvoiced is 0.
type logPitches struct{ target, standard float64 }

// NewScoreboard returns an empty one for some number of detectors. given is the
// target's latency, or nil if that is to be found.
func NewScoreboard(detectors int, target hw.Info, given *time.Duration) Scoreboard {
	s := Scoreboard{Detectors: make([]score.Score, detectors), timing: target.Timing.OrBoard(), given: given}
	s.window.Timed = target.Timed
	return s
}

// Clone returns a copy that can go on by itself.
func (s *Scoreboard) Clone() Scoreboard {
	clone := *s
	clone.Detectors, clone.window = slices.Clone(s.Detectors), s.window.Clone()
	return clone
}

// Add scores one frame, in Hz. detected is nil if the detectors did not hear it.
// closest is the best match for the target that there can be, by which its delay is found.
func (s *Scoreboard) Add(seconds, standard, target, closest float64, detected []float64) {
	s.Target.Add(standard, target)
	s.slide(logPitches{math.Log(max(target, 1)), math.Log(max(closest, 1))})
	s.AddReading(seconds, target)
	s.AddStandard(seconds, standard, detected)
}

// AddReading is the target's half of Add, for one that keeps its own time.
func (s *Scoreboard) AddReading(seconds, hz float64) {
	s.window.AddReading(pitch.Frame{Time: seconds, Hz: hz})
}

// AddStandard is the other half.
func (s *Scoreboard) AddStandard(seconds, standard float64, detected []float64) {
	for column, hz := range detected {
		s.Detectors[column].Add(standard, hz)
	}
	s.window.AddStandard(pitch.Frame{Time: seconds, Hz: standard}, s.Finder(0))
}

// Finder returns the way to this target's latency. exact is the delay in frames
// under which it equals its reference, if there is one.
func (s *Scoreboard) Finder(exact int) latency.Finder {
	return func(track latency.Track, standard []pitch.Frame) (found latency.Latency) {
		switch {
		case s.given != nil:
			found = latency.Latency{Seconds: s.given.Seconds(), Given: true}
		case exact != 0:
			found.Seconds = s.timing.Seconds(int64(exact))
		case track.Timed:
			return track.Find(standard)
		default:
			if late := s.timing.Seconds(int64(s.delay())); late != 0 && track.Follows(standard, late) {
				found.Seconds = late
			}
		}
		if track.Timed { // results that are numbered by frame have none
			found.Jitter = track.Jitter(standard, found.Seconds)
		}
		return found
	}
}

// Result returns the target's score with its latency allowed for. open means that
// the run goes on, or was cut short.
func (s *Scoreboard) Result(open bool, exact int) (score.Score, latency.Latency) {
	shifted, found := s.window.Result(open, s.Finder(exact))
	if found.Seconds == 0 && !s.window.Timed {
		return s.Target, found
	}
	return shifted, found
}

// slide compares the newest row with the recent ones, both ways round.
func (s *Scoreboard) slide(now logPitches) {
	const gross = 0.2 // beyond this, one error is as bad as another
	size := int64(len(s.recent))
	s.recent[s.rows%size] = now
	cost := func(late, early logPitches) float64 { return min(math.Abs(late.target-early.standard), gross) }
	s.costs[maxDelay] += cost(now, now)
	for delay := int64(1); delay <= min(maxDelay, s.rows); delay++ {
		then := s.recent[(s.rows-delay)%size]
		s.costs[maxDelay+delay] += cost(now, then)
		s.costs[maxDelay-delay] += cost(then, now)
	}
	s.rows++
}

// delay returns the number of frames by which the target is late, if shifting it
// so far clearly helps.
func (s *Scoreboard) delay() (frames int) {
	const clearly = 0.6
	mean := func(delay int) float64 { return s.costs[maxDelay+delay] / float64(s.rows-int64(max(delay, -delay))) }
	best := clearly * mean(0)
	for distance := 1; distance <= int(min(maxDelay, s.rows/3)); distance++ {
		for _, delay := range [...]int{distance, -distance} {
			if mean(delay) < best {
				frames, best = delay, mean(delay)
			}
		}
	}
	return frames
}
