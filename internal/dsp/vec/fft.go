package vec

import "math"

// FFT is a discrete Fourier transform of one size, by Stockham's radix-2
// passes, which need no reordering. It is not safe for concurrent use.
type FFT struct {
	size     int
	twiddles [][]float32 // for each pass: size/2 cosines, then as many sines
	spare    []float32
}

// NewFFT takes a power of two, 16 or more.
func NewFFT(size int) *FFT {
	need(size >= 2*Lanes && size&(size-1) == 0)
	f := &FFT{size: size, spare: make([]float32, 2*size)}
	half := size / 2
	first := make([]float32, size)
	for i := range half {
		sin, cos := math.Sincos(-2 * math.Pi * float64(i) / float64(size))
		first[i], first[half+i] = float32(cos), float32(sin)
	}
	for run := 1; run < size; run *= 2 {
		pass := make([]float32, size)
		for i := range pass {
			pass[i] = first[i&^(run-1)]
		}
		f.twiddles = append(f.twiddles, pass)
	}
	return f
}

// Transform replaces values, all the real parts and then all the imaginary
// ones, with their transform. With the two parts exchanged before and after,
// it is the inverse times the size.
func (f *FFT) Transform(values []float32) {
	need(len(values) == 2*f.size)
	src, dst := values, f.spare
	for pass, twiddles := range f.twiddles {
		if useAVX2 {
			butterfliesAVX2(&dst[0], &src[0], &twiddles[0], f.size/2, 1<<pass)
		} else {
			butterfliesGo(dst, src, twiddles, f.size/2, 1<<pass)
		}
		src, dst = dst, src
	}
	if len(f.twiddles)%2 == 1 {
		copy(values, src)
	}
}

// butterfliesGo pairs the two halves of src. Their sums and their turned
// differences take turns in dst, a run of values at a time.
func butterfliesGo(dst, src, twiddles []float32, half, run int) {
	size := 2 * half
	for i := range half {
		ar, br, ai, bi := src[i], src[half+i], src[size+i], src[size+half+i]
		re, im, cos, sin := ar-br, ai-bi, twiddles[i], twiddles[half+i]
		to := i + i&^(run-1)
		dst[to], dst[size+to] = ar+br, ai+bi
		dst[to+run], dst[size+to+run] = float32(re*cos)-float32(im*sin), float32(re*sin)+float32(im*cos)
	}
}
