package model

import (
	"math"
	"math/cmplx"

	"lab7720/internal/dsp/vec"
)

const (
	steepestGlide = 0.3 // C0 from 0.74 to 1.35
	steepestSwell = 1.9 // G0 from 1/39 to 39
)

// contour is what the harmonics of a frame have in common. Glide and swell are
// C0 and G0 in a form that is symmetric about the frame's centre.
type contour struct {
	frequency    float64 // at the centre, in radians a sample
	glide, swell float64 // the change over the frame, as a share of the value at the centre
}

func slopeOf(ratio float64) float64 { return 2 * (ratio - 1) / (ratio + 1) }

func ratioOf(slope float64) float64 { return (2 + slope) / (2 - slope) }

func (f *Frame) contour() contour {
	return contour{2 * math.Pi * f.Hz / Rate, slopeOf(f.C0), slopeOf(f.G0)}
}

// plus moves the contour by a multiple of step, within the limits.
func (c contour) plus(step contour, times float64) contour {
	return contour{
		frequency: c.frequency + times*step.frequency,
		glide:     min(max(c.glide+times*step.glide, -steepestGlide), steepestGlide),
		swell:     min(max(c.swell+times*step.swell, -steepestSwell), steepestSwell),
	}
}

// position runs from -1/2 to 1/2 over a frame.
func position(n int) float64 { return float64(n-centre) / FrameSamples }

// trace gives the fundamental: its phase alone, which is 0 at the centre, and
// with the swell. Each harmonic is the one below it times the first.
func (c contour) trace(rotor, swelling *vec.Phasor) {
	bend := c.frequency * c.glide / FrameSamples // the phase's second difference
	at := cmplx.Rect(1, bend*centre*centre/2-c.frequency*centre)
	turn, acceleration := cmplx.Rect(1, c.frequency+bend*(0.5-centre)), cmplx.Rect(1, bend)
	gain, rise := 1-c.swell/2, c.swell/FrameSamples
	for n := range FrameSamples {
		rotor.Cos[n], rotor.Sin[n] = float32(real(at)), float32(imag(at))
		swelling.Cos[n], swelling.Sin[n] = float32(gain*real(at)), float32(gain*imag(at))
		at, turn, gain = at*turn, turn*acceleration, gain+rise
	}
}

// wave adds up harmonics along the contour.
func (c contour) wave(harmonics []weights) (sum wave) {
	var rotor, harmonic vec.Phasor
	c.trace(&rotor, &harmonic)
	for _, w := range harmonics {
		vec.Subtract(&sum, &harmonic, -w.cos, -w.sin)
		vec.Multiply(&harmonic, &harmonic, &rotor)
	}
	return sum
}

// weights are a Harmonic as the amplitudes of a cosine and a sine.
type weights struct{ cos, sin float32 }

func (w weights) polar() Harmonic {
	amplitude, phase := cmplx.Polar(complex(float64(w.cos), -float64(w.sin)))
	return Harmonic{amplitude, phase}
}

func (h Harmonic) weights() weights {
	sin, cos := math.Sincos(h.Phase)
	return weights{float32(h.Amplitude * cos), float32(-h.Amplitude * sin)}
}
