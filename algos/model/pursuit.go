package model

import (
	"math"

	"lab7720/internal/dsp/vec"
)

// mostHarmonics covers the longest period and the slack of its fractional search.
const mostHarmonics = FrameSamples / 2

// solution is a contour with the harmonics that were fitted along it.
type solution struct {
	contour
	count     int
	harmonics [mostHarmonics]weights
	left      float64 // the energy of the error
}

func (s solution) frame(lpc predictor) Frame {
	f := Frame{Hz: s.frequency * Rate / (2 * math.Pi), C0: ratioOf(s.glide), G0: ratioOf(s.swell), LPC: lpc}
	f.Harmonics = make([]Harmonic, s.count)
	for m := range f.Harmonics {
		f.Harmonics[m] = s.harmonics[m].polar()
	}
	return f
}

// fitter runs matching pursuits, and holds the memory of the other searches.
type fitter struct {
	atoms    [mostHarmonics]vec.Phasor // each harmonic of the latest contour
	inverses [mostHarmonics]inverse

	target        wave
	count         int     // of harmonics
	lastFrequency float64 // of the frame before

	closedLoop closedLoop
	esprit     esprit
}

// setTarget sets the target, and returns the steady contour of its pitch.
func (f *fitter) setTarget(seen observation) contour {
	for n, value := range seen.residual {
		f.target[n] = float32(value)
	}
	f.count = int(seen.period / 2)
	return contour{frequency: 2 * math.Pi / seen.period}
}

// pursue fits and subtracts each harmonic in turn. Further sweeps fit what is
// left in the same way, and converge on the joint least-squares solution.
func (f *fitter) pursue(c contour, sweeps int) solution {
	const settled = 1e-5 // of the error's energy
	f.prepare(c)
	s, left := solution{contour: c, count: f.count, left: math.Inf(1)}, f.target
	for range sweeps {
		for m := range f.count {
			atom, sum := &f.atoms[m], &s.harmonics[m]
			step := f.inverses[m].times(vec.Dot(left[:], atom.Cos[:]), vec.Dot(left[:], atom.Sin[:]))
			vec.Subtract(&left, atom, step.cos, step.sin)
			sum.cos, sum.sin = sum.cos+step.cos, sum.sin+step.sin
		}
		before := s.left
		s.left = innerProduct(&left, &left)
		if before-s.left <= settled*s.left {
			break
		}
	}
	return s
}

func (f *fitter) prepare(c contour) {
	var rotor vec.Phasor
	first := &f.atoms[0]
	c.trace(&rotor, first)
	energy := innerProduct(&first.Cos, &first.Cos) + innerProduct(&first.Sin, &first.Sin) // the same for every harmonic
	for m := range f.count {
		atom := &f.atoms[m]
		if m > 0 {
			vec.Multiply(atom, &f.atoms[m-1], &rotor)
		}
		cos := innerProduct(&atom.Cos, &atom.Cos)
		f.inverses[m] = invert(cos, energy-cos, innerProduct(&atom.Cos, &atom.Sin))
	}
}

// wave is one frame of a signal.
type wave = [FrameSamples]float32

func innerProduct(a, b *wave) float64 { return float64(vec.Dot(a[:], b[:])) }

// inverse turns a signal's products with an atom's cosine and sine into their
// best weights.
type inverse struct{ cos, sin, both float32 }

// invert takes the energies of a cosine and a sine, and their product. Close to
// half the sample rate the two are almost one signal, so there it holds back.
func invert(cos, sin, both float64) inverse {
	const wellPosed = 0.05 // the determinant's share of the squared trace; 1/4 at best
	trace := cos + sin
	if lack := wellPosed*trace*trace - (cos*sin - both*both); lack > 0 {
		cos, sin = cos+lack/trace, sin+lack/trace
	}
	scale := 1 / (cos*sin - both*both)
	return inverse{float32(sin * scale), float32(cos * scale), float32(-both * scale)}
}

func (i inverse) times(cos, sin float32) weights {
	return weights{i.cos*cos + i.both*sin, i.both*cos + i.sin*sin}
}
