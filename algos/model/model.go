// Package model describes speech, 20 ms at a time, as an all-pole filter driven
// by the harmonics of its pitch, and makes speech from that description again.
// It follows Jeong, Kim, Lim, Joo and Lee, "Matching Pursuit Sinusoidal Modeling
// with Damping Factor" (2007). One method, ESPRIT, uses damped sinusoids instead.
package model

import (
	"fmt"
	"math"
	"time"

	"lab7720/algos/pitch"
	"lab7720/internal/dsp/resample"
)

// The model works at one rate, to which other input is converted.
const (
	Rate         = 8000
	FrameSamples = 160
)

const centre = FrameSamples / 2

// Frame holds the parameters of one frame, which are all that synthesis needs.
// ESPRIT sets only Sinusoids.
type Frame struct {
	Hz float64 `json:"f0_hz"` // the pitch at the frame's centre; about 100 if there is none
	// C0 and G0 are the ratios of frequency and of amplitude at the frame's end to
	// those at its start. Both change linearly. For the baselines they are 1.
	C0 float64 `json:"c0"`
	G0 float64 `json:"g0"`
	// LPC holds a1 to a10 of the inverse filter 1 + a1/z + ... + a10/z^10.
	LPC       [order]float64 `json:"lpc"`
	Harmonics []Harmonic     `json:"harmonics"` // from the fundamental up
	// G holds each harmonic's own ratio of amplitudes, for PerHarmonic, whose G0 is 1.
	G         []float64  `json:"g,omitempty"`
	Sinusoids []Sinusoid `json:"sinusoids,omitempty"`
}

// Harmonic is one cosine, as it is at the frame's centre.
type Harmonic struct {
	Amplitude float64 `json:"amplitude"` // full scale 1
	Phase     float64 `json:"phase"`     // radians
}

// Result is one frame's parameters, and what came of them. Its signals cover the
// same FrameSamples instants, or fewer at the end of a stream.
type Result struct {
	Frame
	Input  []float32 // at Rate, and high-passed at 60 Hz except for ESPRIT
	Target []float32 // the LPC residual of Input
	Fit    []float32 // the harmonics, as a Synthesizer makes them
	Output []float32 // Fit through the LPC filter
	// ESPRIT makes its Output directly. So that it can be compared, its Fit is
	// Target less its error through the inverse filter.

	// Periodicity is the normalised autocorrelation of Input at the pitch period.
	Periodicity float64
	// Voiced marks a whole frame with a periodicity of at least 0.5. Only such
	// frames count in a Summary. They are the same for every method.
	Voiced bool
	Measures
}

// Model analyses, resynthesises and measures one stream, in flat memory. The
// size of the pushed blocks does not change its answers.
type Model struct {
	recipe      recipe
	resampler   *resample.Resampler
	analyser    analyser
	fitter      fitter
	synthesizer Synthesizer

	block   []float32 // the frame being filled
	waiting []Result  // analysed, but not yet synthesised to their ends
	fit     []float32 // synthesised, but not yet part of a result
	output  []float32
	missed  [order + FrameSamples]float64 // the latest error of ESPRIT
}

// New returns a model for mono samples at rate Hz.
func New(method Method, rate int) (*Model, error) { return Options{}.New(method, rate) }

// New returns a model with these options.
func (o Options) New(method Method, rate int) (*Model, error) {
	r, err := o.findRecipe(method)
	if err != nil {
		return nil, err
	}
	if rate < pitch.LowestRate || rate > pitch.HighestRate {
		return nil, fmt.Errorf("a sample rate of %d Hz is outside %d to %d", rate, pitch.LowestRate, pitch.HighestRate)
	}
	return &Model{recipe: r, resampler: resample.New(rate, Rate), synthesizer: Synthesizer{recipe: r}}, nil
}

// Delay returns how long the method's synthesis waits beyond the end of a frame
// of input. Results have it taken out.
func (m *Model) Delay() time.Duration { return time.Duration(m.recipe.delay()) * time.Second / Rate }

// Push takes finite samples, full scale 1, and returns the frames that they
// complete. The caller may keep them.
func (m *Model) Push(samples []float32) []Result { return m.take(m.resampler.Push(samples)) }

// Flush returns the last frames. A flushed model is spent.
func (m *Model) Flush() []Result {
	done := m.take(m.resampler.Flush())
	if len(m.block) > 0 {
		done = m.finishFrame(done)
	}
	output := m.synthesizer.Flush()
	return m.collect(done, m.synthesizer.excitation, output)
}

func (m *Model) take(samples []float32) (done []Result) {
	for len(samples) > 0 {
		n := min(len(samples), FrameSamples-len(m.block))
		m.block, samples = append(m.block, samples[:n]...), samples[n:]
		if len(m.block) == FrameSamples {
			done = m.finishFrame(done)
		}
	}
	return done
}

func (m *Model) finishFrame(done []Result) []Result {
	seen, n := m.analyser.observe(m.block), len(m.block)
	seen.filterState = m.synthesizer.memory
	if m.recipe.method == ESPRIT {
		seen.speech = new(signal)
		for i, sample := range m.block {
			seen.speech[i] = float64(sample)
		}
	}
	m.block = m.block[:0]
	frame := m.recipe.fit(&m.fitter, seen)
	m.waiting = append(m.waiting, Result{
		Frame:       frame,
		Input:       narrow(seen.speech[:n]),
		Target:      narrow(seen.residual[:n]),
		Periodicity: seen.periodicity,
		Voiced:      seen.periodicity >= leastPeriodicity && n == FrameSamples,
	})
	output := m.synthesizer.Push(frame)
	if m.recipe.method == ESPRIT {
		return m.collect(done, m.impliedFit(seen, output), output)
	}
	return m.collect(done, m.synthesizer.excitation, output)
}

// impliedFit is the residual less the whitened error of speech that was made directly.
func (m *Model) impliedFit(seen observation, output []float32) []float32 {
	copy(m.missed[:], m.missed[FrameSamples:])
	for n, value := range output {
		m.missed[order+n] = seen.speech[n] - float64(value)
	}
	var fit signal
	whiten(fit[:], m.missed[:], &seen.lpc)
	for n, value := range seen.residual {
		fit[n] = value - fit[n]
	}
	return narrow(fit[:])
}

// collect gives the synthesizer's latest samples to the frames that they belong to.
func (m *Model) collect(done []Result, fit, output []float32) []Result {
	m.fit, m.output = append(m.fit, fit...), append(m.output, output...)
	for len(m.waiting) > 0 && len(m.output) >= FrameSamples {
		r := m.waiting[0]
		n := len(r.Input)
		r.Fit, r.Output = m.fit[:n:n], m.output[:n:n]
		r.Measures = measure(&r, m.recipe.parameters(&r.Frame))
		m.waiting, m.fit, m.output = m.waiting[1:], m.fit[FrameSamples:], m.output[FrameSamples:]
		done = append(done, r)
	}
	return done
}

func narrow(x []float64) []float32 {
	narrowed := make([]float32, len(x))
	for n, value := range x {
		narrowed[n] = float32(value)
	}
	return narrowed
}

// flushToZero zeroes what is far too faint to matter, before a decaying filter
// reaches the slow denormal numbers.
func flushToZero(x float64) float64 {
	if math.Abs(x) < 1e-15 {
		return 0
	}
	return x
}
