package stretch

import (
	"math"
	"slices"
)

const (
	lanes    = 10 // ranges of drift, in each of which the cheapest path lives on
	horizon  = 32 // hops that are planned before any is settled
	settling = 16 // hops that are settled at a time

	paces = 5 // steps from no speeding up to the most, each with its own cost of drift

	survivorBonus = costUnit / 64 // of each path that settling keeps alive
)

// path is the end of a run of hops: its cost, its drift from the ideal place in
// the input, and its lane one hop earlier. They are packed so that the cheaper
// path is the smaller number.
type path uint64

const (
	noPath    path = math.MaxUint64
	driftBias      = 1 << 15
)

func newPath(cost, drift int) path { return path(cost)<<32 | path(drift+driftBias)<<8 }

func (p path) cost() int  { return int(p >> 32) }
func (p path) drift() int { return int(uint32(p)>>8) - driftBias }
func (p path) lane() int  { return int(uint8(p)) }

// prefix returns the start of a path that goes on from this one, which is in a lane.
func (p path) prefix(lane int) path { return p>>32<<32 | path(lane) }

func (p path) plus(cost int) path { return p + path(cost)<<32 }

// arrival says in which lane the paths of some drift compete, and completes a
// prefix with that drift and its cost.
type arrival struct {
	lane int
	end  path
}

// stage holds the paths after one hop.
type stage struct {
	paths [lanes + 1]path // the last lane takes those that have drifted too far
	shift int             // what the hop adds to the drift of a path that does not jump
}

func (s *stage) clear() {
	for i := range s.paths {
		s.paths[i] = noPath
	}
}

func (s *stage) offer(prefix path, at arrival) {
	s.paths[at.lane] = min(s.paths[at.lane], prefix+at.end)
}

// planner is a Viterbi search for the cheapest splices that keep the output
// near its ideal place in the input. Positions are in samples of the guide.
type planner struct {
	jumpFinder *jumpFinder
	maxDrift   int
	slow       []arrival        // by drift, from twice -maxDrift up
	fast       [paces][]arrival // the same, for speeding up

	stages []stage // the first is settled
	jumps  []int
}

func newPlanner(s *jumpFinder) *planner {
	p := &planner{jumpFinder: s, maxDrift: s.longest() + s.block/4, stages: make([]stage, 1, horizon+1)}
	p.slow = p.arrivals(slowDriftCost)
	for i := range p.fast {
		p.fast[i] = p.arrivals(fastDriftCost * float64(i+2) / (paces + 1))
	}
	p.stages[0].clear()
	p.stages[0].paths[0] = newPath(0, 0)
	return p
}

func (p *planner) arrivals(driftCost float64) (arrivals []arrival) {
	const unit = 0.010 / blockSeconds // of drift, in blocks
	for drift := -2 * p.maxDrift; drift <= 2*p.maxDrift; drift++ {
		units, lane := float64(drift)/(unit*float64(p.jumpFinder.block)), lanes
		if share := float64(drift) / float64(p.maxDrift); math.Abs(share) <= 1 {
			// The lanes are narrowest around no drift, where the good paths crowd.
			lane = min(int(lanes*(1+share*(2-math.Abs(share)))/2), lanes-1)
		}
		arrivals = append(arrivals, arrival{lane, newPath(int(driftCost*costUnit*units*units), drift)})
	}
	return arrivals
}

func (p *planner) planned() int { return len(p.stages) - 1 }

// extend plans one more hop, whose ideal start is given. Paths jump only
// against the shift. One always survives: no jump is longer than maxDrift, and
// the last band's is longer than any shift, which is a block and a quarter at most.
func (p *planner) extend(ideal int64, shift int) {
	p.stages = append(p.stages, stage{shift: shift})
	before, after := &p.stages[len(p.stages)-2], &p.stages[len(p.stages)-1]
	after.clear()
	here, arrivals := place{way: back}, p.slow
	if shift < 0 {
		here.way, arrivals = forward, p.fast[min((-shift*paces-1)/p.jumpFinder.block, paces-1)]
	}
	var jumps *[bands]jump
	block, beyond := int64(p.jumpFinder.block), int64(math.MinInt64)
	for from, old := range before.paths[:lanes] {
		if old == noPath {
			continue
		}
		drift, prefix := old.drift()+shift, old.prefix(from)
		after.offer(prefix, arrivals[drift+2*p.maxDrift])
		if shift == 0 {
			continue
		}
		// Lanes come in the order of their drift, and neighbours share a block.
		position := ideal + int64(drift)
		if position+block/2 >= beyond {
			here.block = (position + block/2) / block
			jumps, beyond = p.jumpFinder.jumps(here), (here.block+1)*block
		}
		for _, j := range jumps {
			if position+int64(j.by) >= 0 {
				after.offer(prefix.plus(j.cost), arrivals[drift+j.by+2*p.maxDrift])
			}
		}
	}
}

// settle returns the jumps, 0 for none, before the first hops of the best path,
// and drops every path that began otherwise.
func (p *planner) settle(hops int) []int {
	ends := p.stages[p.planned()].paths[:lanes]
	var roots, survivors [lanes]int // each path's lane after those hops, and the paths from each lane
	for i, end := range ends {
		if end != noPath {
			roots[i] = p.laneAt(hops, i)
			survivors[roots[i]]++
		}
	}
	// A start that leaves few paths may leave none that can spare the next onset.
	best, least := 0, math.MaxInt
	for i, end := range ends {
		if cost := end.cost() - survivors[roots[i]]*survivorBonus; end != noPath && cost < least {
			best, least = i, cost
		}
	}
	p.jumps = append(p.jumps[:0], make([]int, hops)...)
	for i, lane := hops, roots[best]; i > 0; i-- {
		now := p.stages[i].paths[lane]
		lane = now.lane()
		p.jumps[i-1] = now.drift() - p.stages[i].shift - p.stages[i-1].paths[lane].drift()
	}
	cheapest := slices.Min(ends).cost() // comes off them all, so that the sums stay small
	for i, end := range ends {
		if end != noPath && roots[i] == roots[best] {
			ends[i] = end.plus(-cheapest)
		} else {
			ends[i] = noPath
		}
	}
	p.stages = p.stages[:copy(p.stages, p.stages[hops:])]
	return p.jumps
}

// laneAt follows the path that ends in a lane back to an earlier stage.
func (p *planner) laneAt(stage, lane int) int {
	for at := p.planned(); at > stage; at-- {
		lane = p.stages[at].paths[lane].lane()
	}
	return lane
}
