package lpc

import (
	"math"
	"testing"
)

func TestThePredictorSolvesTheNormalEquations(t *testing.T) {
	r, a := []float64{10, 7, 2, -1, 0.5}, make([]float64, 4)
	left := Levinson(a, r)
	for lag := range r {
		sum := r[lag]
		for j := range a {
			sum += a[j] * r[max(lag-j-1, j+1-lag)]
		}
		if lag == 0 {
			sum -= left
		}
		if math.Abs(sum) > 1e-9 {
			t.Errorf("lag %d is off by %g", lag, sum)
		}
	}
}
