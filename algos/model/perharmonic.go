package model

import (
	"lab7720/internal/dsp/vec"
)

// perHarmonic gives each harmonic of the joint fit a swell of its own: the g of
// the paper's equation 10, before the paper makes them all one.
func (f *fitter) perHarmonic(seen observation) Frame {
	const sweeps = 12
	s := f.joint(seen)
	left := s.wave(s.harmonics[:s.count])
	for n := range left {
		left[n] = f.target[n] - left[n]
	}
	swells := make([]float64, s.count)
	for m := range swells {
		swells[m] = s.swell
	}
	s.swell = 0
	f.prepare(s.contour)
	for range sweeps {
		for m := range swells {
			s.harmonics[m], swells[m] = refit(&left, &f.atoms[m], s.harmonics[m], swells[m])
		}
	}
	frame := s.frame(seen.lpc)
	for _, swell := range swells {
		frame.G = append(frame.G, ratioOf(swell))
	}
	return frame
}

// refit puts a harmonic back into what is left, finds its best swell at its
// phase and its best weights under that swell, and takes it out again.
func refit(left *wave, atom *vec.Phasor, w weights, swell float64) (weights, float64) {
	vec.Subtract(left, swollen(atom, swell), -w.cos, -w.sin)
	var level wave
	vec.Subtract(&level, atom, -w.cos, -w.sin)
	if best, ok := bestSwell(left, &level); ok {
		swell = best
	}
	atom = swollen(atom, swell)
	inverse := invert(innerProduct(&atom.Cos, &atom.Cos), innerProduct(&atom.Sin, &atom.Sin), innerProduct(&atom.Cos, &atom.Sin))
	w = inverse.times(vec.Dot(left[:], atom.Cos[:]), vec.Dot(left[:], atom.Sin[:]))
	vec.Subtract(left, atom, w.cos, w.sin)
	return w, swell
}

// swollen returns an atom under a linear envelope.
func swollen(atom *vec.Phasor, swell float64) *vec.Phasor {
	var result vec.Phasor
	for n := range FrameSamples {
		gain := float32(1 + swell*position(n))
		result.Cos[n], result.Sin[n] = gain*atom.Cos[n], gain*atom.Sin[n]
	}
	return &result
}

// perHarmonicWave adds up the harmonics of a frame that has G.
func (f *Frame) perHarmonicWave() (sum wave) {
	var rotor, harmonic vec.Phasor
	f.contour().trace(&rotor, &harmonic)
	for m, h := range f.Harmonics[:min(len(f.Harmonics), len(f.G))] {
		w := h.weights()
		vec.Subtract(&sum, swollen(&harmonic, slopeOf(f.G[m])), -w.cos, -w.sin)
		vec.Multiply(&harmonic, &harmonic, &rotor)
	}
	return sum
}
