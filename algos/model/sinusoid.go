package model

import (
	"math"
	"math/cmplx"
)

// Sinusoid is a cosine of any frequency that decays or grows exponentially.
type Sinusoid struct {
	Hz      float64 `json:"hz"`
	Damping float64 `json:"damping"` // the envelope is exp(-Damping t), t in seconds
	// Amplitude, of full scale 1, and Phase, in radians, are those of the sample where
	// the envelope is highest: the frame's first, or its last if Damping is below 0.
	Amplitude float64 `json:"amplitude"`
	Phase     float64 `json:"phase"`
}

// sinusoidParameters is how many numbers a Sinusoid holds.
const sinusoidParameters = 4

// pole is a sinusoid's frequency and damping, in radians and nepers a sample.
type pole struct{ frequency, damping float64 }

// origin is the sample at which the envelope is highest.
func (p pole) origin() int {
	if p.damping < 0 {
		return FrameSamples - 1
	}
	return 0
}

// trace starts from the origin, so that it only ever decays and cannot overflow.
func (p pole) trace(into *pair) {
	const faintest = 1e-30 // well above the slow denormal numbers, even squared
	*into = pair{}
	way, envelope, fall := 1, 1.0, math.Exp(-math.Abs(p.damping))
	if p.origin() > 0 {
		way = -1
	}
	at, turn := complex(1, 0), cmplx.Rect(fall, float64(way)*p.frequency)
	for n := p.origin(); 0 <= n && n < FrameSamples && envelope > faintest; n += way {
		into[0][n], into[1][n] = real(at), imag(at)
		at, envelope = at*turn, envelope*fall
	}
}

// sumOf adds up sinusoids.
func sumOf(sinusoids []Sinusoid) (sum signal) {
	var traced pair
	for _, s := range sinusoids {
		pole{2 * math.Pi * s.Hz / Rate, s.Damping / Rate}.trace(&traced)
		sin, cos := math.Sincos(s.Phase)
		for n := range sum {
			sum[n] += s.Amplitude * (cos*traced[0][n] - sin*traced[1][n])
		}
	}
	return sum
}
