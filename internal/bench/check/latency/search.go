package latency

import (
	"math"
	"slices"
	"sort"

	"lab7720/algos/pitch"
	"lab7720/hw"
)

const (
	// Longest is the most latency that is looked for, either way, in seconds.
	Longest = 1.0
	// longestLead is how long a target that prints only when it has a pitch may have
	// been silent before its first reading, at which its time begins.
	longestLead = 5.0
	coarseStep  = 0.008
	fineStep    = 0.001
	// mostPoints bounds the work on a long standard.
	mostPoints = 4096
	// gross is the difference in log pitch beyond which one error is as bad as another.
	gross = 0.2
	// leastVoiced is the number of the standard's points that a match must rest on.
	leastVoiced = 8
	// follows is the most errors, for each voiced point, of a track that follows the standard.
	follows = 0.6
)

// Latency is how late a target's pitch is, in seconds.
type Latency struct {
	Seconds float64
	Jitter  float64 // its standard deviation
	Given   bool    // by the user
	// Unknown means that the pitch follows the standard at no latency, so none is allowed for.
	Unknown bool
}

// point is a reading as a logarithm; unvoiced is 0.
type point struct{ time, log float64 }

func points(frames []pitch.Frame, stride int) (all []point) {
	for i := 0; i < len(frames); i += stride {
		p := point{time: frames[i].Time}
		if frames[i].Hz > 1 {
			p.log = math.Log(frames[i].Hz)
		}
		all = append(all, p)
	}
	return all
}

// search holds a track and a standard ready for many comparisons.
type search struct {
	Track
	period         float64
	printsUnvoiced bool
	target         []point // each at the time until which it is the nearest
	standard       []point
	voiced         int // of those
}

func newSearch(t Track, standard []pitch.Frame) *search {
	s := &search{t, t.Period(), t.printsUnvoiced(), points(t.estimates(), 1), points(standard, len(standard)/mostPoints+1), 0}
	for i := range len(s.target) - 1 {
		s.target[i].time = (s.target[i].time + s.target[i+1].time) / 2
	}
	s.target[len(s.target)-1].time = math.Inf(1)
	_, s.voiced = s.errors(s.standard, 0)
	return s
}

// errors compares some of the standard with a target that is late. A gross or
// voicing error counts 1.
func (s *search) errors(standard []point, late float64) (sum float64, voiced int) {
	after, until := s.unanswered(late, s.period, s.printsUnvoiced)
	next := sort.Search(len(s.target), func(i int) bool { return s.target[i].time >= standard[0].time+late })
	for _, p := range standard {
		if p.time > after && p.time <= until {
			continue
		}
		for s.target[next].time < p.time+late {
			next++
		}
		sum += min(math.Abs(s.target[next].log-p.log), gross)
		if p.log > 0 {
			voiced++
		}
	}
	return sum / gross, voiced
}

// cost returns the errors for each voiced point. A shift that pushes most of the
// speech out of the run would excuse a mute target, and costs infinitely much.
func (s *search) cost(late float64) float64 {
	sum, voiced := s.errors(s.standard, late)
	if voiced < leastVoiced || 2*voiced < s.voiced {
		return math.Inf(1)
	}
	return sum / float64(voiced)
}

// Follows reports whether the track follows a standard, some seconds late.
func (t Track) Follows(standard []pitch.Frame, late float64) bool {
	return len(t.Readings) > 0 && len(standard) > 0 && newSearch(t, standard).cost(late) <= follows
}

// best returns the shift with the least cost. Of a run of equals it takes the middle.
func best(shifts []float64, cost func(late float64) float64) (late, least float64, costs []float64) {
	const equal = 1e-9
	for _, shift := range shifts {
		costs = append(costs, cost(shift))
	}
	first := 0
	for i := range costs {
		if costs[i] < costs[first]-equal {
			first = i
		}
	}
	last := first
	for last+1 < len(costs) && costs[last+1] <= costs[first]+equal {
		last++
	}
	return shifts[(first+last)/2], costs[first], costs
}

