package tracer

import (
	"math"
	"slices"
	"testing"

	"lab7720/internal/audio/synth"
	"lab7720/internal/dsp/vec"
)

func TestTheFFTGivesThePlainSums(t *testing.T) {
	samples := withNoise(sing(rate, 131, synth.E), 10, 1)[1000:][:window]
	for _, lags := range []int{vec.Group, 384, half + 4*vec.Group} {
		got := make([]float32, lags)
		newAutocorrelation(lags).compute(got, slices.Concat(samples, make([]float32, vec.Group)))
		for lag := range got {
			var want float64
			for n, sample := range samples[lag:] {
				want += float64(sample) * float64(samples[n])
			}
			if !(math.Abs(float64(got[lag])-want) < 2e-6*float64(got[0])) {
				t.Fatalf("lag %d of %d is %g, want %g", lag, lags, got[lag], want)
			}
		}
	}
}

func TestTheLowPassKeepsItsOverlapExactly(t *testing.T) {
	sound := withNoise(sing(rate, 131, synth.E), 10, 1)
	for _, step := range []int{hop, papersHop} {
		running := LowPass.shaper(lowPassHz, 0, step)
		for rest := sound; len(rest) >= span; rest = rest[step:] {
			if !slices.Equal(running(rest[:span]), LowPass.shaper(lowPassHz, 0, step)(rest[:span])) {
				t.Fatalf("in steps of %d, the window at %d differs from one filtered afresh", step, len(sound)-len(rest))
			}
		}
	}
}
