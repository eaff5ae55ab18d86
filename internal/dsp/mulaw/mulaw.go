// Package mulaw is the mu-law companding of ITU-T G.711. Linear values are
// 16-bit: the standard's 14-bit values times four.
package mulaw

import "math/bits"

// Silence is the code of a zero sample.
const Silence = 0xFF

const (
	signBit = 0x80
	bias    = 33 << 2 // makes every segment start at a power of two
	largest = 1<<15 - 1 - bias
)

// Encode returns the code whose interval holds sample. Opposite samples get
// codes that differ only in the sign bit.
func Encode(sample int16) byte {
	negative := int32(sample) >> 31
	magnitude := uint32(min(int32(sample)^negative-negative, largest) + bias)
	segment := uint32(bits.Len32(magnitude) - 8)
	step := magnitude >> ((segment + 3) & 31) & 0x0F
	return ^byte(uint32(negative)&signBit | segment<<4 | step)
}

// Decode returns the middle of a code's interval, from -32124 to 32124.
func Decode(code byte) int16 {
	code = ^code
	magnitude := (int16(code&0x0F)<<3+bias)<<(code>>4&7) - bias
	if code&signBit != 0 {
		return -magnitude
	}
	return magnitude
}

// AppendSamples decodes codes to samples of full scale 1.
func AppendSamples(samples []float32, codes []byte) []float32 {
	for _, code := range codes {
		samples = append(samples, float32(Decode(code))/32768)
	}
	return samples
}
