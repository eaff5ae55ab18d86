// Package kernel holds the inner loops that only time-scaling needs. As in
// package vec, each runs as AVX2 assembly where it can, and otherwise as a Go
// twin with the same results, bit for bit.
package kernel

import "math"

const lanes = 8

// MaxPeak is the most values that Peak takes.
const MaxPeak = 1 << 8

// Add sets dst[i] to a[i]+b[i].
func Add(dst, a, b []float32) {
	a, b = a[:len(dst)], b[:len(dst)]
	addGo(dst, a, b, addWhole(dst, a, b))
}

// Fade turns dst into src along a straight line that touches neither end.
func Fade(dst, src []float32) {
	src = src[:len(dst)]
	step := 1 / float32(len(dst)+1)
	fadeGo(dst, src, step, fadeWhole(dst, src, step))
}

// Peak returns the i with the largest product[i]/(energy[i]+base). Quotients
// must lie within ±1, and are told apart to about 1e-4.
func Peak(product, energy []float32, base float32) int {
	energy = energy[:len(product)]
	best, done := peakWhole(product, energy, base)
	return int(peakGo(product, energy, base, best, done) % MaxPeak)
}

// The twins begin at index from. Products are wrapped in float32(), which
// forbids the compiler to fuse them with an addition.

func addGo(dst, a, b []float32, from int) {
	for i := from; i < len(dst); i++ {
		dst[i] = a[i] + b[i]
	}
}

func fadeGo(dst, src []float32, step float32, from int) {
	for i := from; i < len(dst); i++ {
		dst[i] += float32((src[i] - dst[i]) * float32(float32(i+1)*step))
	}
}

// peakGo ranks positive numbers by their bits, with the index in the lowest.
func peakGo(product, energy []float32, base float32, best uint32, from int) uint32 {
	for i := from; i < len(product); i++ {
		best = max(best, math.Float32bits(product[i]/(energy[i]+base)+1)&^(MaxPeak-1)|uint32(i))
	}
	return best
}
