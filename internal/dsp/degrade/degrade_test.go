package degrade

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

func decibels(samples []float32) float64 {
	var meter Meter
	meter.Add(samples)
	return 10 * math.Log10(meter.Power())
}

func TestTheTelephoneBandKeepsItsMiddleInPlaceAndDropsTheRest(t *testing.T) {
	const rate = 16000
	for hz, kept := range map[float64]float32{100: 0, 240: 0, 360: 1, 3300: 1, 3500: 0} {
		sine := make([]float32, rate/4)
		for i := range sine {
			sine[i] = float32(math.Sin(2 * math.Pi * hz * float64(i) / rate))
		}
		filter := NewBandPass(rate, TelephoneLowHz, TelephoneHighHz)
		var out []float32
		for block := range slices.Chunk(sine, 100) {
			out = append(out, filter.Push(block)...)
		}
		out = append(out, filter.Finish(nil)...)
		if len(out) != len(sine) {
			t.Fatalf("%d samples became %d", len(sine), len(out))
		}
		for i := 500; i < len(out)-500; i++ {
			if math.Abs(float64(out[i]-kept*sine[i])) > 0.005 {
				t.Fatalf("%g Hz, sample %d: %g became %g", hz, i, sine[i], out[i])
			}
		}
	}
}

func TestNoiseHasThePowerAskedFor(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for i, sound := range [][]float32{White(random, 1000), Pink(random, 8000, 8000), Hum(random, 50, 8000)} {
		samples := make([]float32, 24000)
		NewNoise(sound, 700, 0.01).AddTo(samples)
		if db := decibels(samples); math.Abs(db+20) > 0.01 {
			t.Errorf("noise %d is at %.2f dB", i, db)
		}
	}
}

func TestPinkNoiseIsEvenByOctave(t *testing.T) {
	pink := Pink(rand.New(rand.NewPCG(1, 2)), 80000, 8000)
	low, high := decibels(NewBandPass(8000, 100, 200).Finish(pink)), decibels(NewBandPass(8000, 800, 1600).Finish(pink))
	if math.Abs(low-high) > 2 {
		t.Errorf("%.1f dB from 100 Hz, and %.1f from 800 Hz", low, high)
	}
}
