package tracer

import (
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"lab7720/algos/pitch"
	"lab7720/internal/audio/synth"
	"lab7720/internal/bench/check/score"
	"lab7720/internal/dsp/frontend"
	"lab7720/internal/dsp/mulaw"
	"lab7720/internal/testkit/corpus"
)

const keyC2, keyB5 = 16, 63

var frontEnds = []FrontEnd{None, LowPass, Rectifier, Envelope}

func with(options Options) func(pitch.Config) (pitch.Detector, error) {
	return func(config pitch.Config) (pitch.Detector, error) { return NewWith(config, options) }
}

func sing(rate int, hz float64, vowel synth.Vowel) []float32 {
	return synth.Voice(rate, 0.2, func(float64) float64 { return hz }, vowel)
}

// middle returns the pitch halfway through a sound.
func middle(t *testing.T, options Options, config pitch.Config, samples []float32) float64 {
	t.Helper()
	frames := corpus.Track(t, with(options), config, samples)
	return frames[len(frames)/2].Hz
}

func throughCodec(rate int, samples []float32) (heard []float32) {
	for _, code := range frontend.New(rate).Push(samples) {
		heard = append(heard, float32(mulaw.Decode(code))/32768)
	}
	return heard
}

func TestEveryKeyFromC2ToB5(t *testing.T) {
	const from = 44100
	for _, frontEnd := range frontEnds {
		vowels := []synth.Vowel{synth.A, synth.E, synth.I, synth.O, synth.U}
		var worst float64
		for key := keyC2; key <= keyB5; key++ {
			for i, vowel := range vowels {
				if frontEnd != LowPass && i != key%len(vowels) {
					continue // the default alone gets every vowel, to save time
				}
				voice := sing(from, KeyHz(key), vowel)
				for rate, samples := range map[int][]float32{from: voice, frontend.Rate: throughCodec(from, voice)} {
					got, cents := Key(middle(t, Options{FrontEnd: frontEnd}, pitch.Config{Rate: rate}, samples))
					worst = max(worst, math.Abs(cents))
					if got != key || math.Abs(cents) > 5 {
						t.Errorf("%v: %s on %v at %d Hz gives %s %+.0f", frontEnd, KeyName(key), vowel, rate, KeyName(got), cents)
					}
				}
			}
		}
		t.Logf("%v: at worst %.1f cents off", frontEnd, worst)
	}
}

func TestThePapersRangeHoldsItsEndNotesAndNothingAbove(t *testing.T) {
	config := pitch.Config{Rate: 44100, MinHz: 64, MaxHz: 980}
	for key, want := range map[int]int{keyC2: keyC2, keyB5: keyB5, keyB5 + 2: 0} {
		if got, _ := Key(middle(t, Options{}, config, sing(config.Rate, KeyHz(key), synth.A))); got != want {
			t.Errorf("key %d gives %d", key, got)
		}
	}
}

func TestTheWidestAndNarrowestRanges(t *testing.T) {
	for _, frontEnd := range frontEnds {
		for _, limits := range [][2]float64{{pitch.LowestHz, pitch.HighestHz}, {220, 220.1}} {
			config := pitch.Config{Rate: 16000, MinHz: limits[0], MaxHz: limits[1]}
			if hz := middle(t, Options{FrontEnd: frontEnd}, config, sing(config.Rate, 220, synth.O)); math.Abs(hz-220) > 1 {
				t.Errorf("%v over %v: got %g Hz", frontEnd, limits, hz)
			}
		}
	}
}

func TestNoFrontEndHearsANoteInDC(t *testing.T) {
	for _, frontEnd := range frontEnds {
		for _, length := range []int{1, 50, 500, 4000} {
			for _, level := range []float32{0.5, -0.5} {
				frames := corpus.Track(t, with(Options{FrontEnd: frontEnd}), pitch.Config{Rate: 16000}, slices.Repeat([]float32{level}, length))
				if slices.ContainsFunc(frames, func(f pitch.Frame) bool { return f.Hz != 0 }) {
					t.Errorf("%v, %d samples of %g: got %v", frontEnd, length, level, frames)
				}
			}
		}
	}
}

func TestTheBandsPreferAPeriodToItsMultiples(t *testing.T) {
	voice := sing(rate, 441, synth.O)
	for n := range voice {
		voice[n] *= 1 + 0.05*float32(n/50%2) // every other period is louder
	}
	config := pitch.Config{Rate: rate}
	banded, plain := middle(t, Options{}, config, voice), middle(t, Options{NoOctaveBands: true}, config, voice)
	if math.Abs(banded-441) > 1 || plain > 221 {
		t.Errorf("got %g Hz with the bands and %g Hz without", banded, plain)
	}
}

