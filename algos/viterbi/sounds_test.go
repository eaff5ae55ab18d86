package viterbi

import (
	"math"
	"math/rand/v2"
	"slices"

	"lab7720/algos/pitch"
	"lab7720/internal/audio/synth"
	"lab7720/internal/dsp/frontend"
	"lab7720/internal/dsp/mulaw"
	"lab7720/internal/dsp/resample"
	"lab7720/internal/dsp/vec"
	"lab7720/internal/testkit/corpus"
)

// Sounds and changes to them, for the tests and for fitting the model.

var vowels = []synth.Vowel{synth.A, synth.E, synth.I, synth.O, synth.U}

func seeded(seed int) *rand.Rand { return rand.New(rand.NewPCG(7720, uint64(seed))) }

func between(random *rand.Rand, low, high float64) float64 { return low + (high-low)*random.Float64() }

func logBetween(random *rand.Rand, low, high float64) float64 {
	return low * math.Pow(high/low, random.Float64())
}

func decibels(db float64) float32 { return float32(math.Pow(10, db/20)) }

func rms(samples []float32) float32 {
	return sqrt(vec.Dot(samples, samples)/float32(len(samples))) + 1e-12
}

func whiteNoise(random *rand.Rand, length int) []float32 {
	samples := make([]float32, length)
	for i := range samples {
		samples[i] = float32(random.NormFloat64())
	}
	return samples
}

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
	return sum(samples, noise, rms(samples)/rms(noise)/decibels(snr))
}

// colouredNoise is anything from rumble to hiss.
func colouredNoise(random *rand.Rand, length int) []float32 {
	noise := whiteNoise(random, length)
	for range random.IntN(3) {
		noise = dulled(noise, logBetween(random, 20, 2000))
	}
	for range random.IntN(3) {
		noise = thinned(noise, logBetween(random, 20, 1500))
	}
	return noise
}

func resampled(samples []float32, from, to int) []float32 {
	resampler := resample.New(from, to)
	return append(slices.Clone(resampler.Push(samples)), resampler.Flush()...)
}

// throughBoard returns what the board's band-pass and codec make of samples.
func throughBoard(samples []float32, from int) []float32 {
	encoder := frontend.New(from)
	var out []float32
	for _, code := range append(slices.Clone(encoder.Push(samples)), encoder.Flush()...) {
		out = append(out, float32(mulaw.Decode(code))/(1<<15))
	}
	return out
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
	return resampled(synth.Voice(2*rate, seconds, f0, vowel), 2*rate, rate)
}

// medley returns notes, glides, bursts of noise and pauses, with their pitch.
// Their levels spread over span decibels.
func medley(random *rand.Rand, seconds, span float64, limits pitch.Config) corpus.Recording {
	song := corpus.Recording{Rate: rate}
	for len(song.Samples) < int(seconds*rate) {
		frames := int(logBetween(random, 16, 500))
		samples, f0 := randomSound(random, frames, limits)
		for frame := range frames {
			time := float64(len(song.Truth)) * hop / rate
			song.Truth = append(song.Truth, pitch.Frame{Time: time, Hz: f0(float64(frame) * hop / rate)})
		}
		gain := decibels(-18-span*random.Float64()) / rms(samples)
		song.Samples = append(song.Samples, corpus.Scaled(samples[:frames*hop], gain)...)
	}
	return song
}

func randomSound(random *rand.Rand, frames int, limits pitch.Config) ([]float32, func(float64) float64) {
	seconds := float64(frames) * hop / rate
	from := logBetween(random, limits.MinHz, limits.MaxHz)
	glide, vibrato := random.NormFloat64()*0.25/seconds, max(between(random, -0.03, 0.05), 0)
	if random.IntN(2) == 0 {
		glide = 0
	}
	f0 := func(t float64) float64 {
		return min(max(from*math.Exp2(glide*t+vibrato*math.Sin(2*math.Pi*5.5*t)), limits.MinHz), limits.MaxHz)
	}
	unvoiced := func(float64) float64 { return 0 }
	switch random.IntN(10) {
	case 0, 1:
		return make([]float32, frames*hop), unvoiced
	case 2, 3:
		return colouredNoise(random, frames*hop), unvoiced
	case 4, 5, 6:
		return tone(seconds, f0, max(between(random, -0.4, 0.8), 0)), f0
	}
	return sung(seconds, f0, vowels[random.IntN(len(vowels))]), f0
}
