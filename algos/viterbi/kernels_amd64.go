//go:build !purego

package viterbi

import "golang.org/x/sys/cpu"

func normalise(dst, weights, products, energies []float32) {
	if cpu.X86.HasAVX2 {
		normaliseAVX2(dst, weights, products, energies)
		return
	}
	normaliseGo(dst, weights, products, energies)
}

func markPeaks(marks []byte, values []float32) {
	if cpu.X86.HasAVX2 {
		markPeaksAVX2(marks, values)
		return
	}
	markPeaksGo(marks, values)
}

//go:noescape
func normaliseAVX2(dst, weights, products, energies []float32)

//go:noescape
func markPeaksAVX2(marks []byte, values []float32)
