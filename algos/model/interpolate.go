package model

import "math"

// partial is one harmonic at a frame's centre. Time is counted in frames, so its
// speed is the radians that it turns in one.
type partial struct{ amplitude, phase, speed float64 }

// curve is a function of the time since one frame's centre, up to 1 at the next.
type curve func(t float64) float64

// interpolation joins each harmonic to the one with the same number in the next frame.
type interpolation struct {
	amplitude, phase func(from, to partial) curve
}

// between returns the samples from one frame's centre to the next's.
func (j *interpolation) between(from, to *Frame) (sum wave) {
	for m := range max(len(from.Harmonics), len(to.Harmonics)) {
		var a, b partial
		switch {
		case m >= len(to.Harmonics):
			a = from.partial(m)
			b = a.faded(1)
		case m >= len(from.Harmonics):
			b = to.partial(m)
			a = b.faded(-1)
		default:
			a, b = from.partial(m), to.partial(m)
		}
		amplitude, phase := j.amplitude(a, b), j.phase(a, b)
		for n := range sum {
			t := float64(n) / FrameSamples
			sum[n] += float32(amplitude(t) * math.Cos(phase(t)))
		}
	}
	return sum
}

func (f *Frame) partial(m int) partial {
	return partial{f.Harmonics[m].Amplitude, f.Harmonics[m].Phase, float64(m+1) * f.contour().frequency * FrameSamples}
}

// faded is the silent partner, some frames away, of a harmonic that is born or dies.
func (p partial) faded(frames float64) partial { return partial{0, p.phase + frames*p.speed, p.speed} }

func nearestAmplitude(from, to partial) curve {
	return func(t float64) float64 {
		if t < 0.5 {
			return from.amplitude
		}
		return to.amplitude
	}
}

// linearAmplitude is the paper's equation 5.
func linearAmplitude(from, to partial) curve {
	return func(t float64) float64 { return from.amplitude + t*(to.amplitude-from.amplitude) }
}

func nearestPhase(from, to partial) curve {
	return func(t float64) float64 {
		if t < 0.5 {
			return from.phase + t*from.speed
		}
		return to.phase + (t-1)*to.speed
	}
}

// turned is the advance from one phase to the other that is nearest to what
// their mean speed would give.
func turned(from, to partial) float64 {
	expected := (from.speed + to.speed) / 2
	return expected + math.Remainder(to.phase-from.phase-expected, 2*math.Pi)
}

// linearPhase, equation 7, meets both phases but neither frequency.
func linearPhase(from, to partial) curve {
	advance := turned(from, to)
	return func(t float64) float64 { return from.phase + t*advance }
}

// quadraticPhase, equation 8, meets both frequencies but only the first phase.
func quadraticPhase(from, to partial) curve {
	return func(t float64) float64 { return from.phase + t*(from.speed+t*(to.speed-from.speed)/2) }
}

// cubicPhase, equation 9, meets all four.
func cubicPhase(from, to partial) curve {
	excess, change := turned(from, to)-from.speed, to.speed-from.speed
	square, cube := 3*excess-change, change-2*excess
	return func(t float64) float64 { return from.phase + t*(from.speed+t*(square+t*cube)) }
}
