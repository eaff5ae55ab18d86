package stretch

import (
	"math"

	"lab7720/internal/dsp/vec"
)

const (
	blockSeconds = 0.006 // a hop
	windowBlocks = 3     // compared at each end of a jump
	bands        = 4     // ranges of lag, each of which offers its best jump
	emphasis     = 0.1   // of the guide's treble
	remembered   = 32    // blocks in the caches: more than the planner's paths span
)

// bandEdges are in seconds. The short bands are narrow, so that a high voice can
// jump by a single period and keep time.
var bandEdges = [bands + 1]float64{0.0025, 0.007, 0.0115, 0.0175, 0.0265}

// direction is the sign of a jump through the input.
type direction int

const (
	back    direction = -1
	forward direction = 1
)

// jump is a splice that could be made.
type jump struct {
	by   int // samples of the guide
	cost int // how much it would be heard, in costUnit
}

// place names a block of the guide, and the way to jump from it.
type place struct {
	block int64
	way   direction
}

// jumpFinder finds the best jumps from each block of the input. It works on a
// guide: the input at about 4 kHz, with the bass turned down a little.
type jumpFinder struct {
	decimator
	block int            // guide samples
	edges [bands + 1]int // bandEdges, as lags

	guide    tape
	energies tape // of the window that starts at each sample
	pauses   tape // for each block, the energy below which a window is a pause
	peak     loudest
	onsets   onsets

	products [remembered]struct {
		place
		byLag []float32
	}
	offers [remembered]struct {
		place
		jumps [bands]jump
	}
	sum, scratch []float32
	left, right  planes
}

func newJumpFinder(c Config) *jumpFinder {
	s := &jumpFinder{decimator: newDecimator(c.Rate), guide: newTape(c.Channels), energies: newTape(1), pauses: newTape(1),
		left: make(planes, c.Channels), right: make(planes, c.Channels)}
	samples := func(seconds float64) int { return int(math.Round(seconds * float64(c.Rate) / float64(s.factor))) }
	s.block = samples(blockSeconds)
	for i, edge := range bandEdges {
		s.edges[i] = samples(edge)
	}
	// Windows and jumps near the start reach into silence before it.
	s.pauses.start = -int64(s.reach()/s.block + 1)
	s.guide.start, s.energies.start = s.pauses.start*int64(s.block), s.pauses.start*int64(s.block)
	s.guide.record(make([]float32, -int(s.guide.start)*c.Channels))
	s.onsets = onsets{stride: s.block * s.factor, strengths: newTape(1)}
	s.onsets.strengths.start = s.pauses.start
	s.onsets.strengths.record(make([]float32, -s.pauses.start))
	return s
}

func (s *jumpFinder) longest() int { return s.edges[bands] - 1 }

func (s *jumpFinder) lags() int { return s.edges[bands] - s.edges[0] }

// reach returns how far from a position its jumps may look, in the guide.
func (s *jumpFinder) reach() int { return s.longest() + (windowBlocks+2)*s.block }

// analyse extends the guide by as many whole blocks as the input allows.
func (s *jumpFinder) analyse(in *tape) {
	from := s.guide.end() * int64(s.factor)
	count := (s.length(int(in.end()-from)) - 1) / s.block * s.block
	if count <= 0 {
		return
	}
	for c := range in.channels {
		s.decimate(resize(&s.scratch, count+1), in.piece(c, from, int(in.end()-from)))
		vec.Correlate(extend(&s.guide.channels[c], count), []float32{-emphasis, 1}, s.scratch)
	}
	window := windowBlocks * s.block
	for s.energies.end()+int64(window+s.block) <= s.guide.end() {
		along := s.guide.view(s.left, s.energies.end(), s.guide.end())
		energies := extend(&s.energies.channels[0], s.block)
		slidingEnergies(energies, along, window)
		s.pauses.channels[0] = append(s.pauses.channels[0], s.peak.pause(energies[0]))
	}
	for s.onsets.strengths.end()*int64(s.block) < s.guide.end()-int64(s.block) {
		s.onsets.analyse(in, s.onsets.strengths.end()*int64(s.onsets.stride))
	}
}

// covers reports whether the jumps from a position of the guide can be found yet.
func (s *jumpFinder) covers(position int64) bool {
	return position+int64(s.longest()+2*s.block) <= s.energies.end()
}

// forget drops what only jumps from before a position of the guide need.
func (s *jumpFinder) forget(position int64) {
	position -= int64(s.reach())
	s.guide.forget(position)
	s.energies.forget(position)
	s.pauses.forget(position/int64(s.block) - 1)
	s.onsets.strengths.forget(position/int64(s.block) - 1)
}

// lowestLag returns the first of the lags that are tried in a direction.
func (s *jumpFinder) lowestLag(way direction) int {
	if way == back {
		return -s.longest()
	}
	return s.edges[0]
}

// correlation returns one block's products with the guide at every lag.
func (s *jumpFinder) correlation(p place) []float32 {
	slot := &s.products[p.block&(remembered-1)]
	if slot.place != p {
		lags, start := s.lags(), p.block*int64(s.block)
		first := start + int64(s.lowestLag(p.way))
		slot.place = p
		correlate(resize(&slot.byLag, lags), s.guide.view(s.left, start, start+int64(s.block)),
			s.guide.view(s.right, first, first+int64(s.block+lags-1)), &s.scratch)
	}
	return slot.byLag
}

// jumps returns the best jump of each band, for a fade that starts with a block.
func (s *jumpFinder) jumps(p place) *[bands]jump {
	slot := &s.offers[p.block&(remembered-1)]
	if slot.place != p {
		slot.place, slot.jumps = p, s.findJumps(p)
	}
	return &slot.jumps
}

func (s *jumpFinder) findJumps(p place) (jumps [bands]jump) {
	first, lowest := p.block-1, s.lowestLag(p.way)
	products := resize(&s.sum, s.lags())
	vec.Add(products, s.correlation(place{first, p.way}), s.correlation(p))
	vec.Add(products, products, s.correlation(place{p.block + 1, p.way}))
	start := first * int64(s.block)
	here, energies := s.energies.piece(0, start, 1)[0], s.energies.piece(0, start+int64(lowest), len(products))
	pause := s.pauses.piece(0, p.block+1, 1)[0]

	var lags [bands]int
	var periodicity float32
	for band := range lags {
		from, to := s.edges[band]-s.edges[0], s.edges[band+1]-s.edges[0]
		if p.way == back {
			from, to = len(products)-to, len(products)-from
		}
		lag := from + vec.Peak(products[from:to], energies[from:to], here)
		lags[band], periodicity = lag, max(periodicity, 2*products[lag]/(here+energies[lag]))
	}
	leaves := p.block
	if p.way == back { // what fades out is heard again
		leaves += fadeBlocks - 1
	}
	for band, lag := range lags {
		by := lowest + lag
		onset := s.onsets.between(leaves, p.block+int64((by+int(p.way)*(s.block-1))/s.block))
		jumps[band] = jump{by, joint{products[lag], here, energies[lag], pause, periodicity, onset}.cost()}
	}
	return jumps
}
