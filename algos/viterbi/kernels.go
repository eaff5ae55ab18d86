package viterbi

import (
	"math"

	"lab7720/internal/dsp/vec"
)

// The two loops over all lags run as AVX2 assembly where the processor has it.
// Their twins here give the same results, bit for bit: float32() around a
// product forbids the compiler to fuse it with an addition.

// normaliseGo sets dst to the weighted sum of the rows of products, over the
// geometric mean of the same sums of the earlier and the later samples' energy.
// len(dst) is a multiple of vec.Lanes.
func normaliseGo(dst, weights, products, energies []float32) {
	lags := len(dst)
	for i := range dst {
		var product, early, late float32
		for row, at := i, 0; row < len(weights); row, at = row+lags, at+hop {
			product += float32(weights[row] * products[row])
			early += float32(weights[row] * energies[at+i])
			late += float32(weights[row] * energies[at+lags])
		}
		dst[i] = product / sqrt(early*late)
	}
}

// markPeaksGo sets bit i of marks if values[i+1] is a positive local maximum.
// values holds vec.Lanes for each byte of marks, and two more.
func markPeaksGo(marks []byte, values []float32) {
	clear(marks)
	for i := range len(marks) * vec.Lanes {
		if top := values[i+1]; top > max(values[i], 0) && top >= values[i+2] {
			marks[i/vec.Lanes] |= 1 << (i % vec.Lanes)
		}
	}
}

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
