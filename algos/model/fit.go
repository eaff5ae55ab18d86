package model

import "cmp"

// Sweeps of a pursuit. The harmonics of a short frame are not orthogonal, so one
// sweep leaves behind some of what they could fit.
const searchSweeps, finalSweeps, leastSquaresSweeps = 2, 4, 100

// Steps that turn the top harmonic by about a radian at the frame's ends, and
// one that changes the fit about as much.
const pitchStep, glideStep, swellStep = 0.005, 0.02, 0.25

// steady is the plain matching pursuit of the baselines.
func (f *fitter) steady(seen observation) solution {
	return f.pursue(f.tuned(seen).contour, finalSweeps)
}

// tuned finishes the fractional pitch search, by the fit itself.
func (f *fitter) tuned(seen observation) solution {
	return f.retune(f.pursue(f.setTarget(seen), searchSweeps), 1)
}

// damped tries five glides, in proportion to the change of pitch since the frame
// before. It then solves for the swell, and fits the harmonics to both.
func (f *fitter) damped(seen observation) solution {
	best := f.tuned(seen)
	level := best.contour
	change := contour{glide: 1 - cmp.Or(f.lastFrequency, level.frequency)/level.frequency}
	for _, share := range [...]float64{0.5, -0.5, 1, -1} {
		best = f.try(best, level.plus(change, share))
	}
	best = f.retune(f.try(best, f.withSwell(&best)), 0.5)
	f.lastFrequency = best.frequency
	return f.pursue(f.try(best, f.withSwell(&best)).contour, finalSweeps)
}

// joint starts from the damped fit, and searches pitch, glide and swell for the
// least error. The pitch stays near the open-loop one, which alone sets the
// number of harmonics.
func (f *fitter) joint(seen observation) solution {
	const reach = 10.0 // steps each way: 5 % of pitch, and 20 % of glide
	best := f.damped(seen)
	middle := contour{frequency: best.frequency, swell: best.swell}
	for detune := -reach; detune <= reach; detune += 2 {
		for glide := -reach; glide <= reach; glide += 2 {
			offset := contour{frequency: detune * pitchStep * middle.frequency, glide: glide * glideStep}
			best = f.try(best, middle.plus(offset, 1))
		}
	}
	best = f.try(best, f.withSwell(&best))
	for _, scale := range [...]float64{1, 1, 0.5, 0.25} {
		best = f.retune(best, scale)
		best = f.climb(best, contour{glide: scale * glideStep})
		best = f.climb(best, contour{swell: scale * swellStep})
	}
	return f.pursue(best.contour, leastSquaresSweeps)
}

// try returns the fit along c, if that is better than best.
func (f *fitter) try(best solution, c contour) solution {
	return better(best, f.pursue(c, searchSweeps))
}

func better(a, b solution) solution {
	if b.left < a.left {
		return b
	}
	return a
}

func (f *fitter) retune(s solution, steps float64) solution {
	return f.climb(s, contour{frequency: steps * pitchStep * s.frequency})
}

// climb tries a step each way and, if both are worse, the best point of the
// parabola through the three.
func (f *fitter) climb(s solution, step contour) solution {
	down, up := f.pursue(s.plus(step, -1), searchSweeps), f.pursue(s.plus(step, 1), searchSweeps)
	if offset, _ := vertex(-down.left, -s.left, -up.left); offset != 0 {
		return f.try(s, s.plus(step, offset))
	}
	return better(s, better(down, up))
}

// withSwell gives a solution's contour the swell that brings its harmonics
// closest to the target.
func (f *fitter) withSwell(s *solution) contour {
	flat := contour{frequency: s.frequency, glide: s.glide}
	swell, ok := bestSwell(&f.target, new(flat.wave(s.harmonics[:s.count])))
	if !ok {
		return s.contour
	}
	flat.swell = swell
	return flat
}

// bestSwell returns the linear envelope that brings a level wave closest to a
// target, unless the two are opposed. This is the paper's equation 16 with the
// envelope's height left free, as the amplitudes will be fitted again.
func bestSwell(target, level *wave) (swell float64, ok bool) {
	var ramp wave
	for n, value := range level {
		ramp[n] = value * float32(position(n))
	}
	onLevel, onRamp, shared := innerProduct(target, level), innerProduct(target, &ramp), innerProduct(level, &ramp)
	height := onLevel*innerProduct(&ramp, &ramp) - onRamp*shared
	slope := onRamp*innerProduct(level, level) - onLevel*shared
	return min(max(slope/height, -steepestSwell), steepestSwell), height > 0
}
