// Package vocoder is a plain LPC vocoder of the kind that the pitch board was
// built to drive. It keeps the speech's spectral envelope and loudness, and takes
// its pitch and voicing from outside, so that their errors can be heard.
package vocoder

import (
	"math"
	"math/rand/v2"

	"lab7720/internal/dsp/lpc"
)

const (
	// Rate is that of the speech.
	Rate = 8000
	// Hop is the number of samples for each pitch.
	Hop = 128

	order    = 10
	emphasis = 0.9
	// blurHz widens the formants, so that the filter does not follow single harmonics
	// of the original pitch and ring with them.
	blurHz = 80
)

var hamming, hammingEnergy = func() (w [2 * Hop]float64, energy float64) {
	for n := range w {
		w[n] = 0.54 - 0.46*math.Cos(2*math.Pi*float64(n)/(2*Hop-1))
		energy += w[n] * w[n]
	}
	return w, energy
}()

// Vocoder is a stream.
type Vocoder struct {
	window     [2 * Hop]float64 // emphasised
	lastInput  float64
	started    bool
	random     *rand.Rand
	gain       float64
	phase      float64 // in periods
	carried    float64 // the part of a pulse that falls on the next sample
	memory     [order]float64
	lastOutput float64
	out        []float32
}

// New returns a vocoder, which gives the same noise in every run.
func New() *Vocoder { return &Vocoder{random: rand.New(rand.NewPCG(7720, 1985))} }

// Push takes the next samples, and the pitch in Hz at the instant where they
// begin; 0 is unvoiced. It returns the speech around that instant, valid until the
// next call. With Flush, the output is as long as the input and in step with it.
func (v *Vocoder) Push(samples *[Hop]float32, hz float64) []float32 {
	copy(v.window[:], v.window[Hop:])
	for n, sample := range samples {
		v.window[Hop+n], v.lastInput = float64(sample)-emphasis*v.lastInput, float64(sample)
	}
	filter, gain := v.analyse()
	v.out = v.out[:0]
	for n := range Hop {
		x := v.excite(hz) * (v.gain + (gain-v.gain)*min(4*float64(n+1)/Hop, 1))
		for i, past := range v.memory {
			x -= filter[i] * past
		}
		copy(v.memory[1:], v.memory[:])
		v.memory[0], v.lastOutput = x, x+emphasis*v.lastOutput
		v.out = append(v.out, float32(v.lastOutput))
	}
	v.gain = gain
	if !v.started {
		v.started = true
		return v.out[Hop/2:]
	}
	return v.out
}

// Flush returns the last half hop, at a pitch.
func (v *Vocoder) Flush(hz float64) []float32 {
	if !v.started {
		return nil
	}
	return v.Push(new([Hop]float32), hz)[:Hop/2]
}

func (v *Vocoder) analyse() (filter [order]float64, gain float64) {
	var tapered [2 * Hop]float64
	for n, sample := range v.window {
		tapered[n] = sample * hamming[n]
	}
	var r [order + 1]float64
	for lag := range r {
		for n := lag; n < len(tapered); n++ {
			r[lag] += tapered[n] * tapered[n-lag]
		}
		spread := 2 * math.Pi * blurHz * float64(lag) / Rate
		r[lag] *= math.Exp(-spread * spread / 2)
	}
	const floor = 1e-4 // 40 dB down
	r[0] *= 1 + floor
	left := lpc.Levinson(filter[:], r[:])
	return filter, math.Sqrt(left / hammingEnergy)
}

// excite returns a sample of noise or of a pulse train, either with a power of 1
// and no DC. A pulse that falls between two samples is shared by them.
func (v *Vocoder) excite(hz float64) float64 {
	if !(hz > 0) {
		v.phase, v.carried = 1, 0
		return v.random.NormFloat64()
	}
	step := min(hz/Rate, 0.5)
	pulse := v.carried
	v.carried = 0
	if v.phase >= 1 {
		v.phase--
		early := min(v.phase/step, 1)
		pulse, v.carried = pulse+early, 1-early
	}
	v.phase += step
	return (pulse - step) / math.Sqrt(step)
}
