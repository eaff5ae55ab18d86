package vec

// FromInt16 fills dst from little-endian 16-bit samples, scaled to full scale 1.
func FromInt16(dst []float32, src []byte) {
	need(len(src) >= 2*len(dst))
	done := assemblyCount(len(dst))
	if done > 0 {
		fromInt16AVX2(dst[:done], src)
	}
	fromInt16Go(dst[done:], src[2*done:])
}

// Add sets dst[i] to a[i]+b[i].
func Add(dst, a, b []float32) {
	a, b = a[:len(dst)], b[:len(dst)]
	done := assemblyCount(len(dst))
	if done > 0 {
		addAVX2(&dst[0], &a[0], &b[0], done)
	}
	addGo(dst, a, b, done)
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
	step, done := 1/float32(len(dst)+1), assemblyCount(len(dst))
	if done > 0 {
		fadeAVX2(&dst[0], &src[0], done, int(curve), step)
	}
	fadeGo(dst, src, curve, step, done)
}

// Halve halves a signal's rate: dst[i] is src[2*i:] through the filter 1, 2, 1.
// dst may be the start of src.
func Halve(dst, src []float32) {
	src = src[:2*len(dst)+1]
	done := assemblyCount(len(dst))
	if done > 0 {
		halveAVX2(&dst[0], &src[0], done)
	}
	halveGo(dst, src, done)
}

func fromInt16Go(dst []float32, src []byte) {
	for i := range dst {
		dst[i] = float32(int16(src[2*i])|int16(src[2*i+1])<<8) * (1.0 / (1 << 15))
	}
}

func addGo(dst, a, b []float32, from int) {
	for i := from; i < len(dst); i++ {
		dst[i] = a[i] + b[i]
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
