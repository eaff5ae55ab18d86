package tracer

import (
	"math"

	"lab7720/internal/dsp/vec"
)

// correlator is the paper's equation 2 on a tapered window. The taper's own
// autocorrelation is divided out, as in Praat, so a periodic sound reaches 1
// at any period.
type correlator struct {
	taper, tapered []float32 // zeros follow the window
	taperACF, acf  []float32
	sums           *autocorrelation
}

func newCorrelator(longestLag int, tapers bool) correlator {
	lags := (longestLag + 1 + vec.Group) / vec.Group * vec.Group
	c := correlator{
		taper: make([]float32, window+lags), tapered: make([]float32, window+lags),
		taperACF: make([]float32, lags), acf: make([]float32, lags),
		sums: newAutocorrelation(lags),
	}
	if !tapers { // and nothing is divided out, so long lags count for less
		for n := range window {
			c.taper[n] = 1
		}
		copy(c.taperACF, c.taper)
		return c
	}
	for n := range window {
		c.taper[n] = float32(0.5 - 0.5*math.Cos(2*math.Pi*(float64(n)+0.5)/window))
	}
	vec.Correlate(c.taperACF, c.taper[:window], c.taper)
	return c
}

// correlate takes a window that is not silent.
func (c *correlator) correlate(samples *[window]float32) []float32 {
	vec.Mul(c.tapered[:window], samples[:], c.taper)
	c.sums.compute(c.acf, c.tapered)
	scale := c.taperACF[0] / c.acf[0]
	for lag := range c.acf {
		c.acf[lag] *= scale / c.taperACF[lag]
	}
	return c.acf
}
