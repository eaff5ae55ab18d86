package area

const (
	ballotSeconds = 0.02
	// voteMemory is what a vote is worth one ballot later.
	voteMemory = 0.995
	// undecided weighs just enough to break a tie, the same way for inverted input.
	undecided = 1.0 / 1024
)

// poll makes the paper's polarity decision in one short ballot after another,
// and adds up the outcomes: the largest lobe is glottal if it is wider than both
// neighbours, and if it is narrower than both, they are.
type poll struct {
	before, middle lobe
	largest        [3]float64 // areas, in this ballot and the two before
	vote           float64    // of this ballot's largest lobe
	closes         float64    // when this ballot does
	tally          float64

	// sustained is the area that three ballots in a row reached. A lone thump
	// leaves it alone, so it neither outvotes the voice nor raises the floor.
	sustained float64
}

func (p *poll) add(after lobe) {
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
	if after.end >= p.closes {
		p.sustained = min(p.largest[0], p.largest[1], p.largest[2])
		p.tally = voteMemory*p.tally + p.vote*p.sustained
		p.largest = [...]float64{0, p.largest[0], p.largest[1]}
		p.closes = after.end + ballotSeconds
	}
}

func (p *poll) winner() polarity {
	// Until a vote has weight, the latest one decides.
	if p.tally < 0 || p.tally == 0 && p.vote < 0 {
		return negative
	}
	return positive
}
