package tracer

import (
	"math"
	"slices"

	"lab7720/internal/dsp/vec"
)

const (
	// core is the middle of the window that the gate looks at. The whole window
	// would stretch each note at both ends.
	core = 384

	leastPower = 1e-9   // -90 dB
	quietShare = 0.002  // of the loudest power of late: -27 dB
	forget     = 0.9977 // over a hop; a half in 3.5 s
	// noiseCrossingRate is the paper's crossing rate, read as crossings a sample.
	noiseCrossingRate = 0.5
)

// gate is the paper's voicing decision by energy and zero crossings.
type gate struct {
	recent  []float64 // powers, over one window
	loudest float64
	forget  float64 // over a frame
}

func newGate(step int) gate {
	return gate{recent: make([]float64, window/step), forget: math.Pow(forget, float64(step/hop))}
}

func (g *gate) passes(samples *[window]float32) bool {
	middle := samples[(window-core)/2:][:core]
	power := float64(vec.Dot(middle, middle)) / core
	// Only a level that lasts counts, so a knock does not shut out the voice.
	copy(g.recent[1:], g.recent)
	g.recent[0] = power
	g.loudest = max(g.forget*g.loudest, slices.Min(g.recent), leastPower)
	if power < max(leastPower, quietShare*g.loudest) {
		return false
	}
	crossings := 0
	for n := 1; n < core; n++ {
		if (middle[n] < 0) != (middle[n-1] < 0) {
			crossings++
		}
	}
	return crossings < noiseCrossingRate*core
}
