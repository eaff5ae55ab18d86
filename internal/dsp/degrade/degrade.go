// Package degrade makes audio worse in known ways: it adds noise, and cuts it to
// a telephone's band. Nothing is delayed, and the length stays the same.
package degrade

import (
	"math"
	"math/rand/v2"
	"slices"

	"lab7720/internal/dsp/vec"
)

// White returns Gaussian noise of power 1.
func White(random *rand.Rand, length int) []float32 {
	samples := make([]float32, length)
	for i := range samples {
		samples[i] = float32(random.NormFloat64())
	}
	return samples
}

// Pink returns noise with about the same power in each octave from 20 Hz up.
func Pink(random *rand.Rand, length, rate int) []float32 {
	white, pink := White(random, length), make([]float32, length)
	for hz := 20.0; hz < float64(rate); hz *= 4 {
		step, gain := 1-math.Exp(-2*math.Pi*hz/float64(rate)), 1/math.Sqrt(hz)
		var state float64
		for i, sample := range white {
			state += step * (float64(sample) - state)
			pink[i] += float32(gain * state)
		}
	}
	return pink
}

// Hum returns a second of seven harmonics, each 1/n as strong as the first.
func Hum(random *rand.Rand, hz, rate int) []float32 {
	samples := make([]float32, rate)
	for n := 1; n <= 7 && 2*n*hz < rate; n++ {
		phase := random.Float64()
		for i := range samples {
			samples[i] += float32(math.Sin(2*math.Pi*(float64(n*hz)*float64(i)/float64(rate)+phase)) / float64(n))
		}
	}
	return samples
}

// Noise is a sound that goes round and round.
type Noise struct {
	samples []float32
	next    int
	gain    float32
}

// NewNoise plays samples from a start, at a mean power. They may not be silent.
func NewNoise(samples []float32, start int, power float64) *Noise {
	var meter Meter
	meter.Add(samples)
	return &Noise{samples, start, float32(math.Sqrt(power / meter.Power()))}
}

// AddTo adds the noise's next samples.
func (n *Noise) AddTo(samples []float32) {
	for len(samples) > 0 {
		count := min(len(samples), len(n.samples)-n.next)
		vec.Mix(samples[:count], samples, n.samples[n.next:], 1, n.gain)
		samples, n.next = samples[count:], (n.next+count)%len(n.samples)
	}
}

// Meter measures mean power, without any DC offset.
type Meter struct{ count, sum, squares float64 }

// Add takes more samples.
func (m *Meter) Add(samples []float32) {
	m.count += float64(len(samples))
	for _, sample := range samples {
		m.sum += float64(sample)
		m.squares += float64(sample) * float64(sample)
	}
}

// Power is 0 before any sample.
func (m *Meter) Power() float64 {
	count := max(m.count, 1)
	return max(m.squares/count-m.sum/count*m.sum/count, 0)
}

// The band of a telephone line.
const (
	TelephoneLowHz  = 300
	TelephoneHighHz = 3400
)

// BandPass is a steep linear-phase filter over a stream: 6 dB down at its
// edges, and 50 dB down from 55 Hz beyond them.
type BandPass struct{ taps, pending, out []float32 }

// NewBandPass returns a filter of 32 ms.
func NewBandPass(rate int, lowHz, highHz float64) *BandPass {
	half := rate*16/1000 - 1
	low, high := lowHz/float64(rate), min(highHz/float64(rate), 0.5)
	f := &BandPass{taps: make([]float32, 2*half+1), pending: make([]float32, half)}
	for i := range f.taps {
		t := math.Pi * (float64(i-half) + 1e-9)
		ideal := (math.Sin(2*t*high) - math.Sin(2*t*low)) / t
		f.taps[i] = float32(ideal * (0.54 + 0.46*math.Cos(t/float64(half))))
	}
	return f
}

// Push returns the output that samples complete, valid until the next call.
func (f *BandPass) Push(samples []float32) []float32 {
	f.pending = append(f.pending, samples...)
	count := len(f.pending) - len(f.taps) + 1
	if count <= 0 {
		return nil
	}
	f.out = slices.Grow(f.out[:0], count)[:count]
	vec.Correlate(f.out, f.taps, f.pending)
	f.pending = f.pending[:copy(f.pending, f.pending[count:])]
	return f.out
}

// Finish is Push for the last samples. It returns all that is left of the output.
func (f *BandPass) Finish(samples []float32) []float32 {
	return f.Push(slices.Concat(samples, make([]float32, len(f.taps)/2)))
}
