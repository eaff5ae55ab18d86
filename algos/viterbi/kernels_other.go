//go:build !amd64 || purego

package viterbi

func normalise(dst, weights, products, energies []float32) {
	normaliseGo(dst, weights, products, energies)
}

func markPeaks(marks []byte, values []float32) { markPeaksGo(marks, values) }
