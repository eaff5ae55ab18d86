package area

const (
	voteSeconds = 0.02
	// voteMemory is what a vote is worth one window later.
	voteMemory = 0.995
	// undecided weighs just enough to break a tie, the same way for inverted input.
	undecided = 1.0 / 1024
)

// polarityVote makes the paper's polarity decision in one short window after another,
// and adds up the outcomes: the largest lobe is glottal if it is wider than both
// neighbours, and if it is narrower than both, they are.
type polarityVote struct {
	before, middle lobe
	largest        [3]float64 // areas, in this window and the two before
	vote           float64    // of this window's largest lobe
	windowEnd      float64    // when this window ends
	tally          float64

	// sustained is the area that three windows in a row reached. A lone thump
	// leaves it alone, so it neither outvotes the voice nor raises the floor.
	sustained float64
}

func (p *polarityVote) add(after lobe) {
	if m := p.middle; m.area > p.largest[0] {
		p.largest[0], p.vote = m.area, float64(m.side)
		switch {
		case m.width < min(p.before.width, after.width):
			p.vote = -p.vote
		case m.width < max(p.before.width, after.width):
			p.vote *= undecided
		}
	}
	p.before, p.middle = p.middle, after
	if after.end >= p.windowEnd {
		p.sustained = min(p.largest[0], p.largest[1], p.largest[2])
		p.tally = voteMemory*p.tally + p.vote*p.sustained
		p.largest = [...]float64{0, p.largest[0], p.largest[1]}
		p.windowEnd = after.end + voteSeconds
	}
}

func (p *polarityVote) side() polarity {
	// Until a vote has weight, the latest one decides.
	if p.tally < 0 || p.tally == 0 && p.vote < 0 {
		return negative
	}
	return positive
}
