package vec

// Every product below is wrapped in float32(), which forbids the compiler to
// fuse it with the addition that follows.

// register mirrors one vector register of running sums.
type register [Lanes]float32

// accumulate adds the products of a and b, taking Lanes values every stride.
func (r *register) accumulate(a, b []float32, start, stride int) {
	s0, s1, s2, s3, s4, s5, s6, s7 := r[0], r[1], r[2], r[3], r[4], r[5], r[6], r[7]
	for i := start; i < len(a); i += stride {
		x, y := (*register)(a[i:]), (*register)(b[i:])
		s0 += float32(x[0] * y[0])
		s1 += float32(x[1] * y[1])
		s2 += float32(x[2] * y[2])
		s3 += float32(x[3] * y[3])
		s4 += float32(x[4] * y[4])
		s5 += float32(x[5] * y[5])
		s6 += float32(x[6] * y[6])
		s7 += float32(x[7] * y[7])
	}
	*r = register{s0, s1, s2, s3, s4, s5, s6, s7}
}

func (r *register) total() float32 {
	return ((r[0] + r[1]) + (r[2] + r[3])) + ((r[4] + r[5]) + (r[6] + r[7]))
}

// dotGo takes a multiple of Lanes values: four registers at a time, and what is
// left into the first.
func dotGo(a, b []float32) float32 {
	var sums [4]register
	const stride = len(sums) * Lanes
	whole := len(a) / stride * stride
	for i := range sums {
		sums[i].accumulate(a[:whole], b, i*Lanes, stride)
	}
	sums[0].accumulate(a, b, whole, Lanes)
	for i := range Lanes {
		sums[0][i] = (sums[0][i] + sums[1][i]) + (sums[2][i] + sums[3][i])
	}
	return sums[0].total()
}

func correlateGo(dst, a, b []float32) {
	lag := 0
	for ; lag+4 <= len(dst); lag += 4 {
		var s0, s1, s2, s3 float32
		for i, x := range a {
			y := (*[4]float32)(b[lag+i:])
			s0 += float32(x * y[0])
			s1 += float32(x * y[1])
			s2 += float32(x * y[2])
			s3 += float32(x * y[3])
		}
		dst[lag], dst[lag+1], dst[lag+2], dst[lag+3] = s0, s1, s2, s3
	}
	for ; lag < len(dst); lag++ {
		var sum float32
		for i, y := range b[lag:][:len(a)] {
			sum += float32(a[i] * y)
		}
		dst[lag] = sum
	}
}

// polyphaseGo starts with the filter at bank[row]. After each output it moves
// rowStep on in the bank and srcStep on in src, and one more when the bank wraps.
func polyphaseGo(dst, src, bank []float32, taps, row, rowStep, srcStep int) {
	at := 0
	for i := range dst {
		var sums register
		sums.accumulate(bank[row:row+taps], src[at:], 0, Lanes)
		dst[i] = sums.total()
		at += srcStep
		if row += rowStep; row >= len(bank) {
			row -= len(bank)
			at++
		}
	}
}

func fromInt16Go(dst []float32, src []byte) {
	for i := range dst {
		dst[i] = float32(int16(src[2*i])|int16(src[2*i+1])<<8) * (1.0 / (1 << 15))
	}
}