// steps returns the multiples of a step in a range.
func steps(from, to, step float64) (all []float64) {
	for i := math.Ceil(from/step - 1e-6); i <= math.Floor(to/step+1e-6); i++ {
		all = append(all, i*step)
	}
	return all
}

// Find returns the latency of a timed track. It counts only if the pitch then
// follows the standard, and far better than at most other shifts, so that chance
// cannot improve a wrong detector's score.
func (t Track) Find(standard []pitch.Frame) Latency {
	const (
		standsOut, helps = 0.6, 0.95
		// perSecond settles a choice between repeats of the same pattern for the nearest.
		perSecond = 0.02
	)
	if len(t.Readings) == 0 || len(standard) == 0 {
		return Latency{Unknown: true}
	}
	s := newSearch(t, standard)
	cost := func(late float64) float64 { return s.cost(late) + perSecond*math.Floor(math.Abs(late)*10)/10 }
	earliest, first := -Longest, t.Readings[0]
	if first.Hz > 0 {
		earliest = -longestLead
	}
	late, least, costs := best(steps(earliest, Longest+min(first.Time, Longest), coarseStep), cost)
	costs = slices.DeleteFunc(costs, func(cost float64) bool { return math.IsInf(cost, 0) })
	slices.Sort(costs)
	if len(costs) == 0 || least > follows {
		return Latency{Unknown: true}
	}
	fine := steps(late-2*coarseStep, late+2*coarseStep, fineStep)
	if frame := hw.FrameDuration.Seconds(); t.keepsTo(frame) { // it can be late only by whole frames
		fine = steps(late-frame, late+frame, frame)
	}
	late, least, _ = best(fine, cost)
	if least > standsOut*costs[len(costs)/2] {
		return Latency{Unknown: true}
	} else if least >= helps*cost(0) {
		late = 0
	}
	return Latency{Seconds: float64(int(math.Round(late*1000))) / 1000, Jitter: s.jitter(late)}
}

// keepsTo reports whether every reading is at a multiple of a step.
func (t Track) keepsTo(step float64) bool {
	return !slices.ContainsFunc(t.Readings, func(f pitch.Frame) bool { return math.Abs(math.Remainder(f.Time, step)) > 1e-6 })
}

// Jitter returns the standard deviation of a timed track's latency about a known one.
func (t Track) Jitter(standard []pitch.Frame, late float64) float64 {
	if len(t.Readings) == 0 || len(standard) == 0 {
		return 0
	}
	return newSearch(t, standard).jitter(late)
}

// jitter adds two spreads: of the latency from one voiced stretch to the next, and
// of single readings about their usual pace.
func (s *search) jitter(late float64) float64 {
	const reach, margin, shortest = 0.1, 2, 4
	var stretches, paces []float64
	for start := 0; start < len(s.standard); start++ {
		end := start
		for end < len(s.standard) && s.standard[end].log > 0 {
			end++
		}
		stretch := s.standard[max(start-margin, 0):min(end+margin, len(s.standard))]
		if _, voiced := s.errors(stretch, late+reach); end-start >= shortest && voiced >= end-start {
			own, least, _ := best(steps(late-reach, late+reach, 2*fineStep), func(late float64) float64 {
				sum, _ := s.errors(stretch, late)
				return sum
			})
			if least < float64(voiced)/2 {
				stretches = append(stretches, own)
			}
		}
		start = end
	}
	for i := 1; i < len(s.Readings); i++ {
		if step := s.Readings[i].Time - s.Readings[i-1].Time; step < 1.75*s.period {
			paces = append(paces, step)
		}
	}
	return math.Sqrt(variance(stretches) + variance(paces)/2) // a step holds two readings' errors
}

func variance(values []float64) float64 {
	var sum, squares float64
	for _, value := range values {
		sum, squares = sum+value, squares+value*value
	}
	count := float64(max(len(values), 1))
	return max(squares/count-sum*sum/(count*count), 0)
}
