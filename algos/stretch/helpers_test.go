package stretch

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"lab7720/internal/audio/synth"
	"lab7720/internal/dsp/resample"
)

// failer is a testing.T or a rapid.T.
type failer interface {
	Helper()
	Fatal(...any)
}

func mustNew(t failer, config Config) *Stretcher {
	t.Helper()
	s, err := New(config)
	if err != nil {
		t.Fatal(err)
	}
	return s
}

// whole stretches all of the input in one push.
func whole(t failer, config Config, input []float32) ([]float32, []Splice) {
	t.Helper()
	s := mustNew(t, config)
	output, splices := slices.Clone(s.Push(input)), s.Splices()
	output = append(output, s.Flush()...)
	return output, append(splices, s.Splices()...)
}

// eachMethod runs a subtest for each method.
func eachMethod(t *testing.T, test func(*testing.T, Method)) {
	for _, method := range Methods() {
		t.Run(string(method), func(t *testing.T) { test(t, method) })
	}
}

func speech(rate int) []float32 {
	demo, demoRate, _ := synth.Demo()
	return slices.Clone(resample.New(demoRate, rate).Push(demo))
}

func tone(rate int, hz, seconds float64) []float32 {
	samples := make([]float32, int(seconds*float64(rate)))
	for i := range samples {
		samples[i] = float32(math.Sin(2 * math.Pi * hz * float64(i) / float64(rate)))
	}
	return samples
}

// noise lies between two levels.
func noise(seed uint64, count int, low, high float32) []float32 {
	random := rand.New(rand.NewPCG(seed, 0))
	samples := make([]float32, count)
	for i := range samples {
		samples[i] = low + (high-low)*random.Float32()
	}
	return samples
}
