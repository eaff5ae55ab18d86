package viterbi

import "math"

// log2 is good to 0.001, for positive x.
func log2(x float32) float32 {
	const mantissa = 1<<23 - 1
	bits := math.Float32bits(x)
	m := float32(int32(bits&mantissa)) * (1.0 / (1 << 23))
	return float32(int32(bits>>23)-127) + m + m*(1-m)*(0.42286-0.15639*m)
}

func sqrt(x float32) float32 { return float32(math.Sqrt(float64(x))) }

func abs(x float32) float32 { return math.Float32frombits(math.Float32bits(x) &^ (1 << 31)) }

func clamp(x, low, high float32) float32 { return min(max(x, low), high) }
