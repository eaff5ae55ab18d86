package model

import "math"

const (
	// span is how much of the signal the analysis sees: the frame and the one before.
	span = 2 * FrameSamples

	leastPeriodicity = 0.5 // of a voiced frame
	// unvoicedPeriod spaces harmonics closely enough to sound like noise.
	unvoicedPeriod = Rate / 100
)

// observation is what every method starts from. It owes nothing to later samples.
type observation struct {
	speech, residual *[FrameSamples]float64
	lpc              predictor
	period           float64 // in samples
	periodicity      float64
	filterState      predictor // the synthesis filter's last outputs, newest first
}

// analyser finds each frame's filter, residual and pitch.
type analyser struct {
	lastIn, lastOut float64 // of the high-pass
	speech          [order + span]float64
	residual        [span]float64 // all through the newest filter
}

// observe takes a frame, which it completes with silence if it is short. The
// observation is valid until the next call.
func (a *analyser) observe(samples []float32) observation {
	copy(a.speech[:], a.speech[FrameSamples:])
	seen := observation{
		speech:   (*[FrameSamples]float64)(a.speech[order+FrameSamples:]),
		residual: (*[FrameSamples]float64)(a.residual[FrameSamples:]),
	}
	a.highPass(seen.speech, samples)
	seen.lpc = predict(a.speech[:])
	whiten(a.residual[:], a.speech[:], &seen.lpc)

	lag, periodicity := openLoop((*[span]float64)(a.speech[order:]), &a.residual)
	seen.period, seen.periodicity = unvoicedPeriod, periodicity
	if periodicity >= leastPeriodicity {
		seen.period = fractionalPeriod(&a.residual, lag)
	}
	return seen
}

// highPass cuts below 60 Hz. It is of the first order, to disturb the phase of
// the lowest harmonics little.
func (a *analyser) highPass(out *[FrameSamples]float64, samples []float32) {
	warped := math.Tan(math.Pi * 60 / Rate)
	gain, pole := 1/(1+warped), (1-warped)/(1+warped)
	clear(out[:])
	for n, sample := range samples {
		a.lastIn, a.lastOut = float64(sample), flushToZero(gain*(float64(sample)-a.lastIn)+pole*a.lastOut)
		out[n] = a.lastOut
	}
}
