package synth

import (
	"math"
	"math/rand/v2"
)

const (
	demoRate    = 16000
	noiseFloor  = 0.0005 // peak; about 70 dB under full scale in power
	fadeSeconds = 0.02
	glideStep   = 64 // samples between changes of the vocal tract
)

// sound is a voiced stretch, a fricative or, with only a length, a pause.
type sound struct {
	seconds float64
	level   float32   // of Peak
	pitch   []float64 // Hz, at even steps from start to end
	vowels  []Vowel   // likewise
	hissHz  float64   // the centre of a fricative's noise
}

func pause(seconds float64) sound { return sound{seconds: seconds} }

func ess(seconds float64) sound { return sound{seconds: seconds, level: 0.2, hissHz: 5200} }

func esh(seconds float64) sound { return sound{seconds: seconds, level: 0.25, hissHz: 2900} }

func low(seconds float64, level float32, vowels []Vowel, pitch ...float64) sound {
	return sound{seconds: seconds, level: level, vowels: vowels, pitch: pitch}
}

// high speaks through a shorter vocal tract, which raises every formant.
func high(seconds float64, level float32, vowels []Vowel, pitch ...float64) sound {
	const shorter = 1.17
	for i, v := range vowels {
		vowels[i] = Vowel{v.F1 * shorter, v.F2 * shorter, v.F3 * shorter}
	}
	return low(seconds, level, vowels, pitch...)
}

// script is a statement by the low voice, a question by the high one, and a
// short reply from each.
var script = []sound{
	pause(0.15),
	low(0.62, 1, []Vowel{E, A, O}, 108, 134, 126, 116),
	ess(0.13),
	low(0.48, 0.8, []Vowel{I, E, A}, 128, 121, 108),
	pause(0.09),
	low(0.55, 0.9, []Vowel{O, A, E}, 106, 124, 112),
	esh(0.14),
	low(0.70, 0.7, []Vowel{A, O, U}, 116, 104, 92, 84),
	pause(0.40),

	esh(0.13),
	high(0.55, 0.9, []Vowel{I, E, A}, 214, 256, 238),
	ess(0.12),
	high(0.50, 1, []Vowel{A, E, I}, 236, 218, 200),
	pause(0.09),
	high(0.85, 0.85, []Vowel{O, A, E, I}, 204, 188, 226, 296),
	ess(0.16),
	pause(0.40),

	low(0.90, 1, []Vowel{U, O, A, E}, 98, 142, 156, 118, 96),
	ess(0.15),
	pause(0.30),
	high(0.45, 0.9, []Vowel{A, O}, 248, 284, 262),
	esh(0.12),
	high(0.75, 0.75, []Vowel{E, A, O}, 252, 216, 186, 172),
	pause(0.27),
}

// Demo returns nine seconds of a low and a high voice, with fricatives, pauses
// and a faint noise floor, the same on every call. Its pitch is DemoPitch.
func Demo() (samples []float32, rate int, pitch func(t float64) float64) {
	length := 0
	for _, s := range script {
		length += s.length()
	}
	samples = make([]float32, length)
	random := rand.NewPCG(7720, 1985)
	noise := func() float64 { return float64(int64(random.Uint64())) / (1 << 63) }
	rest := samples
	for _, s := range script {
		s.render(rest[:s.length()], noise)
		rest = rest[s.length():]
	}
	for i := range samples {
		samples[i] += float32(noiseFloor * noise())
	}
	return samples, demoRate, DemoPitch
}

// DemoPitch returns the demo's true pitch in Hz at t seconds, or 0 where it is
// unvoiced.
func DemoPitch(t float64) float64 {
	for _, s := range script {
		if 0 <= t && t < s.seconds && s.pitch != nil {
			return s.pitchAt(t / s.seconds)
		}
		t -= s.seconds
	}
	return 0
}

func (s *sound) length() int { return int(math.Round(s.seconds * demoRate)) }

func (s *sound) render(samples []float32, noise func() float64) {
	switch {
	case s.pitch != nil:
		s.renderVoice(samples)
	case s.hissHz != 0:
		var cavity resonator
		cavity.tune(s.hissHz, s.hissHz/4, demoRate)
		var last float64
		for i := range samples {
			x := noise()
			samples[i], last = float32(cavity.filter(x-last)), x
		}
	default:
		return
	}
	const fade = int(fadeSeconds * demoRate)
	for i := range fade {
		weight := float32(i) / float32(fade)
		samples[i] *= weight
		samples[len(samples)-1-i] *= weight
	}
	normalise(samples, s.level*Peak)
}

func (s *sound) renderVoice(samples []float32) {
	var source glottis
	var mouth tract
	for i := range samples {
		progress := float64(i) / float64(len(samples))
		if i%glideStep == 0 {
			mouth.shape(s.vowelAt(progress), demoRate)
		}
		samples[i] = float32(mouth.filter(source.next(s.pitchAt(progress) * (1.0 / demoRate))))
	}
}

// pitchAt follows a Catmull-Rom spline, which glides through its points without
// resting on each.
func (s *sound) pitchAt(progress float64) float64 {
	last := len(s.pitch) - 1
	i, t := locate(progress, last)
	p0, p1, p2, p3 := s.pitch[max(i-1, 0)], s.pitch[i], s.pitch[i+1], s.pitch[min(i+2, last)]
	return p1 + t/2*(p2-p0+t*(2*p0-5*p1+4*p2-p3+t*(3*(p1-p2)+p3-p0)))
}

// vowelAt lingers on each vowel and moves quickly between them.
func (s *sound) vowelAt(progress float64) Vowel {
	i, t := locate(progress, len(s.vowels)-1)
	t = t * t * (3 - 2*t)
	from, to := s.vowels[i], s.vowels[i+1]
	return Vowel{from.F1 + t*(to.F1-from.F1), from.F2 + t*(to.F2-from.F2), from.F3 + t*(to.F3-from.F3)}
}

// locate says in which of several equal spans progress falls, and how far into it.
func locate(progress float64, spans int) (span int, within float64) {
	position := progress * float64(spans)
	span = min(int(position), spans-1)
	return span, position - float64(span)
}
