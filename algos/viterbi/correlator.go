package viterbi

import (
	"math"

	"lab7720/internal/dsp/vec"
)

const (
	// silence is the power under which nothing counts: 110 dB below full scale.
	silence = 1e-11
	// halfWindow is half the width of the raised cosine that a frame is seen through.
	halfWindow = 4 * hop
	// mostAhead, in blocks, keeps the look-ahead in bounds at the lowest pitches.
	mostAhead = 8
	// sharpLag is the lag under which a peak spans only a few samples.
	sharpLag = 24
)

// correlator gives the voice band's normalised correlation at every lag. Each
// block of hop samples is multiplied with its past once, and a frame is a
// weighted sum of blocks. The weights follow the lag, so that at any lag the
// pairs of samples are centred on the frame.
//
// Rows run from the longest lag down to lag 1, which is forwards in time.
type correlator struct {
	lags     int
	ahead    int       // blocks from the frame's centre on
	weights  []float32 // a row for each block, oldest first
	products []float32 // likewise
	energies []float32 // of the block that starts at each sample, up to the newest
	squares  [2 * hop]float32
	result   correlation
	started  bool
}

// correlation holds a value for each lag, from the longest down to 1.
type correlation []float32

func (c correlation) at(lag int) float32 { return c[len(c)-lag] }

// between interpolates at a fractional lag.
func (c correlation) between(lag float32) float32 {
	nearest := int(lag + 0.5)
	shift := lag - float32(nearest)
	before, middle, after := c.at(nearest-1), c.at(nearest), c.at(nearest+1)
	return middle + shift/2*(after-before+shift*(after+before-2*middle))
}

// peak interpolates a positive local maximum.
func (c correlation) peak(lag int) (place, height float32) {
	top := c.at(lag)
	rise, fall := top-c.at(lag-1), top-c.at(lag+1)
	shift := (rise - fall) / (2 * (rise + fall))
	if lag < sharpLag && rise+fall < 2.5*top {
		// A parabola is too blunt here. This fits a cosine, its arc tangent by a series.
		bend := (rise + fall) / top
		height = top * sqrt(1+shift*shift*4*bend/(4-bend))
		return float32(lag) + shift*(1+bend/(12-2*bend)*(1-4*shift*shift)), height
	}
	return float32(lag) + shift, top + shift*(rise-fall)/4
}

func newCorrelator(longest int) *correlator {
	const behind = halfWindow / hop
	lags := (longest + vec.Lanes - 1) / vec.Lanes * vec.Lanes
	c := &correlator{lags: lags, ahead: min(behind+(lags+hop)/(2*hop), mostAhead)}
	blocks := behind + c.ahead
	for block := range blocks {
		for lag := lags; lag > 0; lag-- {
			middle := float64((block-behind)*hop) + float64(hop-1-lag)/2
			angle := math.Pi * min(math.Abs(middle)/halfWindow, 1)
			c.weights = append(c.weights, float32(1+math.Cos(angle))/2)
		}
	}
	c.products = make([]float32, blocks*lags)
	c.energies = make([]float32, lags+(blocks-1)*hop+1)
	for i := range c.energies {
		c.energies[i] = hop * silence
	}
	c.result = make(correlation, lags, lags+vec.Lanes) // vec.MarkPeaks reads whole registers
	return c
}

// behind is how many samples a frame needs before its centre.
func (c *correlator) behind() int { return max(c.lags, halfWindow) + hop }

// next returns the current frame's correlation, valid until the next call.
func (c *correlator) next(b *bands) correlation {
	if !c.started {
		c.started = true
		for block := range c.ahead - 1 {
			c.add(b, block*hop)
		}
	}
	c.add(b, (c.ahead-1)*hop)
	vec.Normalise(c.result, c.weights, c.products, c.energies, hop)
	return c.result
}

var ones = func() (block [hop]float32) {
	for i := range block {
		block[i] = 1
	}
	return block
}()

// add replaces the oldest block with the one at an offset from the centre.
func (c *correlator) add(b *bands, offset int) {
	block := b.span(voice, offset, hop)
	kept := copy(c.products, c.products[c.lags:])
	vec.Correlate(c.products[kept:], block, b.span(voice, offset-c.lags, c.lags+hop))

	copy(c.squares[:], c.squares[hop:])
	for i, sample := range block {
		c.squares[hop+i] = sample*sample + silence
	}
	kept = copy(c.energies, c.energies[hop:])
	vec.Correlate(c.energies[kept:], ones[:], c.squares[1:])
}
