package model

import (
	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/blas/blas64"
	"gonum.org/v1/gonum/lapack/lapack64"
)

// signal is one frame in double precision.
type signal = [FrameSamples]float64

// pair is the cosine and the sine of one component.
type pair = [2]signal

// leastSquares fits sums of pairs to a signal, and keeps its memory between fits.
type leastSquares struct{ gram, weights []float64 }

// solve returns two weights for each pair, valid until the next call. Each weight
// is held back by ridge times its pair's energy, so that pairs that are nearly
// alike do not cancel each other with huge weights.
func (l *leastSquares) solve(pairs []pair, target *signal, ridge float64) []float64 {
	n := 2 * len(pairs)
	if len(l.weights) < n {
		l.gram, l.weights = make([]float64, n*n), make([]float64, n)
	}
	weights := l.weights[:n]
	for i := range n {
		row := pairs[i/2][i%2][:]
		weights[i] = dot(row, target[:])
		for j := range i + 1 {
			l.gram[i*n+j] = blas64.Implementation().Ddot(FrameSamples, row, 1, pairs[j/2][j%2][:], 1)
		}
	}
	for i := 0; i < n; i += 2 {
		cos, sin := &l.gram[i*n+i], &l.gram[(i+1)*n+i+1]
		brake := ridge*(*cos+*sin) + silence
		*cos, *sin = *cos+brake, *sin+brake
	}
	if n == 0 {
		return weights
	}
	factor, ok := lapack64.Potrf(blas64.Symmetric{Uplo: blas.Lower, N: n, Stride: n, Data: l.gram})
	if !ok {
		clear(weights)
		return weights
	}
	vector := blas64.Vector{N: n, Inc: 1, Data: weights}
	blas64.Trsv(blas.NoTrans, factor, vector)
	blas64.Trsv(blas.Trans, factor, vector)
	return weights
}

// without returns what is left of a target after weighted pairs are taken from it.
func without(target *signal, pairs []pair, weights []float64) signal {
	left := *target
	for i, weight := range weights {
		blas64.Implementation().Daxpy(FrameSamples, -weight, pairs[i/2][i%2][:], 1, left[:], 1)
	}
	return left
}
