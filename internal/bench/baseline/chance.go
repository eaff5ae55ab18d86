package baseline

import "math"

// maxExactWork bounds the steps of the exact test; past it, the sum is as good as normal.
const maxExactWork = 1 << 24

// chance returns the probability of a sum at least this far from 0 if each
// difference were as likely to have the other sign: a paired permutation test.
func chance(differences []int64) float64 {
	var sum, span, count int64
	var squares float64
	for _, d := range differences {
		sum, span, squares = sum+d, span+max(d, -d), squares+float64(d)*float64(d)
		if d != 0 {
			count++
		}
	}
	sum = max(sum, -sum)
	if sum == 0 {
		return 1
	}
	if span*count > maxExactWork {
		return math.Erfc(float64(sum) / math.Sqrt(2*squares))
	}
	// odds[n] is the probability that the positive differences add up to n.
	odds := make([]float64, span+1)
	odds[0] = 1
	for _, d := range differences {
		for n, size := span, max(d, -d); n >= 0 && size > 0; n-- {
			odds[n] /= 2
			if n >= size {
				odds[n] += odds[n-size] / 2
			}
		}
	}
	var tail float64
	for _, p := range odds[(span+sum)/2:] {
		tail += p
	}
	return min(2*tail, 1)
}
