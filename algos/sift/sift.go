// Package sift is the board's pitch detector in floating point: Markel's
// simplified inverse filter tracking as Lee and Lee (1985) cut it down. It
// hears the same mu-law codes as the board, but its periods are fractional.
package sift

import (
	"math"
	"math/bits"

	"lab7720/algos/internal/framed"
	"lab7720/algos/internal/smooth"
	"lab7720/algos/pitch"
	"lab7720/internal/dsp/lpc"
	"lab7720/internal/dsp/vec"
)

const (
	decimation = 4
	kept       = 2 * framed.Samples / decimation
	firstLag   = 5
	lastLag    = 30
	lags       = lastLag + 2
)

type tracker struct {
	prefilter prefilter
	windowed  [kept - 2 + lags]float32 // zeros follow the signal
	voicing   voicing
	smoother  smooth.Smoother[float64]
	options   Options
}

// Options picks a variant. The zero value is the board's.
type Options struct {
	FourthOrder bool // the inverse filter of Markel's original, in place of the second-order one
}

// New returns a detector that gives a frame every 16 ms.
func New(config pitch.Config) (pitch.Detector, error) { return NewWith(config, Options{}) }

// NewWith is New with a choice of variant.
func NewWith(config pitch.Config, options Options) (pitch.Detector, error) {
	t := &tracker{options: options, voicing: voicing{loudest: loudestStart, threshold: thresholdStart}}
	return framed.New(config, t.push)
}

func (t *tracker) push(codes *[framed.Samples]byte) float64 {
	now := t.prefilter.push(codes)
	if t.options.FourthOrder {
		t.whitenFourthOrder(&t.prefilter.decimated)
	} else {
		t.whiten(&t.prefilter.decimated)
	}
	var acf [lags]float32
	vec.Correlate(acf[:], t.windowed[:kept-2], t.windowed[:])
	now.period, now.strength = findPeak(&acf)
	if !t.voicing.decide(now) {
		return t.smoother.Push(0)
	}
	return t.smoother.Push(now.period)
}

var hamming = func() (window [kept - 2]float32) {
	for n := range window {
		window[n] = float32(0.54 - 0.46*math.Cos(2*math.Pi*float64(n)/61))
	}
	return window
}()

// whiten applies the second-order inverse filter, then the window.
func (t *tracker) whiten(y *[kept]float32) {
	const silence = 1e-3 // keeps the divisions finite
	r0 := float64(vec.Dot(y[:], y[:])) + silence
	r1, r2 := float64(vec.Dot(y[1:], y[:])), float64(vec.Dot(y[2:], y[:]))
	k1, k2 := r1/r0, (r2*r0-r1*r1)/(r0*r0-r1*r1)
	a1, a2 := float32(k1*(1-k2)), float32(k2) // the lattice, multiplied out
	for n, weight := range &hamming {
		t.windowed[n] = (y[n+2] - a1*y[n+1] - a2*y[n]) * weight
	}
}

func (t *tracker) whitenFourthOrder(y *[kept]float32) {
	var r [5]float64
	var a [4]float64
	for lag := range r {
		r[lag] = float64(vec.Dot(y[lag:], y[:]))
	}
	lpc.Levinson(a[:], r[:])
	for n, weight := range &hamming {
		residual := y[n+2]
		for lag := 1; lag <= min(len(a), n+2); lag++ {
			residual += float32(a[lag-1]) * y[n+2-lag]
		}
		t.windowed[n] = residual * weight
	}
}

// findPeak returns the period in 8 kHz samples and the peak's height over lag
// 0. A period between two lags shows low in both, so the height includes half
// of the greater neighbour.
func findPeak(acf *[lags]float32) (period, strength float64) {
	var peaks uint32 // a bit for each; a branch here would follow the signal, and be mispredicted
	for lag := lastLag; lag >= firstLag; lag-- {
		below := math.Float32bits(acf[lag]-acf[lag-1]) | math.Float32bits(acf[lag]-acf[lag+1])
		peaks = peaks<<1 | ^below>>31
	}
	var best int
	var bestHeight float32
	for ; peaks != 0; peaks &= peaks - 1 {
		lag := firstLag + bits.TrailingZeros32(peaks)
		if height := acf[lag] + max(acf[lag-1], acf[lag+1], 0)/2; height > bestHeight {
			best, bestHeight = lag, height
		}
	}
	if best == 0 || acf[0] == 0 {
		return 0, 0
	}
	rise, fall := float64(acf[best]-acf[best-1]), float64(acf[best]-acf[best+1])
	lag := float64(best)
	if rise+fall > 0 {
		lag += (rise - fall) / (rise + fall) / 2
	}
	return decimation * min(max(lag, firstLag), lastLag), float64(bestHeight / acf[0])
}
