package model

import (
	"cmp"

	"lab7720/internal/dsp/vec"
)

// publishedSteady is the paper's pursuit, at the fractional pitch.
func (f *fitter) publishedSteady(seen observation) solution { return f.sweepOnce(f.setTarget(seen)) }

// publishedDamped picks c0 from five candidates with g0 at 1 (equation 14), then
// solves equation 16 for g0. Frequencies and amplitudes found without the factors
// are those of the frame's start, and nothing is fitted again.
func (f *fitter) publishedDamped(seen observation) solution {
	best := f.publishedSteady(seen)
	start := best.frequency
	change := 1 - cmp.Or(f.lastFrequency, start)/start
	f.lastFrequency = start
	for _, share := range [...]float64{0.5, -0.5, 1, -1} {
		c := contour{}.plus(contour{glide: slopeOf(max(1+share*change, 0))}, 1)
		c.frequency = start / (1 - c.glide/2)
		best = better(best, f.sweepOnce(c))
	}

	along, energy := 0.0, silence
	for n, value := range best.wave(best.harmonics[:best.count]) {
		ramp := float64(value) * float64(n) / FrameSamples
		along, energy = along+ramp*float64(f.target[n]-value), energy+ramp*ramp
	}
	best.contour = best.plus(contour{swell: slopeOf(max(1+along/energy, 0))}, 1)
	atCentre := float32(1 / (1 - best.swell/2))
	for m, w := range best.harmonics[:best.count] {
		best.harmonics[m] = weights{w.cos * atCentre, w.sin * atCentre}
	}
	return best
}

// sweepOnce fits and subtracts each harmonic once, with the error under a Hamming
// window (equation 3).
func (f *fitter) sweepOnce(c contour) solution {
	f.prepare(c)
	s, left := solution{contour: c, count: f.count}, f.target
	for m := range f.count {
		atom := &f.atoms[m]
		var weighted vec.Phasor
		for n, w := range hamming {
			weighted.Cos[n], weighted.Sin[n] = float32(w*w)*atom.Cos[n], float32(w*w)*atom.Sin[n]
		}
		inverse := invert(innerProduct(&weighted.Cos, &atom.Cos), innerProduct(&weighted.Sin, &atom.Sin), innerProduct(&weighted.Cos, &atom.Sin))
		s.harmonics[m] = inverse.times(vec.Dot(left[:], weighted.Cos[:]), vec.Dot(left[:], weighted.Sin[:]))
		vec.Subtract(&left, atom, s.harmonics[m].cos, s.harmonics[m].sin)
	}
	s.left = innerProduct(&left, &left)
	return s
}

// heldAmplitude and heldPhase keep a frame's values until the next frame's centre.
func heldAmplitude(from, _ partial) curve { return func(float64) float64 { return from.amplitude } }

func heldPhase(from, _ partial) curve {
	return func(t float64) float64 { return from.phase + t*from.speed }
}
