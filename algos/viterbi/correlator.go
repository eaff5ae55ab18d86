package viterbi

import (
	"math"

	"lab7720/internal/dsp/vec"
)

// silence is the power under which nothing counts: 110 dB below full scale.
const silence = 1e-11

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

// peak interpolates a local maximum with a parabola.
func (c correlation) peak(lag int) (place, height float32) {
	top := c.at(lag)
	rise, fall := top-c.at(lag-1), top-c.at(lag+1)
	shift := (rise - fall) / (2 * (rise + fall))
	return float32(lag) + shift, top + shift*(rise-fall)/4
}

// halfWindow is the half-width, in samples, of a lag's raised-cosine window.
func halfWindow(lag int) float64 { return min(P("w0", 120)+P("w1", 0.3)*float64(lag), P("wmax", 160)) }

func newCorrelator(longest int) *correlator {
	lags := (longest + vec.Lanes - 1) / vec.Lanes * vec.Lanes
	behind := int(math.Round(halfWindow(lags) / hop))
	c := &correlator{lags: lags, ahead: int(math.Round((halfWindow(lags) + float64(lags)/2) / hop))}
	blocks := behind + c.ahead
	for block := range blocks {
		for lag := lags; lag > 0; lag-- {
			middle := float64((block-behind)*hop) + float64(hop-1-lag)/2
			angle := math.Pi * min(math.Abs(middle)/halfWindow(lag), 1)
			c.weights = append(c.weights, float32(1+math.Cos(angle))/2)
		}
	}
	c.products = make([]float32, blocks*lags)
	c.energies = make([]float32, lags+(blocks-1)*hop+1)
	c.result = make(correlation, lags)
	return c
}

// reach is how many samples a frame needs on either side of its centre.
func (c *correlator) reach() int { return max(c.ahead*hop, c.lags, 4*hop) }

// next returns the current frame's correlation, valid until the next call.
func (c *correlator) next(b *bands) correlation {
	if !c.started {
		c.started = true
		for block := range c.ahead - 1 {
			c.add(b, block*hop)
		}
	}
	c.add(b, (c.ahead-1)*hop)
	normalise(c.result, c.weights, c.products, c.energies)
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
