package area

import (
	"math"
	"slices"
)

// The paper's shares of the last accepted area.
const (
	ignoredBelow = 0.25
	acceptedFrom = 0.5
)

const (
	// ringingBelow is the share under which a lobe between two larger ones is
	// only the first formant's ringing, which often stays above a half.
	ringingBelow = 0.92
	// periodTolerance is how near to the last period a lobe under a half must fall.
	periodTolerance = 0.1
)

// A period is judged with its neighbours on both sides. Most of them must agree:
// closely where the sound is faint, and roughly elsewhere.
const (
	neighbours     = 2
	closeAgreement = 0.05
	roughAgreement = 0.15
)

// mark is a lobe that starts a period.
type mark struct {
	time, area float64
	period     float64 // since the mark before; 0 for the first after a pause
}

// chain follows the pitch marks on one side of zero.
type chain struct {
	shortest, longest float64 // periods
	plain             bool    // the paper's rule alone

	waiting []lobe // those after the last mark
	marks   []mark
	running bool // the last mark may have a successor
}

// advance accepts every mark whose competitors have all ended by now. Where a mark
// has no successor, the chain starts again from the next lobe.
func (c *chain) advance(now float64) {
	for {
		if !c.running {
			if len(c.waiting) == 0 {
				return
			}
			c.accept(0, 0)
		}
		last := c.marks[len(c.marks)-1]
		if now < last.time+c.longest {
			return
		}
		if next := c.successor(last); next >= 0 {
			c.accept(next, c.waiting[next].end-last.time)
		} else {
			c.running = false
		}
	}
}

func (c *chain) accept(index int, period float64) {
	l := c.waiting[index]
	c.marks = append(c.marks, mark{time: l.end, area: l.area, period: period})
	c.waiting = c.waiting[:copy(c.waiting, c.waiting[index+1:])]
	c.running = true
}

// successor returns the index of the lobe that starts the next period, or -1.
func (c *chain) successor(last mark) int {
	candidates := c.waiting
	var largest float64
	for i, l := range candidates {
		if l.end > last.time+c.longest {
			candidates = candidates[:i]
			break
		}
		largest = max(largest, l.area)
	}
	if c.plain { // the quarter is then implied
		return slices.IndexFunc(candidates, func(l lobe) bool { return l.area >= acceptedFrom*last.area })
	}
	needed := max(acceptedFrom*last.area, ringingBelow*min(last.area, largest))
	fading := -1
	for i, l := range candidates {
		if l.area >= needed {
			return i
		}
		if l.area >= ignoredBelow*last.area && math.Abs(l.end-last.time-last.period) < periodTolerance*last.period {
			fading = i
		}
	}
	return fading
}

// seek returns the index of the first mark from an instant on, and forgets the
// marks that no later instant needs.
func (c *chain) seek(time float64) int {
	index := 0
	for index < len(c.marks) && c.marks[index].time < time {
		index++
	}
	stale := max(0, index-neighbours-1)
	c.marks = c.marks[:copy(c.marks, c.marks[stale:])]
	return index - stale
}

// smoothed returns the period that ends at a mark, averaged with those of its
// neighbours that agree with their median, or 0 if it is not voiced.
func (c *chain) smoothed(index int, levels levels) float64 {
	if index >= len(c.marks) || c.marks[index].area < levels.floor() {
		return 0
	}
	if c.plain {
		if period := c.marks[index].period; period >= c.shortest {
			return period
		}
		return 0
	}
	var periods [2*neighbours + 1]float64
	for i, m := range c.marks[max(0, index-neighbours):min(len(c.marks), index+neighbours+1)] {
		periods[i] = m.period
	}
	slices.Sort(periods[:])
	median := periods[neighbours]
	tolerance := roughAgreement * median
	if c.marks[index].area < levels.faint() {
		tolerance = closeAgreement * median
	}
	var agreeing, sum float64
	for _, period := range periods {
		if math.Abs(period-median) <= tolerance {
			agreeing, sum = agreeing+1, sum+period
		}
	}
	if agreeing <= neighbours || sum < agreeing*c.shortest {
		return 0
	}
	return sum / agreeing
}

// regular reports whether the period that ends at a mark is voiced and needed no correction.
func (c *chain) regular(index int, levels levels) bool {
	smoothed := c.smoothed(index, levels)
	return smoothed > 0 && math.Abs(c.marks[index].period-smoothed) <= roughAgreement*smoothed
}
