package model

import "math"

// silence is an energy far below that of one step of 24-bit audio. Adding it
// keeps ratios and logarithms finite.
const silence = 1e-20

// Measures say how well a frame, or the mean frame, is modelled.
type Measures struct {
	ResidualSNR float64 // of Fit against Target, in dB
	SpeechSNR   float64 // of Output against Input, in dB
	LR          float64 // the likelihood ratio of Output's LPC filter to Input's; 1 at best
	CD          float64 // the cepstral distance between the two, level included, in dB
	// Parameters counts the numbers that stand for the frame's FrameSamples samples.
	// An SNR means little without it: enough harmonics fit anything.
	Parameters float64
}

// Summary averages the measures of voiced frames. Its zero value is ready for use.
type Summary struct {
	Frames, Voiced int // how many were added
	sum            Measures
}

// Add counts in some frames.
func (s *Summary) Add(results []Result) {
	s.Frames += len(results)
	for i := range results {
		if results[i].Voiced {
			s.Voiced++
			s.sum = s.sum.plus(results[i].Measures, 1)
		}
	}
}

// Mean returns the segmental measures. There are none unless a frame was voiced.
func (s *Summary) Mean() (mean Measures, ok bool) {
	if s.Voiced == 0 {
		return Measures{}, false
	}
	return mean.plus(s.sum, 1/float64(s.Voiced)), true
}

func (m Measures) plus(other Measures, weight float64) Measures {
	return Measures{
		ResidualSNR: m.ResidualSNR + weight*other.ResidualSNR,
		SpeechSNR:   m.SpeechSNR + weight*other.SpeechSNR,
		LR:          m.LR + weight*other.LR,
		CD:          m.CD + weight*other.CD,
		Parameters:  m.Parameters + weight*other.Parameters,
	}
}

func measure(r *Result, parameters int) Measures {
	original, made := describe(r.Input), describe(r.Output)
	return Measures{
		ResidualSNR: snr(r.Target, r.Fit),
		SpeechSNR:   snr(r.Input, r.Output),
		LR:          original.r.through(&made.a) / original.r.through(&original.a),
		CD:          cepstralDistance(original.cepstrum(), made.cepstrum()),
		Parameters:  float64(parameters),
	}
}

func snr(signal, estimate []float32) float64 {
	power, noise := silence, silence
	for n, value := range signal {
		wanted, missed := float64(value), float64(value)-float64(estimate[n])
		power, noise = power+wanted*wanted, noise+missed*missed
	}
	return 10 * math.Log10(power/noise)
}

var hamming = func() (w [FrameSamples]float64) {
	for n := range w {
		w[n] = 0.54 - 0.46*math.Cos(2*math.Pi*float64(n)/(FrameSamples-1))
	}
	return w
}()

// envelope is a frame's all-pole spectrum, found from that frame alone.
type envelope struct {
	r     autocorrelation
	a     predictor
	power float64
}

func describe(frame []float32) envelope {
	e := envelope{r: autocorrelate(frame, hamming[:])}
	e.r[0] *= 1 + 1e-9 // keeps a pure tone's equations solvable
	e.a, e.power = e.r.levinson()
	return e
}

// through is the energy of the signal after an inverse filter.
func (r *autocorrelation) through(a *predictor) (energy float64) {
	taps := [order + 1]float64{1}
	copy(taps[1:], a[:])
	for lag := 1; lag <= order; lag++ {
		energy += 2 * r[lag] * dot(taps[lag:], taps[:])
	}
	return energy + r[0]*dot(taps[:], taps[:])
}

// cepstrum is the start of the Fourier series of the log power spectrum.
type cepstrum [3*order + 1]float64

func (e *envelope) cepstrum() *cepstrum {
	c := cepstrum{math.Log(e.power)}
	for i := 1; i < len(c); i++ {
		if i <= order {
			c[i] = -e.a[i-1]
		}
		for k := max(1, i-order); k < i; k++ {
			c[i] -= float64(k) / float64(i) * c[k] * e.a[i-k-1]
		}
	}
	return &c
}

func cepstralDistance(a, b *cepstrum) float64 {
	sum := (a[0] - b[0]) * (a[0] - b[0])
	for i := 1; i < len(a); i++ {
		sum += 2 * (a[i] - b[i]) * (a[i] - b[i])
	}
	return 10 / math.Ln10 * math.Sqrt(sum)
}