func TestTheCheckSharpensHighNotesInNoise(t *testing.T) {
	miss := func(options Options) float64 {
		var cents []float64
		for key := 52; key < keyB5; key++ {
			voice := withNoise(sing(rate, KeyHz(key), synth.A), 6, uint64(key))
			cents = append(cents, math.Abs(1200*math.Log2(middle(t, options, pitch.Config{Rate: rate}, voice)/KeyHz(key))))
		}
		slices.Sort(cents)
		return cents[len(cents)/2]
	}
	if checked, unchecked := miss(Options{FrontEnd: None}), miss(Options{FrontEnd: None, NoHighNoteCheck: true}); !(checked < unchecked/2) {
		t.Errorf("a median of %.1f cents with the check, %.1f without", checked, unchecked)
	}
}

func TestAKnockDoesNotShutOutAQuietVoice(t *testing.T) {
	knock := slices.Concat(make([]float32, 2000), slices.Repeat([]float32{1}, 200), make([]float32, 2000))
	voice := corpus.Scaled(sing(rate, 200, synth.A), 0.02)
	frames := corpus.Track(t, New, pitch.Config{Rate: rate}, slices.Concat(knock, voice))
	if frame := frames[len(frames)-8]; math.Abs(frame.Hz-200) > 1 {
		t.Errorf("got %+v", frame)
	}
}

func TestSingingLoudOrQuiet(t *testing.T) {
	recordings := corpus.Load(t, corpus.Singing)
	for _, gain := range []float32{1, 0.03} {
		var total score.Score
		for i := 2; i < len(recordings); i += 6 { // a clip of each singer, none of them tuned on
			r := recordings[i]
			total.Pool(score.Tracks(r.Truth, corpus.Track(t, New, singing(r.Rate), corpus.Scaled(r.Samples, gain))))
		}
		if total.RPA() < 95 || total.FFE() > 6 {
			t.Errorf("gain %g: RPA is %.2f and FFE %.2f", gain, total.RPA(), total.FFE())
		}
	}
}

func TestKeys(t *testing.T) {
	for key, name := range map[int]string{-9: "B-1", 1: "A0", 3: "B0", 4: "C1", keyC2: "C2", 40: "C4", 49: "A4", 53: "C#5", keyB5: "B5", 88: "C8"} {
		if got, cents := Key(KeyHz(key) * math.Exp2(-49.0/1200)); got != key || math.Abs(cents+49) > 1e-6 || KeyName(key) != name {
			t.Errorf("%s: got key %d (%s) %+g", name, got, KeyName(got), cents)
		}
	}
	if middleC := KeyHz(40); math.Abs(middleC-261.626) > 0.001 {
		t.Errorf("middle C is %g Hz", middleC)
	}
	for _, hz := range []float64{0, -1, math.NaN(), math.Inf(1)} {
		if key, cents := Key(hz); key != 0 || cents != 0 {
			t.Errorf("%g Hz is key %d %+g", hz, key, cents)
		}
	}
}

func TestFrontEndsByName(t *testing.T) {
	for name, want := range map[string]FrontEnd{"none": None, " Low-Pass": LowPass, "RECTIFIER": Rectifier, Envelope.String(): Envelope} {
		if got, err := ParseFrontEnd(name); got != want || err != nil {
			t.Errorf("%q: got %v, %v", name, got, err)
		}
	}
	if _, err := ParseFrontEnd("wiener"); err == nil || !strings.Contains(err.Error(), "rectifier") {
		t.Errorf("got %v", err)
	}
	if _, err := NewWith(pitch.Config{Rate: rate}, Options{FrontEnd: 4}); err == nil {
		t.Error("a fifth front end is accepted")
	}
}

func BenchmarkDemo(b *testing.B) {
	samples, rate, _ := synth.Demo()
	for b.Loop() {
		corpus.Track(b, New, pitch.Config{Rate: rate}, samples)
	}
}

func singing(rate int) pitch.Config { return pitch.Config{Rate: rate, MinHz: 64, MaxHz: 980} }

// withNoise adds white Gaussian noise, against the mean power of all the samples.
func withNoise(samples []float32, snr float64, seed uint64) []float32 {
	var energy float64
	for _, sample := range samples {
		energy += float64(sample * sample)
	}
	sigma := math.Sqrt(energy / float64(len(samples)) / math.Pow(10, snr/10))
	random := rand.New(rand.NewPCG(7720, seed))
	noisy := make([]float32, len(samples))
	for i, sample := range samples {
		noisy[i] = sample + float32(sigma*random.NormFloat64())
	}
	return noisy
}

func TestAsPublishedHasThePapersHopAndWholeLags(t *testing.T) {
	const hz = 261.63
	frames := corpus.Track(t, with(Options{AsPublished: true}), pitch.Config{Rate: rate}, sing(rate, hz, synth.A))
	if got := frames[len(frames)/2].Hz; frames[1].Time != 1024.0/rate || got != rate/math.Round(rate/hz) {
		t.Errorf("a step of %v s, and %v Hz", frames[1].Time, got)
	}
}
