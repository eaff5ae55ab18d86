package g729

import "math"

const (
	unity     = 1 << 12
	pitchTaps = 20
)

// polynomial holds a filter's coefficients (Q12), of which the first is unity.
type polynomial [order + 1]int64

// block is half a frame of a signal.
type block [half]int64

// delayLine is a block with the past that a filter needs before it.
type delayLine [order + half]int64

func (d *delayLine) advance() { copy(d[:order], d[half:]) }

func (d *delayLine) newest() *block { return (*block)(d[order:]) }

// filters are the inner loops, as the standard defines them: with saturation
// after every term. Each first tries its twin in fast.go, which answers only
// when it can show that nothing saturates.
type filters struct {
	plainOnly bool // for tests to hold the twins to the definitions
}

// repeat fills the last block of signal by interpolating its start, phase thirds
// of a sample after signal[pitchTaps/2-1]. At short delays it reads its own output.
func (f filters) repeat(signal []int64, phase int) {
	if !f.plainOnly && repeatFast(signal, phase) {
		return
	}
	const centre = pitchTaps / 2
	out := signal[len(signal)-half:]
	for n := range out {
		var acc accumulator
		for i := range centre {
			acc.add(signal[n+centre-1-i] * pitchInterpolator[phase+3*i])
			acc.add(signal[n+centre+i] * pitchInterpolator[3-phase+3*i])
		}
		out[n] = clamp16(round(acc.sum, 16))
	}
}

// allZero filters x by a.
func (f filters) allZero(y *block, x *delayLine, a *polynomial) {
	if !f.plainOnly && allZeroFast(y, x, a) {
		return
	}
	for n := range y {
		var acc accumulator
		for i, coefficient := range a {
			acc.add(coefficient * x[order+n-i])
		}
		y[n] = clamp16(round(acc.sum, 13))
	}
}

// allPole filters x by 1/a into y[order:]. Before that, y holds its own past.
func (f filters) allPole(y, x []int64, a *polynomial) (overflowed bool) {
	if !f.plainOnly && allPoleFast(y, x, a) {
		return false
	}
	for n, value := range x {
		var acc accumulator
		acc.add(unity * value)
		for i := 1; i <= order; i++ {
			acc.add(-a[i] * y[order+n-i])
		}
		rounded := round(acc.sum, 13)
		overflowed = overflowed || acc.saturated || acc.sum < -1<<28 || rounded > math.MaxInt16
		y[order+n] = clamp16(rounded)
	}
	return overflowed
}

// correlate sets sums[lag] from the products x[n]*y[n+lag].
func (f filters) correlate(sums, x, y []int64) {
	if !f.plainOnly && correlateFast(sums, x, y) {
		return
	}
	for lag := range sums {
		var acc accumulator
		for n, value := range x {
			acc.add(value * y[n+lag])
		}
		sums[lag] = acc.sum
	}
}
