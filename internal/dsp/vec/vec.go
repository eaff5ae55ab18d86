// Package vec holds the float32 inner loops of the signal processing. Each runs
// as AVX2 assembly where the processor has it, and otherwise as a Go twin that
// adds in the same order and never fuses a multiply with an add. The results
// are the same, bit for bit, on every architecture. The build tag purego leaves
// the assembly out.
package vec

// Lanes is the number of values in a vector register.
const Lanes = 8

// Dot returns the sum of a[i]*b[i]. b must be at least as long as a.
func Dot(a, b []float32) float32 {
	need(len(b) >= len(a))
	whole := len(a) &^ (Lanes - 1)
	sum := dot(a[:whole], b)
	for i := whole; i < len(a); i++ {
		sum += float32(a[i] * b[i])
	}
	return sum
}

// Correlate sets dst[k] to the sum of a[i]*b[i+k], added in the order of i, so
// a lag's value does not depend on how many lags are asked for. b must hold at
// least len(a)+len(dst)-1 values, and dst must not overlap a or b. It is
// fastest on multiples of 32 lags; for fewer than Lanes, Dot is faster.
func Correlate(dst, a, b []float32) {
	need(len(b) >= len(a)+len(dst)-1)
	correlate(dst, a, b)
}

// Polyphase filters src with a bank of equally long filters, laid end to end.
// With p = phase + i*step, dst[i] is the dot product of filter p%filters and
// src[p/filters:]. taps, the length of a filter, is a multiple of Lanes.
func Polyphase(dst, src, bank []float32, taps, phase, step int) {
	if len(dst) == 0 {
		return
	}
	filters := len(bank) / taps
	need(taps > 0 && taps%Lanes == 0 && len(bank) == filters*taps)
	need(0 <= phase && phase < filters && step >= 0)
	need((int64(phase)+int64(len(dst)-1)*int64(step))/int64(filters)+int64(taps) <= int64(len(src)))
	polyphase(dst, src, bank, taps, phase*taps, step%filters*taps, step/filters)
}

// FromInt16 fills dst from little-endian 16-bit samples, scaled to full scale 1.
func FromInt16(dst []float32, src []byte) {
	need(len(src) >= 2*len(dst))
	whole := len(dst) &^ (Lanes - 1)
	fromInt16(dst[:whole], src)
	fromInt16Go(dst[whole:], src[2*whole:])
}

// need stands in for the bounds checks that assembly lacks.
func need(ok bool) {
	if !ok {
		panic("vec: arguments out of range")
	}
}
