//go:build !purego

package kernel

import "golang.org/x/sys/cpu"

var hasAVX2 = cpu.X86.HasAVX2

// whole returns how many of count values the assembly takes.
func whole(count int) int {
	if !hasAVX2 {
		return 0
	}
	return count &^ (lanes - 1)
}

func addWhole(dst, a, b []float32) (done int) {
	if done = whole(len(dst)); done > 0 {
		addAVX2(&dst[0], &a[0], &b[0], done)
	}
	return done
}

func correlateWhole(dst *[Group]float32, a, b []float32) (done bool) {
	if done = whole(len(a)) > 0; done {
		correlateAVX2(&dst[0], &a[0], &b[0], len(a))
	}
	return done
}

func fadeWhole(dst, src []float32, curve Curve, step float32) (done int) {
	if done = whole(len(dst)); done > 0 {
		fadeAVX2(&dst[0], &src[0], done, int(curve), step)
	}
	return done
}

func halveWhole(dst, src []float32) (done int) {
	if done = whole(len(dst)); done > 0 {
		halveAVX2(&dst[0], &src[0], done)
	}
	return done
}

func peakWhole(product, energy []float32, base float32) (best uint32, done int) {
	if done = whole(len(product)); done > 0 {
		best = peakAVX2(&product[0], &energy[0], done, base)
	}
	return best, done
}

//go:noescape
func addAVX2(dst, a, b *float32, count int)

//go:noescape
func correlateAVX2(dst, a, b *float32, length int)

//go:noescape
func fadeAVX2(dst, src *float32, count, bends int, step float32)

//go:noescape
func halveAVX2(dst, src *float32, count int)

//go:noescape
func peakAVX2(product, energy *float32, count int, base float32) uint32
