package vec

// FrameSamples is the length of a Frame. It is fixed so that these kernels, which
// run thousands of times for each frame of speech, have no lengths to check.
const FrameSamples = 20 * Lanes

// Frame is one frame of a real signal.
type Frame = [FrameSamples]float32

// Phasor is one frame of a complex signal.
type Phasor struct{ Cos, Sin Frame }

// Multiply sets product to a times b. product may be a, but not b.
func Multiply(product, a, b *Phasor) {
	if useAVX2 {
		multiplyAVX2(product, a, b)
	} else {
		multiplyGo(product, a, b)
	}
}

// Subtract takes cos*p.Cos + sin*p.Sin from x.
func Subtract(x *Frame, p *Phasor, cos, sin float32) {
	if useAVX2 {
		subtractAVX2(x, p, cos, sin)
	} else {
		subtractGo(x, p, cos, sin)
	}
}

func multiplyGo(product, a, b *Phasor) {
	for n := range FrameSamples {
		cos, sin := a.Cos[n], a.Sin[n]
		product.Cos[n] = float32(cos*b.Cos[n]) - float32(sin*b.Sin[n])
		product.Sin[n] = float32(cos*b.Sin[n]) + float32(sin*b.Cos[n])
	}
}

func subtractGo(x *Frame, p *Phasor, cos, sin float32) {
	for n := range x {
		x[n] -= float32(cos*p.Cos[n]) + float32(sin*p.Sin[n])
	}
}
