package vec

// Dot returns the sum of a[i]*b[i]. b must be at least as long as a.
func Dot(a, b []float32) float32 {
	need(len(b) >= len(a))
	whole := len(a) &^ (Lanes - 1)
	var sum float32
	if useAVX2 {
		sum = dotAVX2(a[:whole], b)
	} else {
		sum = dotGo(a[:whole], b)
	}
	for i := whole; i < len(a); i++ {
		sum += float32(a[i] * b[i])
	}
	return sum
}

// Correlate sets dst[k] to the sum of a[i]*b[i+k], added in the order of i, so
// a lag's value does not depend on how many lags are asked for. b must hold at
// least len(a)+len(dst)-1 values, and dst must not overlap a or b. It is
// fastest on multiples of 32 lags; for fewer than Lanes, Dot is faster.
func Correlate(dst, a, b []float32) {
	need(len(b) >= len(a)+len(dst)-1)
	if useAVX2 && len(dst) >= Lanes && len(a) > 0 {
		correlateAVX2(dst, a, b)
	} else {
		correlateGo(dst, a, b)
	}
}

// Group is the number of lags that CorrelateGroup takes.
const Group = 4 * Lanes

// CorrelateGroup is Correlate for one group of lags. It adds every eighth product
// in turn, which lets it load a third as much, so its sums round differently.
func CorrelateGroup(dst *[Group]float32, a, b []float32) {
	b = b[:len(a)+Group-1]
	if useAVX2 && len(a) >= Lanes {
		correlateGroupAVX2(&dst[0], &a[0], &b[0], len(a))
	} else {
		correlateGroupGo(dst, a, b)
	}
}

// Polyphase filters src with a bank of equally long filters, laid end to end.
// With p = phase + i*step, dst[i] is the dot product of filter p%filters and
// src[p/filters:]. taps, the length of a filter, is a multiple of Lanes.
func Polyphase(dst, src, bank []float32, taps, phase, step int) {
	if len(dst) == 0 {
		return
	}
	filters := len(bank) / taps
	need(taps > 0 && taps%Lanes == 0 && len(bank) == filters*taps)
	need(0 <= phase && phase < filters && step >= 0)
	need((int64(phase)+int64(len(dst)-1)*int64(step))/int64(filters)+int64(taps) <= int64(len(src)))
	row, rowStep, srcStep := phase*taps, step%filters*taps, step/filters
	if useAVX2 {
		polyphaseAVX2(dst, src, bank, taps, row, rowStep, srcStep)
	} else {
		polyphaseGo(dst, src, bank, taps, row, rowStep, srcStep)
	}
}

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

func correlateGroupGo(dst *[Group]float32, a, b []float32) {
	for lag := 0; lag < Group; lag += 4 {
		var s0, s1, s2, s3 float32
		for phase := range Lanes {
			for i := phase; i < len(a); i += Lanes {
				x, y := a[i], (*[4]float32)(b[lag+i:])
				s0, s1, s2, s3 = s0+float32(x*y[0]), s1+float32(x*y[1]), s2+float32(x*y[2]), s3+float32(x*y[3])
			}
		}
		dst[lag], dst[lag+1], dst[lag+2], dst[lag+3] = s0, s1, s2, s3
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
		row += rowStep
		if row >= len(bank) {
			row -= len(bank)
			at++
		}
	}
}
