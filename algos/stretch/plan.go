package stretch

import "math"

const (
	lanes    = 16 // ranges of drift, in each of which the cheapest path lives on
	horizon  = 32 // hops that are planned before any is settled
	settling = 16 // hops that are settled at a time
)

// path is the end of a run of hops: its cost, its drift from the ideal place in
// the input, and its lane one hop earlier. They are packed so that the cheaper
// path is the smaller number.
type path uint64

const (
	noPath    path = math.MaxUint64
	driftBias      = 1 << 15
)

func newPath(cost, drift, lane int) path { return path(cost<<32 | (drift+driftBias)<<8 | lane) }

func (p path) cost() int  { return int(p >> 32) }
func (p path) drift() int { return int(uint32(p)>>8) - driftBias }
func (p path) lane() int  { return int(p % lanes) }

// stage holds the paths after one hop.
type stage struct {
	paths [lanes]path
	shift int // what the hop adds to the drift of a path that does not jump
}

// planner is a Viterbi search for the cheapest splices that keep the output
// near its ideal place in the input. Positions are in samples of the guide.
type planner struct {
	survey   *survey
	maxDrift int
	byDrift  []lane // from -maxDrift up

	stages []stage // the first is settled
	jumps  []int
}

// lane says where paths of some drift compete, and what a hop costs them.
type lane struct{ index, cost int32 }

func newPlanner(s *survey) *planner {
	p := &planner{survey: s, maxDrift: s.longest() + s.block/4, stages: make([]stage, 1, horizon+1)}
	for drift := -p.maxDrift; drift <= p.maxDrift; drift++ {
		share := float64(drift) / float64(p.maxDrift)
		p.byDrift = append(p.byDrift, lane{
			int32((drift + p.maxDrift) * lanes / (2*p.maxDrift + 1)),
			int32(driftCost * costUnit * share * share),
		})
	}
	p.stages[0].clear()
	p.stages[0].paths[0] = newPath(0, 0, 0)
	return p
}

func (s *stage) clear() {
	for i := range s.paths {
		s.paths[i] = noPath
	}
}

func (p *planner) planned() int { return len(p.stages) - 1 }

// extend plans one more hop, whose ideal start is given. Paths jump only
// against the shift. One always survives: no jump is longer than maxDrift, and
// the last band's is longer than any shift, which is a block and a quarter at most.
func (p *planner) extend(ideal int64, shift int) {
	p.stages = append(p.stages, stage{shift: shift})
	before, after := &p.stages[len(p.stages)-2], &p.stages[len(p.stages)-1]
	after.clear()
	way := forward
	if shift > 0 {
		way = back
	}
	byDrift, maxDrift, block := p.byDrift, p.maxDrift, int64(p.survey.block)
	offer := func(cost, drift, from int) {
		if i := uint(drift + maxDrift); i < uint(len(byDrift)) {
			to := &after.paths[byDrift[i].index&(lanes-1)]
			*to = min(*to, newPath(cost+int(byDrift[i].cost), drift, from))
		}
	}
	for from, old := range &before.paths {
		if old == noPath {
			continue
		}
		drift := old.drift() + shift
		offer(old.cost(), drift, from)
		if shift == 0 {
			continue
		}
		position := ideal + int64(drift)
		for _, j := range p.survey.jumps(place{(position + block/2) / block, way}) {
			if position+int64(j.by) >= 0 {
				offer(old.cost()+j.cost, drift+j.by, from)
			}
		}
	}
}

// settle returns the jumps, 0 for none, before the first hops of the cheapest
// path, and drops every path that began otherwise.
func (p *planner) settle(hops int) []int {
	last := &p.stages[p.planned()]
	lane := 0
	for i, candidate := range last.paths {
		if candidate < last.paths[lane] {
			lane = i
		}
	}
	cheapest := last.paths[lane].cost()
	p.jumps = append(p.jumps[:0], make([]int, hops)...)
	var root int
	for i := p.planned(); i > 0; i-- {
		if i == hops {
			root = lane
		}
		now := p.stages[i].paths[lane]
		if lane = now.lane(); i <= hops {
			p.jumps[i-1] = now.drift() - p.stages[i].shift - p.stages[i-1].paths[lane].drift()
		}
	}
	p.stages = p.stages[:copy(p.stages, p.stages[hops:])]
	p.prune(root, cheapest)
	return p.jumps
}

// prune keeps the paths that pass through a lane of the first stage, and takes
// a cost off them so that the sums stay small.
func (p *planner) prune(root, cost int) {
	last := &p.stages[p.planned()]
	for i, end := range last.paths {
		if end == noPath {
			continue
		}
		lane := i
		for at := p.planned(); at > 0; at-- {
			lane = p.stages[at].paths[lane].lane()
		}
		last.paths[i] = noPath
		if lane == root {
			last.paths[i] = newPath(end.cost()-cost, end.drift(), end.lane())
		}
	}
}
