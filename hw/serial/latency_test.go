package serial

import (
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"lab7720/algos/pitch"
	"lab7720/internal/bench/check/latency"
)

// utterance returns six seconds of gliding syllables and pauses, as a function of time.
func utterance(seed uint64) func(seconds float64) float64 {
	random := rand.New(rand.NewPCG(seed, 0))
	type syllable struct{ from, to, hz, glide float64 }
	var syllables []syllable
	for from := 0.3; from < 5.5; from += 0.06 + 0.25*random.Float64() {
		to := from + 0.1 + 0.25*random.Float64()
		syllables = append(syllables, syllable{from, to, 100 + 80*random.Float64(), 2*random.Float64() - 1})
		from = to
	}
	return func(seconds float64) float64 {
		for _, s := range syllables {
			if seconds >= s.from && seconds < s.to {
				return s.hz * math.Exp(s.glide*(seconds-s.from))
			}
		}
		return 0
	}
}

// scored plays a detector as a device, and scores its lines against a truth.
func scored(t *testing.T, truth, detector func(float64) float64, rate, late float64, line func(seconds, hz float64) string) (ffe, unshifted float64, found latency.Latency) {
	var sketch strings.Builder
	for i := range int(6.5 * rate) {
		seconds := float64(i) / rate
		fmt.Fprintf(&sketch, "%s\n+%.3f\n", line(seconds, detector(seconds-late)), 1000/rate)
	}
	all, _ := printed(t, Options{}, sketch.String())
	track := latency.Track{Timed: true}
	for _, result := range all.Results {
		track.Readings = append(track.Readings, pitch.Frame{Time: result.At.Seconds(), Hz: result.Hz})
	}
	var standard []pitch.Frame
	for i := range 600 {
		standard = append(standard, pitch.Frame{Time: float64(i) / 100, Hz: truth(float64(i) / 100)})
	}
	found = track.Find(standard)
	return track.Score(standard, found.Seconds).FFE(), track.Score(standard, 0).FFE(), found
}

func barePitch(_, hz float64) string { return fmt.Sprintf("%.1f", hz) }

func TestAPerfectDetectorScoresWellAtAnyPaceAndLatency(t *testing.T) {
	truth, worst := utterance(1), 0.0
	for name, line := range map[string]func(seconds, hz float64) string{
		"bare":    barePitch,
		"stamped": func(seconds, hz float64) string { return fmt.Sprintf("millis=%.0f f0=%.1f", 73000+1000*seconds, hz) },
		"voiced only": func(_, hz float64) string {
			if hz == 0 {
				return ""
			}
			return barePitch(0, hz)
		},
	} {
		for _, rate := range []float64{45, 62.5, 100} {
			for _, late := range []float64{0, 0.13, 0.5} {
				ffe, _, found := scored(t, truth, truth, rate, late, line)
				worst = max(worst, ffe)
				if ffe >= 5 || found.Unknown || found.Jitter > 0.015 || name != "voiced only" && math.Abs(found.Seconds-late) > 0.012 {
					t.Errorf("%s, %g a second, %g s late: FFE %.2f with %+v", name, rate, late, ffe, found)
				}
			}
		}
	}
	t.Logf("the worst FFE is %.2f", worst)
}

func TestTheSearchFlattersNoWrongDetector(t *testing.T) {
	truth := utterance(1)
	detectors := map[string]func(float64) float64{
		"mute":     func(float64) float64 { return 0 },
		"constant": func(float64) float64 { return 140 },
		"octave":   func(seconds float64) float64 { return 2 * truth(seconds) },
		"too late": func(seconds float64) float64 { return truth(seconds - 2.5) },
	}
	for seed := range uint64(8) {
		detectors[fmt.Sprint("other speech ", seed)] = utterance(2 + seed)
	}
	for name, detector := range detectors {
		if ffe, unshifted, found := scored(t, truth, detector, 50, 0, barePitch); !found.Unknown || ffe != unshifted || ffe < 25 {
			t.Errorf("%s: FFE %.2f, and %.2f unshifted, with %+v", name, ffe, unshifted, found)
		}
	}
}

func TestJitterIsMeasured(t *testing.T) {
	truth := utterance(1)
	wandering := func(seconds float64) float64 { return truth(seconds - 0.03*math.Sin(2*seconds)) }
	if _, _, found := scored(t, truth, wandering, 100, 0.2, barePitch); math.Abs(found.Jitter-0.03/math.Sqrt2) > 0.005 {
		t.Errorf("got %+v", found)
	}
}
