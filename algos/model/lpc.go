package model

import (
	"math"

	"lab7720/internal/dsp/lpc"
)

const (
	order     = 10
	lpcWindow = FrameSamples * 3 / 2
)

// predictor holds a1 to a10 of an inverse filter.
type predictor = [order]float64

// autocorrelation holds lags 0 to order.
type autocorrelation [order + 1]float64

// causalWindow ends with the frame and is centred on it by weight: it rises as
// half of a Hamming window, then falls quickly, as in G.729.
var causalWindow = func() (w [lpcWindow]float64) {
	const fall = lpcWindow / 6
	const rise = lpcWindow - fall
	for n := range rise {
		w[n] = 0.54 - 0.46*math.Cos(math.Pi*float64(n)/rise)
	}
	for n := range fall {
		w[rise+n] = math.Cos(math.Pi / 2 * float64(n) / fall)
	}
	return w
}()

// lagWindow blurs the spectrum by 60 Hz and lays a floor 40 dB down, so that
// the filter follows formants and not single harmonics.
var lagWindow = func() (w autocorrelation) {
	for lag := range w {
		spread := 2 * math.Pi * 60 * float64(lag) / Rate
		w[lag] = math.Exp(-spread * spread / 2)
	}
	w[0] += 1e-4
	return w
}()

// predict finds the inverse filter for the frame at the end of speech.
func predict(speech []float64) predictor {
	r := autocorrelate(speech[len(speech)-lpcWindow:], causalWindow[:])
	for lag := range r {
		r[lag] *= lagWindow[lag]
	}
	a, _ := r.levinson()
	return a
}

func autocorrelate[F float32 | float64](x []F, window []float64) (r autocorrelation) {
	var padded [lpcWindow + order]float64
	for n, value := range x {
		padded[n] = float64(value) * window[n]
	}
	for lag := range r {
		r[lag] = dot(padded[:len(x)], padded[lag:])
	}
	r[0] += silence
	return r
}

// levinson returns the best inverse filter, and the energy that it leaves.
func (r *autocorrelation) levinson() (a predictor, left float64) {
	left = lpc.Levinson(a[:], r[:])
	return a, left
}

// whiten passes speech through the inverse filter. The first order samples of
// speech are only its past.
func whiten(residual, speech []float64, a *predictor) {
	for n := range residual {
		past := (*[order + 1]float64)(speech[n:])
		sum := past[order]
		for i, coefficient := range a {
			sum += coefficient * past[order-1-i]
		}
		residual[n] = sum
	}
}

// dot needs b to be at least as long as a.
func dot(a, b []float64) float64 {
	var s0, s1, s2, s3 float64
	for b = b[:len(a)]; len(a) >= 4 && len(b) >= 4; a, b = a[4:], b[4:] {
		s0, s1, s2, s3 = s0+a[0]*b[0], s1+a[1]*b[1], s2+a[2]*b[2], s3+a[3]*b[3]
	}
	for n, value := range a {
		s0 += value * b[n]
	}
	return s0 + s1 + s2 + s3
}
