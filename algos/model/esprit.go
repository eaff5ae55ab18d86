package model

import (
	"cmp"
	"math"
	"math/cmplx"
	"slices"

	"gonum.org/v1/gonum/mat"
)

const (
	hankelRows = FrameSamples / 2
	// steepestDamping, in nepers a sample, leaves little but one sample.
	steepestDamping = 4
	amplitudeRidge  = 1e-7
	refinements     = 2
)

// esprit fits damped sinusoids to the speech itself. ESPRIT (Roy and Kailath, 1989)
// finds their poles, and Levenberg-Marquardt steps then lower the error further.
type esprit struct {
	leastSquares
	target signal // the frame, at an energy of 1
	pairs  []pair
}

// sinusoidFit is a set of poles with the best weights for them.
type sinusoidFit struct {
	poles   []pole
	weights []float64 // of each pole's cosine and sine
	left    signal
	energy  float64 // of what is left
}

// describe returns at most count sinusoids, in order of frequency.
func (e *esprit) describe(speech *signal, count int) []Sinusoid {
	sinusoids, size := []Sinusoid{}, math.Sqrt(dot(speech[:], speech[:]))
	if size == 0 {
		return sinusoids
	}
	for n, value := range speech {
		e.target[n] = value / size
	}
	fit := e.fit(poles(&e.target, 2*count))
	for len(fit.poles) > count { // real poles come singly
		fit = e.fit(e.withoutWeakest(fit))
	}
	fit = e.refine(fit)
	for i, p := range fit.poles {
		amplitude, phase := cmplx.Polar(complex(fit.weights[2*i], -fit.weights[2*i+1]))
		sinusoids = append(sinusoids, Sinusoid{p.frequency * Rate / (2 * math.Pi), p.damping * Rate, size * amplitude, phase})
	}
	slices.SortFunc(sinusoids, func(a, b Sinusoid) int { return cmp.Compare(a.Hz, b.Hz) })
	return sinusoids
}

// poles returns those of a model of some order, one for each conjugate pair. The
// columns of a sum of sinusoids' Hankel matrix span a space that a shift by one
// sample maps onto itself, and the poles are that map's eigenvalues.
func poles(x *signal, order int) (found []pole) {
	basis := signalSpace(x, order)
	if basis == nil {
		return nil
	}
	_, order = basis.Dims()
	var shift mat.Dense
	shift.Mul(basis.Slice(0, hankelRows-1, 0, order).T(), basis.Slice(1, hankelRows, 0, order))
	// The basis is orthonormal, so least squares needs only a correction for its last row.
	last := basis.RowView(hankelRows - 1)
	var along mat.VecDense
	along.MulVec(shift.T(), last)
	shift.RankOne(&shift, 1/max(1-mat.Dot(last, last), 1e-9), last, &along)

	var eigen mat.Eigen
	if !eigen.Factorize(&shift, mat.EigenNone) {
		return nil
	}
	for _, z := range eigen.Values(nil) {
		if imag(z) >= 0 {
			found = append(found, pole{math.Abs(cmplx.Phase(z)), -math.Log(cmplx.Abs(z))}.bounded())
		}
	}
	return found
}

// signalSpace returns the strongest left singular vectors of x's Hankel matrix.
// It leaves out those that hold only rounding, as most do for a pure tone.
func signalSpace(x *signal, most int) *mat.Dense {
	const columns, rounding = FrameSamples - hankelRows + 1, 1e-12
	covariance := mat.NewSymDense(hankelRows, nil)
	for i := range hankelRows {
		for j := i; j < hankelRows; j++ {
			covariance.SetSym(i, j, dot(x[i:i+columns], x[j:]))
		}
	}
	var eigen mat.EigenSym
	if !eigen.Factorize(covariance, true) {
		return nil
	}
	energies, first := eigen.RawValues(), hankelRows-most // they ascend
	for first < hankelRows-1 && energies[first] < rounding*energies[hankelRows-1] {
		first++
	}
	var vectors mat.Dense
	eigen.VectorsTo(&vectors)
	return vectors.Slice(0, hankelRows, first, hankelRows).(*mat.Dense)
}

func (p pole) bounded() pole {
	return pole{math.Abs(math.Remainder(p.frequency, 2*math.Pi)), min(max(p.damping, -steepestDamping), steepestDamping)}
}

// trace leaves the poles' pairs at the start of e.pairs, and as much room after them.
func (e *esprit) trace(poles []pole) []pair {
	e.pairs = slices.Grow(e.pairs[:0], 2*len(poles))[:2*len(poles)]
	for i, p := range poles {
		p.trace(&e.pairs[i])
	}
	return e.pairs[:len(poles)]
}

func (e *esprit) fit(poles []pole) sinusoidFit {
	pairs := e.trace(poles)
	fit := sinusoidFit{poles: poles, weights: slices.Clone(e.solve(pairs, &e.target, amplitudeRidge))}
	fit.left = without(&e.target, pairs, fit.weights)
	fit.energy = dot(fit.left[:], fit.left[:])
	return fit
}

func (e *esprit) withoutWeakest(fit sinusoidFit) []pole {
	pairs := e.trace(fit.poles)
	weakest, least := 0, math.Inf(1)
	for i := range pairs {
		alone := without(&signal{}, pairs[i:i+1], fit.weights[2*i:2*i+2])
		if energy := dot(alone[:], alone[:]); energy < least {
			weakest, least = i, energy
		}
	}
	return slices.Delete(fit.poles, weakest, weakest+1)
}

func (e *esprit) refine(fit sinusoidFit) sinusoidFit {
	brake := 1e-4
	for range refinements {
		if moved := e.fit(e.step(&fit, brake)); moved.energy < fit.energy {
			fit, brake = moved, brake/3
		} else {
			brake *= 10
		}
	}
	return fit
}

// step moves the poles by what a linear fit of the error asks for. Beside each
// pole's own pair stand its sinusoid's derivatives by frequency and by damping.
func (e *esprit) step(fit *sinusoidFit, brake float64) []pole {
	count := len(e.trace(fit.poles))
	for i, p := range fit.poles {
		own, slopes, cos, sin := &e.pairs[i], &e.pairs[count+i], fit.weights[2*i], fit.weights[2*i+1]
		for n := range FrameSamples {
			t := float64(n - p.origin())
			slopes[0][n], slopes[1][n] = t*(sin*own[0][n]-cos*own[1][n]), -t*(cos*own[0][n]+sin*own[1][n])
		}
	}
	changes, moved := e.solve(e.pairs, &fit.left, brake)[2*count:], make([]pole, count)
	for i, p := range fit.poles {
		moved[i] = pole{p.frequency + changes[2*i], p.damping + changes[2*i+1]}.bounded()
	}
	return moved
}
