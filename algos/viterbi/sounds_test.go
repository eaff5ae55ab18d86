package viterbi

import (
	"math"
	"math/rand/v2"
	"slices"

	"lab7720/algos/pitch"
	"lab7720/internal/audio/synth"
	"lab7720/internal/testkit/soundscape"
)

// Sounds and changes to them, for the tests.

var (
	speechRange  = pitch.Config{MinHz: 50, MaxHz: 500}
	singingRange = pitch.Config{MinHz: 64, MaxHz: 980}
	widestRange  = pitch.Config{MinHz: pitch.LowestHz, MaxHz: pitch.HighestHz}
)

var vowels = []synth.Vowel{synth.A, synth.E, synth.I, synth.O, synth.U}

func seeded(seed int) *rand.Rand { return rand.New(rand.NewPCG(7720, uint64(seed))) }

// dulled puts samples at the analysis rate through a first-order low-pass.
func dulled(samples []float32, hz float64) []float32 {
	out := make([]float32, len(samples))
	step := float32(1 - math.Exp(-2*math.Pi*hz/rate))
	var state float32
	for i, sample := range samples {
		state += step * (sample - state)
		out[i] = state
	}
	return out
}

// thinned is the matching high-pass.
func thinned(samples []float32, hz float64) []float32 { return sum(samples, dulled(samples, hz), -1) }

// sum returns a + gain*b.
func sum(a, b []float32, gain float32) []float32 {
	out := slices.Clone(a)
	for i := range out {
		out[i] += gain * b[i]
	}
	return out
}

// mixed adds noise at a ratio to the mean power of all the samples.
func mixed(samples, noise []float32, snr float64) []float32 {
	return sum(samples, noise, soundscape.RMS(samples)/soundscape.RMS(noise)/soundscape.Decibels(snr))
}

// tone returns harmonics of a pitch at the analysis rate, each fall times as
// strong as the one before.
func tone(seconds float64, f0 func(float64) float64, fall float64) []float32 {
	samples := make([]float32, int(math.Round(seconds*rate)))
	var phase float64
	for i := range samples {
		hz := f0(float64(i) / rate)
		for n, level := 1.0, 0.1; n*hz < rate/2 && hz > 0 && level > 1e-3; n, level = n+1, level*fall {
			samples[i] += float32(level * math.Sin(n*phase))
		}
		phase += 2 * math.Pi * f0((float64(i)+0.5)/rate) / rate
	}
	return samples
}

// sung returns a vowel at the analysis rate.
func sung(seconds float64, f0 func(float64) float64, vowel synth.Vowel) []float32 {
	return soundscape.Resampled(synth.Voice(2*rate, seconds, f0, vowel), 2*rate, rate)
}
