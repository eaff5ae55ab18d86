package viterbi

import (
	"math"
	"sync"

	"lab7720/internal/dsp/vec"
)

// refineWindow is the width of the raised cosine that a period is measured through.
const refineWindow = 4 * hop

var refineWeights = sync.OnceValue(func() *[refineWindow]float32 {
	var weights [refineWindow]float32
	for n := range weights {
		weights[n] = float32(1-math.Cos(2*math.Pi*(float64(n)+0.5)/refineWindow)) / 2
	}
	return &weights
})

// refine moves a period to the nearest peak of the waveform's normalised
// correlation, centred at an offset from the current frame. With no peak near,
// the period stays as it is.
func refine(b *bands, offset int, period float32) float32 {
	const (
		shortest = 14 // a shorter period is measured over several
		reach    = 0.04
	)
	which := voice
	switch hz := rate / period; {
	case hz > 1300:
		which = high
	case hz > 700:
		which = middle
	}
	periods := float32(int(shortest/period) + 1)
	first := int(period*periods + 0.5)
	weights := refineWeights()[:]
	at := func(lag int) float32 {
		start := offset - (refineWindow+first)/2
		product, early, late := vec.CompareWeighted(b.span(which, start, refineWindow), b.span(which, start+lag, refineWindow), weights)
		return product / sqrt((early+silence)*(late+silence))
	}
	lag, most := first, 1+int(reach*float32(first))
	if period > deepLag {
		most = min(3*most, longestLag+hop/2-first)
	}
	before, top, after := at(lag-1), at(lag), at(lag+1)
	for after > top && lag < first+most {
		lag++
		before, top, after = top, after, at(lag+1)
	}
	for before > top && lag > first-most {
		lag--
		before, top, after = at(lag-1), before, top
	}
	if top <= 0 || top < max(before, after) {
		return period
	}
	return (float32(lag) + cosineVertex(before, top, after)) / periods
}

// cosineVertex is vertex for a sharp, positive peak, where a parabola is too
// blunt. It fits a cosine, its arc tangent by a series.
func cosineVertex(before, top, after float32) float32 {
	shift, _ := vertex(before, top, after)
	bend := min((2*top-before-after)/top, 2.5)
	return shift * (1 + bend/(12-2*bend)*(1-4*shift*shift))
}
