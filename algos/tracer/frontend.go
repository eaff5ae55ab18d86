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

// shaper is a front end at work. It fills a window from sound that has no DC
// and is longer by both margins.
type shaper func(window, sound []float32)

func (f FrontEnd) shaper(maxHz float64, shortestLag int) shaper {
	switch f {
	case LowPass:
		filter := lowPass(max(lowPassHz, maxHz) / rate)
		return func(window, sound []float32) { vec.Correlate(window, filter, sound) }
	case Rectifier:
		return rectify
	case Envelope:
		return func(window, sound []float32) {
			rectify(window, sound)
			joinPeaks(window, shortestLag)
		}
	}
	return func(window, sound []float32) { copy(window, sound[margin:]) }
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

func rectify(window, sound []float32) {
	for n := range window {
		window[n] = max(sound[margin+n], 0)
	}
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
