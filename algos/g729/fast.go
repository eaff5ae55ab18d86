package g729

import "math"

// Each function here is the twin of one in filters.go, without saturation. It
// reports whether a bound on its partial sums shows the result to be the same.
// A recursive filter is bounded by its own output: up to the first sample that
// would saturate, that output is the true one.

// safeSum bounds the undoubled sums that fit the accumulator.
const safeSum = 1 << 30

// peak is at least the largest magnitude in x, and at most twice that, or 1.
func peak(x []int64) int64 {
	var bits int64
	for ; len(x) >= 4; x = x[4:] {
		bits |= (x[0] ^ x[0]>>63) | (x[1] ^ x[1]>>63) | (x[2] ^ x[2]>>63) | (x[3] ^ x[3]>>63)
	}
	for _, value := range x {
		bits |= value ^ value>>63
	}
	return bits + 1
}

func sumOfMagnitudes(x []int64) (sum int64) {
	for _, value := range x {
		sum += max(value, -value)
	}
	return sum
}

// pitchFilters holds each phase of pitchInterpolator in the order of time.
var pitchFilters = func() (taps [3][pitchTaps]int64) {
	for phase := range taps {
		for i := range pitchTaps / 2 {
			taps[phase][pitchTaps/2-1-i] = pitchInterpolator[phase+3*i]
			taps[phase][pitchTaps/2+i] = pitchInterpolator[3-phase+3*i]
		}
	}
	return taps
}()

// pair puts two samples in one word, so that one multiplication serves both.
// The low one's sum of products must fit 32 bits.
func pair(low, high int64) int64 { return low + high<<32 }

// unpair splits a sum of pairs, and rounds each part as round(part, k) does.
func unpair(sum int64, k uint) (low, high int64) {
	sum += pair(1<<(k-1), 1<<(k-1))
	return int64(int32(sum)) >> k, (sum + 1<<31) >> (32 + k)
}

func repeatFast(signal []int64, phase int) bool {
	const safePeak = 1 << 14 // the magnitudes of a phase's taps add up to less than 2^16
	b, out := &pitchFilters[phase], (*block)(signal[len(signal)-half:])
	in := (*[half + pitchTaps - 1]int64)(signal)
	var pairs [half + pitchTaps - 2]int64
	for n := range pitchTaps - 2 {
		pairs[n] = pair(in[n], in[n+1])
	}
	for n := 0; n < half-1; n += 2 {
		x, newest := (*[pitchTaps]int64)(pairs[n:]), (*[3]int64)(in[n+pitchTaps-2:])
		x[18], x[19] = pair(newest[0], newest[1]), pair(newest[1], newest[2])
		out[n], out[n+1] = unpair(b[0]*x[0]+b[1]*x[1]+b[2]*x[2]+b[3]*x[3]+b[4]*x[4]+
			b[5]*x[5]+b[6]*x[6]+b[7]*x[7]+b[8]*x[8]+b[9]*x[9]+
			b[10]*x[10]+b[11]*x[11]+b[12]*x[12]+b[13]*x[13]+b[14]*x[14]+
			b[15]*x[15]+b[16]*x[16]+b[17]*x[17]+b[18]*x[18]+b[19]*x[19], 15)
	}
	return peak(in[:]) <= safePeak
}

func allZeroFast(y *block, x *delayLine, a *polynomial) bool {
	if peak(x[:])*sumOfMagnitudes(a[:]) >= safeSum {
		return false
	}
	const apart = half / 2
	var pairs [order + apart]int64
	for n := range pairs {
		pairs[n] = pair(x[n], x[n+apart])
	}
	for n := range apart {
		p := (*polynomial)(pairs[n:])
		early, late := unpair(a[10]*p[0]+a[9]*p[1]+a[8]*p[2]+a[7]*p[3]+a[6]*p[4]+
			a[5]*p[5]+a[4]*p[6]+a[3]*p[7]+a[2]*p[8]+a[1]*p[9]+a[0]*p[10], 12)
		y[n], y[n+apart] = clamp16(early), clamp16(late)
	}
	return true
}

func allPoleFast(y, x []int64, a *polynomial) bool {
	last := y[order-1]
	for n, value := range x {
		p := (*polynomial)(y[n : n+order+1])
		last = (unity*value + unity/2 - a[10]*p[0] - a[9]*p[1] - a[8]*p[2] - a[7]*p[3] - a[6]*p[4] -
			a[5]*p[5] - a[4]*p[6] - a[3]*p[7] - a[2]*p[8] - a[1]*last) >> 12
		p[order] = last
	}
	const loudestInput = 1 << 15
	largest := peak(y)
	return 0 < largest && largest <= math.MaxInt16 && unity*loudestInput+largest*sumOfMagnitudes(a[1:]) < safeSum
}

// correlateFast relies on no partial sum of products exceeding the larger energy.
func correlateFast(sums, x, y []int64) bool {
	if max(energy(x), energy(y)) == math.MaxInt32 {
		return false
	}
	for lag := range sums {
		sums[lag] = 2 * dot(x, y[lag:])
	}
	return true
}
