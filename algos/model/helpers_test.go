package model

import (
	"math"
	"testing"
)

func run(t testing.TB, method Method, rate int, samples []float32) []Result {
	t.Helper()
	m, err := New(method, rate)
	if err != nil {
		t.Fatal(err)
	}
	return append(m.Push(samples), m.Flush()...)
}

func mean(t testing.TB, results []Result) Measures {
	t.Helper()
	var summary Summary
	summary.Add(results)
	measures, ok := summary.Mean()
	if !ok {
		t.Fatal("no frame is voiced")
	}
	return measures
}

// harmonics makes a second of every harmonic that stays below 3.8 kHz.
func harmonics(hz, level func(t float64) float64) []float32 {
	samples, highest := make([]float32, Rate), 0.0
	for n := range samples {
		highest = max(highest, hz(float64(n)/Rate))
	}
	var phase float64
	for n := range samples {
		t := float64(n) / Rate
		for m := 1.0; m*highest < 3800; m++ {
			samples[n] += float32(0.1 * level(t) / m * math.Cos(m*phase+m*m))
		}
		phase += 2 * math.Pi * hz(t+0.5/Rate) / Rate
	}
	return samples
}

func line(from, to float64) func(float64) float64 {
	return func(t float64) float64 { return from + t*(to-from) }
}

func wobble(middle, depth, hz float64) func(float64) float64 {
	return func(t float64) float64 { return middle + depth*math.Sin(2*math.Pi*hz*t) }
}

// frameTime is the centre of a frame, in seconds.
func frameTime(i int) float64 { return float64(i*FrameSamples+centre) / Rate }
