package model

// wave is one frame of a signal.
type wave [FrameSamples]float32

// phasor is one frame of a complex signal.
type phasor struct{ cos, sin wave }

// These two loops, with vec.Dot, are nearly all the work of a pursuit. Their
// conversions forbid fused multiply-adds, so that the assembly gives the same bits.

// multiplyGo sets product to a times b.
func multiplyGo(product, a, b *phasor) {
	for n := range FrameSamples {
		cos, sin := a.cos[n], a.sin[n]
		product.cos[n] = float32(cos*b.cos[n]) - float32(sin*b.sin[n])
		product.sin[n] = float32(cos*b.sin[n]) + float32(sin*b.cos[n])
	}
}

// subtractGo takes from x so much of each part of p.
func subtractGo(x *wave, p *phasor, cos, sin float32) {
	for n := range x {
		x[n] -= float32(cos*p.cos[n]) + float32(sin*p.sin[n])
	}
}
