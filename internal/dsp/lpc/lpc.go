// Package lpc finds linear predictors.
package lpc

// Levinson fills a with the coefficients of the best inverse filter, 1 + a[0]/z +
// ..., for an autocorrelation with one more lag than that. It returns the energy
// that the filter leaves.
func Levinson(a, r []float64) (left float64) {
	clear(a)
	left = r[0]
	for i := 0; i < len(a) && left > 0; i++ {
		sum := r[i+1]
		for j := range i {
			sum += a[j] * r[i-j]
		}
		k := -sum / left
		for low, high := 0, i-1; low <= high; low, high = low+1, high-1 {
			a[low], a[high] = a[low]+k*a[high], a[high]+k*a[low]
		}
		a[i], left = k, left*(1-k*k)
	}
	return max(left, 0)
}
