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

// bandFor returns the band in which a period is best measured.
func bandFor(period float32) band {
	switch hz := rate / period; {
	case hz > 1300:
		return high
	case hz > 700:
		return middle
	}
	return voice
}

// refine moves a period to the nearest peak of the waveform's normalised
// correlation, in the frame of delay frames ago, and gives the peak's height.
func refine(b *bands, period float32) (refined, height float32) {
	const shortest = 14 // a shorter period is measured over several
	periods := float32(int(shortest/period) + 1)
	lag, height := climb(b, bandFor(period), period*periods)
	return lag / periods, height
}

// climb finds the peak nearest a lag. With none near, it returns that lag and a height of 0.
func climb(b *bands, which band, from float32) (peak, height float32) {
	const reach = 0.04
	first := int(from + 0.5)
	weights := refineWeights()[:]
	at := func(lag int) float32 {
		start := -delay*hop - (refineWindow+first)/2
		product, early, late := vec.CompareWeighted(b.span(which, start, refineWindow), b.span(which, start+lag, refineWindow), weights)
		return product / sqrt((early+silence)*(late+silence))
	}
	lag, most := first, 1+int(reach*float32(first))
	if first > deepLag {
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
		return from, 0
	}
	shift, height := cosineVertex(before, top, after)
	return float32(lag) + shift, height
}

// cosineVertex is vertex for a sharp, positive peak, where a parabola is too
// blunt. It fits a cosine, its arc tangent by a series.
func cosineVertex(before, top, after float32) (shift, height float32) {
	shift, _ = vertex(before, top, after)
	bend := min((2*top-before-after)/top, 2.5)
	return shift * (1 + bend/(12-2*bend)*(1-4*shift*shift)), top * sqrt(1+shift*shift*4*bend/(4-bend))
}
