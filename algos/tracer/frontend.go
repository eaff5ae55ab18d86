package tracer

import (
	"fmt"
	"math"
	"strings"

	"lab7720/internal/dsp/vec"
)

// FrontEnd prepares the sound for the autocorrelation.
type FrontEnd int

// The paper's four front ends. The zero value is the default.
const (
	LowPass   FrontEnd = iota // an FIR filter of order 89, at 980 Hz or the top of a higher range
	None                      // the sound as it is
	Rectifier                 // its positive half
	Envelope                  // the same, with peaks closer than the shortest period joined
)

var frontEndNames = [...]string{LowPass: "lowpass", None: "none", Rectifier: "rectifier", Envelope: "envelope"}

// ParseFrontEnd takes none, lowpass, rectifier or envelope, in any letter case.
func ParseFrontEnd(name string) (FrontEnd, error) {
	for frontEnd, known := range frontEndNames {
		if strings.EqualFold(known, strings.ReplaceAll(strings.TrimSpace(name), "-", "")) {
			return FrontEnd(frontEnd), nil
		}
	}
	return 0, fmt.Errorf("no front end is called %q; there are none, lowpass, rectifier, envelope", name)
}

// String returns the name that ParseFrontEnd takes.
func (f FrontEnd) String() string {
	if !f.exists() {
		return fmt.Sprintf("FrontEnd(%d)", int(f))
	}
	return frontEndNames[f]
}

func (f FrontEnd) exists() bool { return f >= 0 && int(f) < len(frontEndNames) }

// voicedFrom is the height that a voiced peak must reach. Front ends that smooth
// the sound make noise correlate too, so they need more.
func (f FrontEnd) voicedFrom() float64 {
	return [...]float64{LowPass: 0.6, None: 0.35, Rectifier: 0.35, Envelope: 0.45}[f]
}

const (
	lowPassTaps = 90
	lowPassHz   = 980
	// margin is the sound on each side of a window that a front end may look at.
	margin = lowPassTaps / 2
)

// shaper is a front end at work. It makes a window, which may hold DC, of sound
// that is longer by both margins. Each call's sound starts a step after the last.
type shaper func(sound []float32) []float32

func (f FrontEnd) shaper(maxHz float64, shortestLag, step int) shaper {
	shaped := make([]float32, window)
	switch f {
	case LowPass:
		filter, kept := lowPass(max(lowPassHz, maxHz)/rate), 0
		return func(sound []float32) []float32 {
			copy(shaped, shaped[window-kept:]) // the overlap is filtered already
			vec.Correlate(shaped[kept:], filter, sound[kept:])
			kept = window - step
			return shaped
		}
	case Rectifier:
		return func(sound []float32) []float32 {
			rectify(shaped, sound)
			return shaped
		}
	case Envelope:
		return func(sound []float32) []float32 {
			rectify(shaped, sound)
			joinPeaks(shaped, shortestLag)
			return shaped
		}
	}
	return func(sound []float32) []float32 { return sound[margin:][:window] }
}

// lowPass is a sinc under a Hamming window. The cutoff is in cycles a sample.
func lowPass(cutoff float64) []float32 {
	filter := make([]float32, lowPassTaps)
	for n := range filter {
		t := float64(n) - (lowPassTaps-1)/2.0 // never 0, as the count is even
		hamming := 0.54 + 0.46*math.Cos(2*math.Pi*t/(lowPassTaps-1))
		filter[n] = float32(hamming * math.Sin(2*math.Pi*cutoff*t) / (math.Pi * t))
	}
	return filter
}

// rectify keeps what lies above the sound's mean.
func rectify(window, sound []float32) {
	vec.Rescale(window, sound[margin:], 1, -mean(sound), 0, vec.Unbounded)
}

// joinPeaks draws a straight line between neighbouring peaks that are less than
// a distance apart. The line fades out towards that distance, or peaks just so
// far apart would be joined in some periods and not in others.
func joinPeaks(window []float32, distance int) {
	const fade = 12 // samples
	last, lastExact := 0, math.Inf(-1)
	for n := 1; n < len(window)-1; n++ {
		rise, fall := window[n]-window[n-1], window[n]-window[n+1]
		if rise <= 0 || fall < 0 {
			continue
		}
		exact := float64(n) + float64((rise-fall)/(rise+fall))/2
		if weight := float32(min(1, (float64(distance)-(exact-lastExact))/fade)); weight > 0 {
			slope := (window[n] - window[last]) / float32(n-last)
			for i := last + 1; i < n; i++ {
				window[i] += weight * max(0, window[last]+slope*float32(i-last)-window[i])
			}
		}
		last, lastExact = n, exact
	}
}
