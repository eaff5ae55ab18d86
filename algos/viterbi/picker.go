package viterbi

import (
	"encoding/binary"
	"math"
	"math/bits"

	"lab7720/algos/pitch"
	"lab7720/internal/dsp/vec"
)

const maxCandidates = 5

// A candidate costs minus its strength, plus these.
const (
	// Every multiple of a period correlates too, so longer lags pay by the octave,
	// and pay again unless they beat the shorter ones by a margin.
	octaveCost = 0.12
	echoCost   = 3
	echoMargin = 0.06
	// Near 1, a small gain in strength is strong evidence, down to this floor.
	roughCost  = 0.02
	roughFloor = 0.01
)

// A formant's ringing makes a tall peak at a short lag, but unlike a high voice
// it fades. Such a peak loses a share of what it has faded by fadeLag.
const (
	fadeLag   = 64
	fadeShare = 0.75
)

// candidate is a period that a frame may have.
type candidate struct {
	lag    float32 // in samples; 0 if the frame has no peak
	octave float32 // log2 of the lag
	height float32 // of the correlation's peak
	cost   float32 // its own, and then that of the best path to it
	from   int32   // the candidate before it on that path
}

// noPeak stands in where a frame has no candidate.
var noPeak = candidate{octave: 6}

// column holds a frame's candidates, at least one.
type column struct {
	slots [maxCandidates]candidate
	count int
}

func (c *column) candidates() []candidate { return c.slots[:c.count] }

// offer keeps the cheapest candidates, in order.
func (c *column) offer(offered candidate) {
	if c.count < maxCandidates {
		c.count++
	} else if offered.cost >= c.slots[maxCandidates-1].cost {
		return
	}
	at := c.count - 1
	for ; at > 0 && offered.cost < c.slots[at-1].cost; at-- {
		c.slots[at] = c.slots[at-1]
	}
	c.slots[at] = offered
}

// picker turns the peaks of a correlation into candidates.
type picker struct {
	shortest, longest int    // lags
	marks             []byte // a bit for each lag, in whole words
}

func newPicker(config pitch.Config) picker {
	const margin = 1.02 // a voice at the very limit wavers across it
	p := picker{shortest: int(rate / config.MaxHz / margin), longest: int(math.Ceil(rate / config.MinHz * margin))}
	p.marks = make([]byte, (p.longest/64+2)*8)
	return p
}

// pick fills a column from a correlation that reaches past the longest lag.
func (p *picker) pick(into *column, c correlation) {
	into.count = 0
	// Bit i stands for the lag p.longest-i. Shorter lags come first.
	span := p.longest - p.shortest + 1
	groups := (span + vec.Lanes - 1) / vec.Lanes
	vec.MarkPeaks(p.marks[:groups], c[len(c)-p.longest-1:][:groups*vec.Lanes+2])
	var strongest float32
	for word := (span - 1) / 64; word >= 0; word-- {
		marks := binary.LittleEndian.Uint64(p.marks[8*word:])
		for marks != 0 {
			bit := bits.Len64(marks) - 1
			marks &^= 1 << bit
			if lag := p.longest - 64*word - bit; lag >= p.shortest {
				place, height := c.peak(lag)
				strength := p.strength(c, place, height)
				into.offer(newCandidate(place, height, strength, strongest))
				strongest = max(strongest, strength)
			}
		}
	}
	if into.count == 0 {
		into.offer(noPeak)
	}
}

// strength returns a peak's strength: its height, less any fading.
func (p *picker) strength(c correlation, lag, height float32) float32 {
	if periods := int(float32(min(fadeLag, p.longest-1)) / lag); periods > 1 {
		height += fadeShare * min(c.between(lag*float32(periods))-height, 0)
	}
	return min(height, 1)
}

// newCandidate prices a peak, given the strongest at a shorter lag.
func newCandidate(lag, height, strength, strongest float32) candidate {
	octave := log2(lag)
	echo := clamp(strongest+echoMargin-strength, 0, echoMargin)
	cost := octaveCost*octave - strength + roughCost*log2(1+roughFloor-strength) + echoCost*echo
	return candidate{lag: lag, octave: octave, height: min(height, 1), cost: cost}
}
