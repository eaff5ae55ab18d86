// Package synth makes speech-like sound whose pitch is known exactly: Rosenberg's
// glottal pulse through a cascade of formant resonators. Periods are not rounded
// to whole samples.
package synth

import "math"

// Vowel holds the frequencies of the first three formants, in Hz.
type Vowel struct{ F1, F2, F3 float64 }

// Men's average formants, from Peterson and Barney (1952).
var (
	A = Vowel{730, 1090, 2440} // as in "hod"
	E = Vowel{530, 1840, 2480} // "head"
	I = Vowel{270, 2290, 3010} // "heed"
	O = Vowel{570, 840, 2410}  // "hawed"
	U = Vowel{300, 870, 2240}  // "who'd"
)

// Peak is the largest magnitude of a synthesised voice: 6 dB under full scale.
const Peak = 0.5

// The glottis opens and closes over these parts of a period.
const (
	opening = 0.40
	closing = 0.16
	closure = opening + closing
)

// Voice returns a steady vowel whose pitch in Hz is f0 of the time in seconds.
// Where f0 is 0, the pulse under way ends and the sound dies away.
func Voice(rate int, seconds float64, f0 func(t float64) float64, vowel Vowel) []float32 {
	samples := make([]float32, int(math.Round(seconds*float64(rate))))
	var source glottis
	var mouth tract
	mouth.shape(vowel, rate)
	for i := range samples {
		samples[i] = float32(mouth.filter(source.next(f0(float64(i)/float64(rate)) / float64(rate))))
	}
	normalise(samples, Peak)
	return samples
}

// glottis gives the slope of the air flow, which is what the lips radiate.
type glottis struct {
	phase float64 // in periods
	step  float64 // periods a sample
}

func (g *glottis) next(step float64) float64 {
	if step > 0 {
		g.step = step
	} else if g.phase == 0 || g.phase >= closure+g.step {
		g.phase = 0
		return 0
	}
	var slope float64
	if g.phase < opening {
		t := g.phase / opening
		slope = 6 * t * (1 - t) / opening
	} else if g.phase < closure {
		slope = -2 * (g.phase - opening) / (closing * closing)
	}
	// The slope jumps at the closure. Spreading the jump over the two nearest
	// samples places it between them and removes most of its aliases.
	if distance := g.phase - closure; math.Abs(distance) < g.step {
		nearness := 1 - math.Abs(distance)/g.step
		slope -= math.Copysign(nearness*nearness/closing, distance)
	}
	g.phase += g.step
	if g.phase >= 1 {
		g.phase -= math.Floor(g.phase)
	}
	return slope
}

// resonator is a pair of poles with gain 1 at DC.
type resonator struct{ gain, a1, a2, y1, y2 float64 }

func (r *resonator) tune(hz, bandwidth float64, rate int) {
	r.a1, r.a2 = 0, 0
	if hz < float64(rate)/2 {
		radius := math.Exp(-math.Pi * bandwidth / float64(rate))
		r.a1, r.a2 = 2*radius*math.Cos(2*math.Pi*hz/float64(rate)), -radius*radius
	}
	r.gain = 1 - r.a1 - r.a2
}

func (r *resonator) filter(x float64) float64 {
	y := r.gain*x + r.a2*r.y2 + r.a1*r.y1
	if math.Abs(y) < 1e-15 && math.Abs(r.y1) < 1e-15 {
		y = 0 // true silence, not ever slower denormal numbers
	}
	r.y1, r.y2 = y, r.y1
	return y
}

// tract is the vocal tract: one resonator a formant.
type tract [3]resonator

func (t *tract) shape(v Vowel, rate int) {
	t[0].tune(v.F1, 80, rate)
	t[1].tune(v.F2, 100, rate)
	t[2].tune(v.F3, 150, rate)
}

func (t *tract) filter(x float64) float64 { return t[2].filter(t[1].filter(t[0].filter(x))) }

func normalise(samples []float32, peak float32) {
	var largest float32
	for _, sample := range samples {
		if magnitude := float32(math.Abs(float64(sample))); magnitude > largest {
			largest = magnitude
		}
	}
	if largest == 0 {
		return
	}
	for i := range samples {
		samples[i] *= peak / largest
	}
}
