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

// Group is the number of lags that Correlate takes.
const Group = 4 * lanes

// Correlate sets dst[k] to the sum of a[i]*b[i+k]. It adds every eighth product
// in turn, which lets it load a third of what vec.Correlate does.
func Correlate(dst *[Group]float32, a, b []float32) {
	if b = b[:len(a)+Group-1]; !correlateWhole(dst, a, b) {
		correlateGo(dst, a, b)
	}
}

// Curve is the shape of a fade: how often its straight line is bent by 3x²-2x³.
type Curve int

// The curves.
const (
	Gentle Curve = 1
	Steep  Curve = 2
)

// Fade turns dst into src along an S-curve, touching neither end.
func Fade(dst, src []float32, curve Curve) {
	src = src[:len(dst)]
	step := 1 / float32(len(dst)+1)
	fadeGo(dst, src, curve, step, fadeWhole(dst, src, curve, step))
}

// Halve halves a signal's rate: dst[i] is src[2*i:] through the filter 1, 2, 1.
// dst may be the start of src.
func Halve(dst, src []float32) {
	src = src[:2*len(dst)+1]
	halveGo(dst, src, halveWhole(dst, src))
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

func correlateGo(dst *[Group]float32, a, b []float32) {
	for lag := 0; lag < Group; lag += 4 {
		var s0, s1, s2, s3 float32
		for phase := range lanes {
			for i := phase; i < len(a); i += lanes {
				x, y := a[i], (*[4]float32)(b[lag+i:])
				s0, s1, s2, s3 = s0+float32(x*y[0]), s1+float32(x*y[1]), s2+float32(x*y[2]), s3+float32(x*y[3])
			}
		}
		dst[lag], dst[lag+1], dst[lag+2], dst[lag+3] = s0, s1, s2, s3
	}
}

func fadeGo(dst, src []float32, curve Curve, step float32, from int) {
	for i := from; i < len(dst); i++ {
		x := float32(float32(i+1) * step)
		for range curve {
			x = float32(float32(x*x) * (3 - (x + x)))
		}
		dst[i] += float32((src[i] - dst[i]) * x)
	}
}

func halveGo(dst, src []float32, from int) {
	for i := from; i < len(dst); i++ {
		dst[i] = (src[2*i] + src[2*i+1]) + (src[2*i+1] + src[2*i+2])
	}
}

// peakGo ranks positive numbers by their bits, with the index in the lowest.
func peakGo(product, energy []float32, base float32, best uint32, from int) uint32 {
	for i := from; i < len(product); i++ {
		best = max(best, math.Float32bits(product[i]/(energy[i]+base)+1)&^(MaxPeak-1)|uint32(i))
	}
	return best
}
