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

// SNR is that of the speech, or else of its LPC residual.
func SNR(m model.Measures, speech bool) float64 {
	if speech {
		return m.SpeechSNR
	}
	return m.ResidualSNR
}

// Component is a harmonic or a sinusoid, as a point of a spectrum.
type Component struct {
	Share    float64 // of half the sample rate
	Decibels float64
}

// Components returns a frame's, with their levels in the speech or else in the residual.
func Components(r *model.Result, speech bool) (components []Component) {
	for index, harmonic := range r.Harmonics {
		share, amplitude := float64(index+1)*r.Hz/(model.Rate/2), harmonic.Amplitude
		if speech {
			amplitude /= spectrum.Magnitude(append([]float64{1}, r.LPC[:]...), math.Pi*share)
		}
		components = append(components, Component{share, spectrum.Decibels(amplitude)})
	}
	// Sinusoids overlap and decay, so an amplitude says little. They are marked on the fit's spectrum.
	const bins = 400
	if len(r.Sinusoids) > 0 {
		levels := spectrum.Levels(SignalsOf(r, speech)[1], bins)
		for _, sinusoid := range r.Sinusoids {
			share := sinusoid.Hz / (model.Rate / 2)
			components = append(components, Component{share, levels[int(math.Round(share*bins))]})
		}
	}
	return components
}
