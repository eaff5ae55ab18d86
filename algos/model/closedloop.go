package model

import (
	"slices"

	"lab7720/internal/dsp/vec"
)

// errorWeight is the g of the filter A(z/g) that weights the error in the speech.
// At 0 the formants would take all the care; at 1 the fit would be to the residual.
const errorWeight = 0.6

// closedLoop fits harmonics by the error that they leave in the speech, as a CELP
// coder would: through the synthesis filter, and from the state that the frames
// before have left it in.
type closedLoop struct {
	leastSquares
	observation
	weighting predictor
	pairs     []pair
}

// jointSpeech moves all the parameters of the joint fit by Gauss-Newton steps.
func (f *fitter) jointSpeech(seen observation) solution {
	const contourSteps = 3
	loop := &f.closedLoop
	loop.observation = seen
	for i, scale := 0, errorWeight; i < order; i, scale = i+1, scale*errorWeight {
		loop.weighting[i] = scale * seen.lpc[i]
	}
	best := loop.scored(f.joint(seen))
	for s, step := best, 0; step <= contourSteps; step++ {
		if step == contourSteps {
			s = best
		}
		f.prepare(s.contour)
		s = loop.scored(loop.improve(s, f.atoms[:s.count], step < contourSteps))
		best = better(best, s)
	}
	return best
}

// scored sets a solution's error to the weighted one in the speech.
func (l *closedLoop) scored(s solution) solution {
	missed := l.missed(&s)
	s.left = dot(missed[:], missed[:])
	return s
}

func (l *closedLoop) missed(s *solution) signal {
	missed := synthesise(new(s.wave(s.harmonics[:s.count])), &l.lpc, l.filterState)
	for n, value := range l.speech {
		missed[n] = value - missed[n]
	}
	return l.weighted(missed)
}

// response is what an addition to the excitation takes from the weighted error.
func (l *closedLoop) response(excitation *wave) signal {
	return l.weighted(synthesise(excitation, &l.lpc, predictor{}))
}

func (l *closedLoop) weighted(x signal) signal {
	var padded [order + FrameSamples]float64
	copy(padded[order:], x[:])
	whiten(x[:], padded[:], &l.weighting)
	return x
}

// improve corrects the weights, and the contour if asked, by a linear fit of the error.
func (l *closedLoop) improve(s solution, atoms []vec.Phasor, moveContour bool) solution {
	const ridge, nudge, furthest = 1e-4, 0.05, 4 // the last two count steps
	l.pairs = l.pairs[:0]
	for m := range atoms {
		l.pairs = append(l.pairs, pair{l.response(&atoms[m].Cos), l.response(&atoms[m].Sin)})
	}
	var steps []contour
	if moveContour {
		steps = []contour{{frequency: pitchStep * s.frequency}, {glide: glideStep}, {swell: swellStep}}
	}
	for _, step := range steps {
		slope, below := s.plus(step, nudge).wave(s.harmonics[:s.count]), s.plus(step, -nudge).wave(s.harmonics[:s.count])
		for n := range slope {
			slope[n] = (slope[n] - below[n]) / (2 * nudge)
		}
		l.pairs = append(l.pairs, pair{l.response(&slope)})
	}
	changes := l.solve(l.pairs, new(l.missed(&s)), ridge)
	for m := range atoms {
		s.harmonics[m].cos += float32(changes[2*m])
		s.harmonics[m].sin += float32(changes[2*m+1])
	}
	for i, step := range steps {
		s.contour = s.plus(step, min(max(changes[2*(len(atoms)+i)], -furthest), furthest))
	}
	return s
}

// synthesise passes a frame through the filter 1/A(z), whose last outputs are
// given newest first.
func synthesise(excitation *wave, a *predictor, state predictor) signal {
	var speech [order + FrameSamples]float64
	copy(speech[:], state[:])
	slices.Reverse(speech[:order])
	for n, value := range excitation {
		past, sum := (*[order + 1]float64)(speech[n:]), float64(value)
		for i := order - 1; i >= 0; i-- {
			sum -= a[i] * past[order-1-i]
		}
		past[order] = sum
	}
	return signal(speech[order:])
}
