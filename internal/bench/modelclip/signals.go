package modelclip

import (
	"math"

	"lab7720/algos/model"
	"lab7720/internal/dsp/spectrum"
)

// Signals are a frame's target, fit and error.
type Signals [3][]float64

// SignalsOf returns those of the speech, or else of its LPC residual.
func SignalsOf(r *model.Result, speech bool) (s Signals) {
	target, fit := r.Target, r.Fit
	if speech {
		target, fit = r.Input, r.Output
	}
	for n := range target {
		wanted, got := float64(target[n]), float64(fit[n])
		s[0], s[1], s[2] = append(s[0], wanted), append(s[1], got), append(s[2], wanted-got)
	}
	return s
}

// Harmonic returns the frequency of the harmonic with an index, as a share of
// half the sample rate, and its level in the speech or else in the residual.
func Harmonic(r *model.Result, index int, speech bool) (share, decibels float64) {
	share, amplitude := float64(index+1)*r.Hz/(model.Rate/2), r.Harmonics[index].Amplitude
	if speech {
		amplitude /= spectrum.Magnitude(append([]float64{1}, r.LPC[:]...), math.Pi*share)
	}
	return share, spectrum.Decibels(amplitude)
}
