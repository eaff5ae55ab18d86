package reproduce

import (
	"math"
	"math/rand/v2"
	"slices"

	"lab7720/internal/bench/reproduce/study"
)

// randomFor gives each recording the same noise in every run.
func randomFor(r *study.Recording) *rand.Rand { return rand.New(rand.NewPCG(7720, uint64(r.Index))) }

// withWhiteNoise adds Gaussian noise at an SNR in dB, against the mean power of the whole recording.
func withWhiteNoise(r *study.Recording, snr float64) []float32 {
	var energy float64
	for _, sample := range r.Samples {
		energy += float64(sample * sample)
	}
	sigma, random := math.Sqrt(energy/float64(len(r.Samples))/math.Pow(10, snr/10)), randomFor(r)
	noisy := slices.Clone(r.Samples)
	for i := range noisy {
		noisy[i] += float32(sigma * random.NormFloat64())
	}
	return noisy
}

// withImpulses adds clicks of either sign at random times. Each is as high as the
// recording's peak and as wide as one sample at 8 kHz.
func withImpulses(r *study.Recording, perSecond float64) []float32 {
	peak, width := max(slices.Max(r.Samples), -slices.Min(r.Samples)), max(int(math.Round(float64(r.Rate)/8000)), 1)
	noisy, random := slices.Clone(r.Samples), randomFor(r)
	for range int(perSecond * r.Seconds()) {
		at, height := random.IntN(len(noisy)), peak*float32(1-2*random.IntN(2))
		for i := at; i < min(at+width, len(noisy)); i++ {
			noisy[i] += height
		}
	}
	return noisy
}
