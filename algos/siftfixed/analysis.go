package siftfixed

import (
	"math"
	"math/bits"

	"lab7720/internal/dsp/mulaw"
)

const (
	windowSize = 2 * FrameSamples
	kept       = windowSize / 4
	firstLag   = 5
	lastLag    = 30
)

// analysis holds one window's intermediate values.
type analysis struct {
	decimated, scaled  [kept]int16
	crossings, energy  int16
	reflection         [2]int16
	reflections        int // how many of the two fitted
	residual, windowed [kept - 2]int16
	power              int16
	acf                [lastLag + 2]int16 // by lag, from firstLag-1
	lag, height        int16
	period, strength   int16
	score, answer      int16
}

// product is the multiplier's high word: Q15 times anything, rounded down.
func product(a, b int16) int16 { return int16(int32(a) * int32(b) >> 15) }

// quotient is a/b in Q15, towards zero; it fails where that would reach 1.
func quotient(a, b int16) (int16, bool) {
	if max(int32(a), -int32(a)) >= int32(b) {
		return 0, false
	}
	return int16(int32(a) << 15 / int32(b)), true
}

// headroom is how far a positive sum can shift left, up to limit.
func headroom(sum int32, limit int) int {
	return min(bits.LeadingZeros32(uint32(sum))-1, limit)
}

// correlate sums in the multiplier's format, which doubles each product.
func correlate(signal []int16, lag int) (sum int32) {
	for i, late := range signal[lag:] {
		sum += 2 * int32(late) * int32(signal[i])
	}
	return sum
}

// lagZero returns lag 0 as a normalised word and the shift that made it so.
func lagZero(signal []int16) (power int16, shift int) {
	sum := correlate(signal, 0)
	shift = headroom(sum, 15)
	return int16(sum<<shift>>16) | 1, shift
}

func scaledLag(signal []int16, lag, shift int) int16 {
	return int16(correlate(signal, lag) << shift >> 16)
}

// prefilter expands, measures, low-passes and decimates a window. The
// coefficients are the paper's Table 1 in Q15, a quarter of their true size.
func (a *analysis) prefilter(codes *[windowSize]byte) {
	var x1, x2, x3, y1, y2, y3, squares int32
	for n, code := range codes {
		x := int32(mulaw.Decode(code)) / 2
		if x^x1 < 0 {
			a.crossings++
		}
		squares += 2 * (x >> 3) * (x >> 3)
		y := (315*(x+x3) + 145*(x1+x2) + 17079*y1 - 14022*y2 + 4212*y3 + 1<<12) >> 13
		x1, x2, x3, y1, y2, y3 = x, x1, x2, y, y1, y2
		a.decimated[n/4] = int16(y >> 1)
	}
	shift := headroom(squares, 30)
	octaves := int16(30-shift)<<8 + int16(squares<<shift>>22)
	a.energy = product(octaves, 24660) // from 1/256 octave to 1/64 dB
}

// scale brings the largest decimated sample to between 2048 and 4096.
func (a *analysis) scale() {
	span := int16(1)
	for _, y := range a.decimated {
		span |= max(y, ^y)
	}
	shift := bits.LeadingZeros16(uint16(span)) - 1
	for n, y := range a.decimated {
		a.scaled[n] = y << shift >> 3
	}
}

// reflect finds K1 and K2, and reports whether both fit.
func (a *analysis) reflect() bool {
	r0, shift := lagZero(a.scaled[:])
	r1, r2 := scaledLag(a.scaled[:], 1, shift), scaledLag(a.scaled[:], 2, shift)
	k1, ok := quotient(r1, r0)
	if !ok {
		return false
	}
	a.reflection[0], a.reflections = k1, 1
	k2, ok := quotient(r2-product(k1, r1), r0-product(k1, r1))
	if ok {
		a.reflection[1], a.reflections = k2, 2
	}
	return ok
}

var hamming = func() (window [kept - 2]int16) {
	for n := range window {
		window[n] = int16(math.Round(4096*(0.54-0.46*math.Cos(2*math.Pi*float64(n)/61)))) << 3
	}
	return window
}()

func (a *analysis) whiten() {
	k1, k2, y := a.reflection[0], a.reflection[1], &a.scaled
	for n := range a.residual {
		forward := y[n+2] - product(k1, y[n+1])
		backward := y[n] - product(k1, y[n+1])
		a.residual[n] = forward - product(k2, backward)
		a.windowed[n] = product(a.residual[n], hamming[n])
	}
}

func (a *analysis) autocorrelate() {
	var shift int
	a.power, shift = lagZero(a.windowed[:])
	for lag := firstLag - 1; lag <= lastLag+1; lag++ {
		a.acf[lag] = scaledLag(a.windowed[:], lag, shift) >> 1
	}
}

// pickPeak credits each local peak with half of its greater neighbour, because
// a period between two lags shows low in both.
func (a *analysis) pickPeak() {
	for lag := int16(firstLag); lag <= lastLag; lag++ {
		neighbour := max(a.acf[lag-1], a.acf[lag+1], 0)
		if height := a.acf[lag] + neighbour>>1; a.acf[lag] >= neighbour && height > a.height {
			a.lag, a.height = lag, height
		}
	}
	a.strength, _ = quotient(a.height, a.power) // at most 3/4
}

func (a *analysis) interpolate() {
	if a.lag == 0 {
		return
	}
	rise, fall := (a.acf[a.lag]-a.acf[a.lag-1])>>1, (a.acf[a.lag]-a.acf[a.lag+1])>>1
	skew, _ := quotient(rise-fall, rise+fall+1)
	a.period = min(max(4*a.lag+(skew>>13+1)>>1, 4*firstLag), 4*lastLag)
}
