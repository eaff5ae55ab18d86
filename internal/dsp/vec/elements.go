package vec

import "math"

// The functions in this file work value by value. dst may be one of the sources.

// Mul sets dst[i] to a[i]*b[i].
func Mul(dst, a, b []float32) {
	a, b = a[:len(dst)], b[:len(dst)]
	done := assemblyCount(len(dst))
	if done > 0 {
		mulAVX2(&dst[0], &a[0], &b[0], done)
	}
	for i := done; i < len(dst); i++ {
		dst[i] = a[i] * b[i]
	}
}

// Div sets dst[i] to a[i]/b[i].
func Div(dst, a, b []float32) {
	a, b = a[:len(dst)], b[:len(dst)]
	done := assemblyCount(len(dst))
	if done > 0 {
		divAVX2(&dst[0], &a[0], &b[0], done)
	}
	for i := done; i < len(dst); i++ {
		dst[i] = a[i] / b[i]
	}
}

// Max sets dst[i] to the greater of a[i] and b[i].
func Max(dst, a, b []float32) {
	a, b = a[:len(dst)], b[:len(dst)]
	done := assemblyCount(len(dst))
	if done > 0 {
		maxAVX2(&dst[0], &a[0], &b[0], done)
	}
	for i := done; i < len(dst); i++ {
		dst[i] = greater(a[i], b[i])
	}
}

// Min sets dst[i] to the lesser of a[i] and b[i].
func Min(dst, a, b []float32) {
	a, b = a[:len(dst)], b[:len(dst)]
	done := assemblyCount(len(dst))
	if done > 0 {
		minAVX2(&dst[0], &a[0], &b[0], done)
	}
	for i := done; i < len(dst); i++ {
		dst[i] = lesser(a[i], b[i])
	}
}

// Gate sets dst[i] to a[i] where b[i] is positive, and to 0 elsewhere.
func Gate(dst, a, b []float32) {
	a, b = a[:len(dst)], b[:len(dst)]
	done := assemblyCount(len(dst))
	if done > 0 {
		gateAVX2(&dst[0], &a[0], &b[0], done)
	}
	for i := done; i < len(dst); i++ {
		if b[i] > 0 {
			dst[i] = a[i]
		} else {
			dst[i] = 0
		}
	}
}

// Mix sets dst[i] to a[i]*gainA + b[i]*gainB.
func Mix(dst, a, b []float32, gainA, gainB float32) {
	a, b = a[:len(dst)], b[:len(dst)]
	done := assemblyCount(len(dst))
	if done > 0 {
		mixAVX2(&dst[0], &a[0], &b[0], done, gainA, gainB)
	}
	for i := done; i < len(dst); i++ {
		dst[i] = float32(a[i]*gainA) + float32(b[i]*gainB)
	}
}

// Unbounded is a limit for Rescale that limits nothing.
const Unbounded = math.MaxFloat32

// Rescale sets dst[i] to src[i]*gain + offset, held between low and high.
func Rescale(dst, src []float32, gain, offset, low, high float32) {
	src = src[:len(dst)]
	done := assemblyCount(len(dst))
	if done > 0 {
		rescaleAVX2(&dst[0], &src[0], done, gain, offset, low, high)
	}
	for i := done; i < len(dst); i++ {
		dst[i] = lesser(greater(float32(src[i]*gain)+offset, low), high)
	}
}

// Sqrt sets dst[i] to the square root of src[i].
func Sqrt(dst, src []float32) {
	src = src[:len(dst)]
	done := assemblyCount(len(dst))
	if done > 0 {
		sqrtAVX2(&dst[0], &src[0], done)
	}
	for i := done; i < len(dst); i++ {
		dst[i] = float32(math.Sqrt(float64(src[i])))
	}
}

// Log2 sets dst[i] to the logarithm of a positive src[i], within 0.01.
func Log2(dst, src []float32) {
	const bend = 0.34375 // of the parabola between two powers of two
	src = src[:len(dst)]
	done := assemblyCount(len(dst))
	if done > 0 {
		log2AVX2(&dst[0], &src[0], done)
	}
	for i := done; i < len(dst); i++ {
		bits := math.Float32bits(src[i])
		m := math.Float32frombits(bits&(1<<23-1)|127<<23) - 1
		dst[i] = (float32(int32(bits>>23)-127) + m) + float32(float32(m*(1-m))*bend)
	}
}

// Reverse sets dst to src, backwards. They must not overlap.
func Reverse(dst, src []float32) {
	src = src[:len(dst)]
	done := assemblyCount(len(dst))
	if done > 0 {
		reverseAVX2(&dst[0], &src[len(src)-done], done)
	}
	for i := done; i < len(dst); i++ {
		dst[i] = src[len(src)-1-i]
	}
}

// greater and lesser treat zeros and NaN as the processor's instructions do.
func greater(a, b float32) float32 {
	if a > b {
		return a
	}
	return b
}

func lesser(a, b float32) float32 {
	if a < b {
		return a
	}
	return b
}
