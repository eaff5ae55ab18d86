package vec

// Compare returns the sums of a[i]*b[i], a[i]*a[i] and b[i]*b[i], which make a
// normalised correlation. The length of a is a positive multiple of Lanes.
func Compare(a, b []float32) (ab, aa, bb float32) {
	need(len(a) > 0 && len(a)%Lanes == 0 && len(b) >= len(a))
	if useAVX2 {
		return compareAVX2(&a[0], &b[0], len(a))
	}
	return compareGo(a, b)
}

// CompareWeighted is Compare with a weight on each term.
func CompareWeighted(a, b, weights []float32) (ab, aa, bb float32) {
	need(len(a) > 0 && len(a)%Lanes == 0 && len(b) >= len(a) && len(weights) >= len(a))
	if useAVX2 {
		return compareWeightedAVX2(&a[0], &b[0], &weights[0], len(a))
	}
	return compareWeightedGo(a, b, weights)
}

func compareGo(a, b []float32) (ab, aa, bb float32) {
	var sums [3]register
	b = b[:len(a)]
	sums[0].accumulate(a, b, 0, Lanes)
	sums[1].accumulate(a, a, 0, Lanes)
	sums[2].accumulate(b, b, 0, Lanes)
	return sums[0].total(), sums[1].total(), sums[2].total()
}

func compareWeightedGo(a, b, weights []float32) (ab, aa, bb float32) {
	var sums [3]register
	for i, x := range a {
		y, weight := b[i], weights[i]
		sums[0][i%Lanes] += float32(float32(x*y) * weight)
		sums[1][i%Lanes] += float32(float32(x*x) * weight)
		sums[2][i%Lanes] += float32(float32(y*y) * weight)
	}
	return sums[0].total(), sums[1].total(), sums[2].total()
}
