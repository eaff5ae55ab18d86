package viterbi

import "math"

func normalise(dst, weights, products, energies []float32) {
	lags := len(dst)
	for i := range dst {
		var product, early, late float32
		for row, at := i, 0; row < len(weights); row, at = row+lags, at+hop {
			product += float32(weights[row] * products[row])
			early += float32(weights[row] * energies[at+i])
			late += float32(weights[row] * energies[at+lags])
		}
		dst[i] = product / float32(math.Sqrt(float64(float32(early*late)+1e-20)))
	}
}

// log2 is good to 0.001, for positive x.
func log2(x float32) float32 {
	bits := math.Float32bits(x)
	m := math.Float32frombits(bits&(1<<23-1)|127<<23) - 1
	return float32(int32(bits>>23)-127) + m + m*(1-m)*(0.42286-0.15639*m)
}

func abs(x float32) float32 { return math.Float32frombits(math.Float32bits(x) &^ (1 << 31)) }

func P(_ string, v float64) float64 { return v }
