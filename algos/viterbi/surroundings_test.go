package viterbi

import (
	"math"
	"slices"
	"testing"

	"lab7720/algos/pitch"
	"lab7720/internal/audio/synth"
	"lab7720/internal/dsp/degrade"
	"lab7720/internal/testkit/corpus"
)

func TestATelephoneDoesNotChangeTheOctave(t *testing.T) {
	for _, hz := range []float64{90, 120, 160, 200, 240, 300} {
		for _, vowel := range vowels {
			f0 := func(t float64) float64 { return hz * (1.1 - 0.2*t) }
			pause := make([]float32, rate/2)
			call := corpus.Recording{Samples: slices.Concat(pause, sung(1, f0, vowel), pause)}
			byTelephone(&call)
			frames := during(track(t, speechRange, call.Samples), 0.55, 1.45)
			if cents := worstCents(frames, func(t float64) float64 { return f0(t - 0.5) }); cents > 50 {
				t.Errorf("%g Hz, %v: %.0f cents off", hz, vowel, cents)
			}
		}
	}
}

func TestHumInAPauseIsUnvoiced(t *testing.T) {
	for _, hz := range []int{50, 60, 100, 120, 173} {
		vowel := sung(0.5, steady(150), synth.A)
		sound := slices.Concat(vowel, make([]float32, 4*rate))
		var meter degrade.Meter
		meter.Add(vowel)
		degrade.NewNoise(degrade.Hum(seeded(1), hz, rate), 0, meter.Power()/1000).AddTo(sound)
		frames := track(t, speechRange, sound)
		if cents := worstCents(during(frames, 0.05, 0.45), steady(150)); cents > 20 {
			t.Errorf("hum at %d Hz: the vowel is %.0f cents off", hz, cents)
		}
		if count := len(voiced(during(frames, 0.55, 4.5))); count > 0 {
			t.Errorf("hum at %d Hz: %d frames of the pause are voiced", hz, count)
		}
	}
}

func TestALowJitteryVowelIsVoiced(t *testing.T) {
	for _, vowel := range vowels {
		random, hz, until := seeded(1), 0.0, 0.0
		f0 := func(t float64) float64 {
			if t >= until {
				hz = 80 * (1 + 0.03*random.NormFloat64())
				until = t + 1/hz
			}
			return hz
		}
		frames := during(track(t, speechRange, sung(2, f0, vowel)), 0.05, 1.95)
		wrong := slices.DeleteFunc(slices.Clone(frames), func(f pitch.Frame) bool { return math.Abs(f.Hz-80) < 16 })
		if len(wrong) > len(frames)/30 {
			t.Errorf("%v: %d of %d frames are wrong", vowel, len(wrong), len(frames))
		}
	}
}

func TestANoteOutsideTheRangeIsNoOtherNote(t *testing.T) {
	for limits, notes := range map[pitch.Config][]float64{
		speechRange:              {25, 31, 41.2, 46.2, 523.3, 659.3, 784, 1047, 1480, 1976, 2637, 3322},
		{MinHz: 150, MaxHz: 300}: {82.4, 110, 138.6, 330, 440, 587},
	} {
		for _, hz := range notes {
			sounds := [][]float32{tone(0.6, steady(hz), 0), tone(0.6, steady(hz), 0.7)}
			if hz > 40 && hz < 1000 {
				sounds = append(sounds, sung(0.6, steady(hz), synth.A))
			}
			for i, sound := range sounds {
				frames, assessments := assess(fitted(), limits, sound)
				if hz < speechRange.MinHz { // at its very ends, so low a note has not yet repeated
					frames = during(frames, 0.06, 0.54)
				}
				if found := voiced(frames); len(found) > 0 {
					t.Errorf("%v: sound %d at %g Hz reads %v in %d frames", limits, i, hz, found[0], len(found))
				}
				if heard := assessments[len(frames)/2].OutsideHz; math.Abs(heard/hz-1) > 0.02 {
					t.Errorf("%v: sound %d at %g Hz is heard at %.1f Hz", limits, i, hz, heard)
				}
			}
		}
	}
}

func TestAWhistleAboveTheAnalysisIsUnvoiced(t *testing.T) {
	const from = 44100
	for _, hz := range []float64{3900, 4500, 5200, 7700, 8200, 15800} {
		whistle := make([]float32, from/2)
		for n := range whistle {
			whistle[n] = float32(0.5 * math.Sin(2*math.Pi*hz*float64(n)/from))
		}
		if found := voiced(corpus.Track(t, New, pitch.Config{Rate: from}, whistle)); len(found) > 0 {
			t.Errorf("%g Hz reads %v in %d frames", hz, found[0], len(found))
		}
	}
}
