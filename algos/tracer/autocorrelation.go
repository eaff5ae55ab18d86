package tracer

import (
	"math"

	"lab7720/internal/dsp/vec"
)

const half = window / 2

// autocorrelation sums the lagged products of a window with two FFTs of half its
// length. The window's halves become the real and imaginary parts of one signal,
// which is twisted through a quarter turn (a right-angle convolution). Nothing is
// padded, so lag k comes out less lag window-k. That one has only k products,
// which are summed directly and added back.
type autocorrelation struct {
	fft            *vec.FFT
	cosSin, sinCos [window]float32 // of the twist
	values, spare  [window]float32 // real parts, then imaginary ones
	longLags       []float32       // up to lag window
}

// newAutocorrelation takes a multiple of vec.Group lags, at most a window.
func newAutocorrelation(lags int) *autocorrelation {
	a := &autocorrelation{fft: vec.NewFFT(half), longLags: make([]float32, lags)}
	for n := range half {
		sin, cos := math.Sincos(math.Pi * float64(n) / window)
		a.cosSin[n], a.cosSin[half+n] = float32(cos), float32(sin)
		a.sinCos[n], a.sinCos[half+n] = float32(sin), float32(cos)
	}
	return a
}

// compute fills acf from a window that vec.Group zeros follow.
func (a *autocorrelation) compute(acf, padded []float32) {
	values := a.values[:]
	re, im := values[:half], values[half:]
	a.twist(padded[:window])
	a.fft.Transform(values)
	vec.Mul(values, values, values)
	vec.Mix(re, re, im, 1.0/half, 1.0/half)
	clear(im)
	// The power is real, so its forward transform is the conjugate of its inverse.
	a.fft.Transform(values)
	a.twist(values)
	for lag := half; lag < len(acf); lag++ {
		values[lag] = -values[lag]
	}

	for at := 0; at < len(acf); at += vec.Group {
		lag := window + 1 - len(acf) + at
		vec.CorrelateGroup((*[vec.Group]float32)(a.longLags[at:]), padded[:window-lag], padded[lag:])
	}
	vec.Reverse(acf, a.longLags)
	vec.Add(acf, acf, values[:len(acf)])
}

// twist sets values[n] to src[n] turned by an angle of pi n / window.
func (a *autocorrelation) twist(src []float32) {
	values, spare := a.values[:], a.spare[:]
	vec.Mul(spare, src, a.sinCos[:])
	vec.Mul(values, src, a.cosSin[:])
	vec.Mix(values[:half], values[:half], values[half:], 1, -1)
	vec.Add(values[half:], spare[:half], spare[half:])
}
