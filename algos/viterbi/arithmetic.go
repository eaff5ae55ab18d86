package viterbi

import "math"

// log2 is good to 0.001, for positive x.
func log2(x float32) float32 {
	const mantissa = 1<<23 - 1
	bits := math.Float32bits(x)
	m := float32(int32(bits&mantissa)) * (1.0 / (1 << 23))
	return float32(int32(bits>>23)-127) + m + m*(1-m)*(0.42286-0.15639*m)
}

// exp is good to 0.03 %, and levels off at about 1e±17.
func exp(x float32) float32 {
	x = clamp(x, -40, 40)*math.Log2E + 127
	whole := int32(x)
	m := x - float32(whole)
	return math.Float32frombits(uint32(whole)<<23) * (1 + m - m*(1-m)*(0.30412+0.07858*m))
}

// chance turns log odds into a probability.
func chance(odds float32) float32 { return 1 / (1 + exp(-odds)) }

func sqrt(x float32) float32 { return float32(math.Sqrt(float64(x))) }

func abs(x float32) float32 { return math.Float32frombits(math.Float32bits(x) &^ (1 << 31)) }

// clamp is quicker than min and max, which also order NaN and the two zeros.
func clamp(x, low, high float32) float32 {
	if x < low {
		return low
	}
	if x > high {
		return high
	}
	return x
}

// vertex returns the offset and the height of the top of the parabola through
// a local maximum and its two neighbours.
func vertex(before, top, after float32) (shift, height float32) {
	rise, fall := top-before, top-after
	shift = (rise - fall) / (2*(rise+fall) + 1e-12)
	return shift, top + shift*(rise-fall)/4
}

// logOdds is the inverse of chance, within ±9.
func logOdds(p float32) float32 {
	p = clamp(p, 1e-4, 1-1e-4)
	return math.Ln2 * log2(p/(1-p))
}
