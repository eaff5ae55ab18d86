package synth

import (
	"math"
	"math/cmplx"
	"slices"
	"testing"
)

// One second of a whole number of hertz has its harmonics on exact DFT bins.
// Aliases and rounded periods would put power between them.
func TestVoiceHoldsOnlyItsHarmonics(t *testing.T) {
	for _, rate := range []int{8000, 16000, 44100} {
		for _, hz := range []float64{67, 123, 311} {
			for _, vowel := range []Vowel{A, E, I, O, U} {
				samples := Voice(rate, 1.25, func(float64) float64 { return hz }, vowel)[rate/4:]
				total := likeness(samples, 0, 0, rate)
				rest := total
				for harmonic := 0.0; harmonic < float64(rate)/2; harmonic += hz {
					var sum complex128
					turn, phasor := cmplx.Rect(1, 2*math.Pi*harmonic/float64(rate)), complex(1, 0)
					for _, sample := range samples {
						sum, phasor = sum+complex(float64(sample), 0)*phasor, phasor*turn
					}
					rest -= min(2, 1+harmonic) * real(sum*cmplx.Conj(sum)) / float64(rate)
				}
				if level := 10 * math.Log10(math.Abs(rest)/total); !(level < -35) {
					t.Errorf("%d Hz, pitch %v, %v: %.1f dB between the harmonics", rate, hz, vowel, level)
				}
			}
		}
	}
}

func likeness(samples []float32, start, lag, n int) (sum float64) {
	for i := start; i < start+n; i++ {
		sum += float64(samples[i] * samples[i+lag])
	}
	return sum
}

func peak(samples []float32) float32 { return max(slices.Max(samples), -slices.Min(samples)) }

func TestVoiceIsSilentWithoutPitch(t *testing.T) {
	samples := Voice(8000, 1, func(t float64) float64 {
		if 0.2 <= t && t < 0.5 {
			return 120
		}
		return 0
	}, A)
	if before, during, after := peak(samples[:1600]), peak(samples), peak(samples[6400:]); before != 0 || math.Abs(float64(during-Peak)) > 1e-6 || after != 0 {
		t.Errorf("peaks %g, %g and %g", before, during, after)
	}
}

func TestDemoHasThePitchItClaims(t *testing.T) {
	samples, rate, pitch := Demo()
	if again, _, _ := Demo(); !slices.Equal(samples, again) || len(samples) != 9*rate || math.Abs(float64(peak(samples)-Peak)) > 0.01 {
		t.Fatalf("the demo varies, or has %d samples, or peaks at %g", len(samples), peak(samples))
	}
	var voiced, unvoiced int
	for at := 0.05; at < 8.95; at += 0.02 {
		before, hz, after := pitch(at-0.03), pitch(at), pitch(at+0.03)
		const window = 400
		bestLag, best := 0, 0.0
		for lag := rate / 320; lag < rate/max(70, int(0.7*hz)); lag++ {
			start := int(at*float64(rate)) - (window+lag)/2
			match := likeness(samples, start, lag, window) / math.Sqrt(likeness(samples, start, 0, window)*likeness(samples, start+lag, 0, window))
			if match > best {
				bestLag, best = lag, match
			}
		}
		if before > 0 && after > 0 {
			voiced++
			if math.Abs(float64(rate)/float64(bestLag)/hz-1) > 0.03 {
				t.Errorf("at %.2f s the period is %d samples, but the pitch is given as %.1f Hz", at, bestLag, hz)
			}
		} else if before+hz+after == 0 {
			unvoiced++
			if best > 0.5 {
				t.Errorf("at %.2f s unvoiced sound has periodicity %.2f", at, best)
			}
		}
	}
	if voiced < 250 || unvoiced < 80 {
		t.Errorf("only %d voiced and %d unvoiced places", voiced, unvoiced)
	}
}

func BenchmarkDemo(b *testing.B) {
	for b.Loop() {
		Demo()
	}
}
