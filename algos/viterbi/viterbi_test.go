package viterbi

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"lab7720/algos/pitch"
	"lab7720/internal/audio/synth"
	"lab7720/internal/bench/check/score"
	"lab7720/internal/dsp/degrade"
	"lab7720/internal/testkit/corpus"
	"lab7720/internal/testkit/soundscape"
	"lab7720/internal/testkit/testenv"
)

func steady(hz float64) func(float64) float64 { return func(float64) float64 { return hz } }

func track(t testing.TB, limits pitch.Config, samples []float32) []pitch.Frame {
	limits.Rate = rate
	return corpus.Track(t, New, limits, samples)
}

// during returns the frames between two times.
func during(frames []pitch.Frame, from, to float64) []pitch.Frame {
	return frames[int(from*rate/frameStep):int(to*rate/frameStep)]
}

// worstCents is infinite if a frame is unvoiced.
func worstCents(frames []pitch.Frame, f0 func(float64) float64) (worst float64) {
	for _, frame := range frames {
		worst = max(worst, math.Abs(1200*math.Log2(frame.Hz/f0(frame.Time))))
	}
	return worst
}

func voiced(frames []pitch.Frame) []pitch.Frame {
	return slices.DeleteFunc(slices.Clone(frames), func(f pitch.Frame) bool { return f.Hz == 0 })
}

func TestEverySemitoneOfTheRangeIsExact(t *testing.T) {
	for limits, tolerance := range map[pitch.Config]float64{speechRange: 1, singingRange: 4, widestRange: 6} {
		var worst float64
		for hz := limits.MinHz; hz <= limits.MaxHz; hz *= math.Exp2(1.0 / 12) {
			sounds := [][]float32{tone(0.5, steady(hz), 0), tone(0.5, steady(hz), 0.7)}
			for _, vowel := range vowels {
				if hz >= speechRange.MinHz && hz <= singingRange.MaxHz {
					sounds = append(sounds, sung(0.5, steady(hz), vowel))
				}
			}
			for i, sound := range sounds {
				cents := worstCents(during(track(t, limits, sound), 0.1, 0.4), steady(hz))
				worst = max(worst, cents)
				if cents > tolerance {
					t.Errorf("%v: sound %d at %.1f Hz is %.1f cents off", limits, i, hz, cents)
				}
			}
		}
		t.Logf("%v: at worst %.2f cents", limits, worst)
	}
}

// The delay that best explains the errors on vibrato is the error of the stamps.
func TestStampsAreAtTheCentreOfTheAudio(t *testing.T) {
	for _, hz := range []float64{70, 120, 240, 480, 900} {
		f0 := func(t float64) float64 { return hz * (1 + 0.03*math.Sin(2*math.Pi*5*t)) }
		var along, norm float64
		for _, frame := range during(track(t, singingRange, tone(1.4, f0, 0.7)), 0.2, 1.2) {
			slope := (f0(frame.Time+1e-4) - f0(frame.Time-1e-4)) / 2e-4
			along += (f0(frame.Time) - frame.Hz) * slope
			norm += slope * slope
		}
		late := 1000 * along / norm
		t.Logf("%g Hz: %.2f ms late", hz, late)
		if math.Abs(late) > 1 {
			t.Errorf("%g Hz: the pitch is %.2f ms late", hz, late)
		}
	}
}

func TestVoicingStartsAndEndsWithTheVoice(t *testing.T) {
	for _, hz := range []float64{80, 120, 240, 480} {
		for _, vowel := range vowels {
			pause := make([]float32, rate/2)
			sound := slices.Concat(pause, sung(0.5, steady(hz), vowel), pause)
			found := voiced(track(t, speechRange, mixed(sound, degrade.White(seeded(1), len(sound)), 30)))
			if len(found) == 0 {
				t.Fatalf("%g Hz, %v: no voice", hz, vowel)
			}
			start, end := found[0].Time, found[len(found)-1].Time
			if math.Abs(start-0.5) > 0.016 || math.Abs(end-1) > 0.016 {
				t.Errorf("%g Hz, %v: voiced from %g to %g s", hz, vowel, start, end)
			}
		}
	}
}

func TestALeapIsFollowedAtOnce(t *testing.T) {
	for _, from := range []float64{140, 220, 320} {
		for _, ratio := range []float64{0.5, 0.75, 1.06, 1.5, 2, 3} {
			f0 := func(t float64) float64 {
				if t < 0.5 {
					return from
				}
				return from * ratio
			}
			frames := track(t, singingRange, sung(1, f0, synth.A))
			if cents := worstCents(slices.Concat(during(frames, 0.1, 0.47), during(frames, 0.53, 0.9)), f0); cents > 20 {
				t.Errorf("%g Hz times %g: %.0f cents off", from, ratio, cents)
			}
		}
	}
}

func TestARingingFormantIsNotThePitch(t *testing.T) {
	// Uneven pulses near 85 Hz, each ringing at 400 Hz.
	random, sound := seeded(1), make([]float32, 2*rate)
	for at := 0; at < len(sound)-400; at += 90 + random.IntN(9) {
		for n := range 400 {
			sound[at+n] += float32(0.2 * math.Exp(-math.Pi*50*float64(n)/rate) * math.Sin(2*math.Pi*400*float64(n)/rate))
		}
	}
	truth := make([]pitch.Frame, len(sound)/frameStep)
	for i := range truth {
		truth[i] = pitch.Frame{Time: float64(i) * frameStep / rate, Hz: 85}
	}
	if wrong := score.Tracks(during(truth, 0.1, 1.9), track(t, speechRange, sound)).FFE(); wrong > 10 {
		t.Errorf("%.0f %% of the frames are wrong", wrong)
	}
}

func TestNoiseAloneIsUnvoiced(t *testing.T) {
	white := degrade.White(seeded(11), 20*rate)
	pink := make([]float32, len(white))
	for hz := 10.0; hz < rate/2; hz *= 4 {
		pink = sum(pink, dulled(white, hz), float32(1/math.Sqrt(hz)))
	}
	bursts := dulled(white, 300)
	for at := 0; at < len(bursts); at += rate {
		clear(bursts[at:][:rate/2])
	}
	for name, noise := range map[string][]float32{
		"white": white, "pink": pink, "brown": dulled(white, 10), "blue": thinned(white, 2000),
		"rumble": dulled(dulled(white, 60), 60), "bursts": bursts,
	} {
		for _, limits := range []pitch.Config{speechRange, singingRange} {
			frames := track(t, limits, corpus.Scaled(noise, 0.1/soundscape.RMS(noise)))
			share := 100 * float64(len(voiced(frames))) / float64(len(frames))
			t.Logf("%s, %v: %.2f %%", name, limits, share)
			if share > 0.5 {
				t.Errorf("%s, %v: %.2f %% is voiced", name, limits, share)
			}
		}
	}
}

func TestAHeldNoteNeverFades(t *testing.T) {
	const seconds = 30
	for _, hz := range []float64{70, 110, 440, 900} {
		for _, snr := range []float64{80, 20, 6} {
			sound := mixed(tone(seconds, steady(hz), 0), degrade.White(seeded(1), seconds*rate), snr)
			if cents := worstCents(during(track(t, singingRange, sound), 0.3, seconds-0.05), steady(hz)); cents > 100 {
				t.Errorf("%g Hz at %g dB: %.0f cents off", hz, snr, cents)
			}
		}
	}
}

func TestAVoiceIsFoundWhateverCameBefore(t *testing.T) {
	note := corpus.Scaled(sung(0.6, steady(180), synth.E), 0.05)
	loud := sung(1, steady(120), synth.A)
	pause := make([]float32, rate/4)
	nan, inf := float32(math.NaN()), float32(math.Inf(1))
	for name, before := range map[string][]float32{
		"nothing":              nil,
		"a minute of silence":  make([]float32, 60*rate),
		"a voice 26 dB louder": slices.Concat(loud, pause),
		"loud noise":           slices.Concat(corpus.Scaled(degrade.White(seeded(1), rate), 0.3), pause),
		"a click":              slices.Concat(pause, []float32{1, -1}, pause),
		"values that are none": slices.Concat([]float32{nan, inf, -inf, 1e30}, pause),
	} {
		start := float64(len(before)) / rate
		frames := track(t, speechRange, slices.Concat(before, note[rate/10:]))
		if cents := worstCents(during(frames, start+0.02, start+0.48), steady(180)); cents > 20 {
			t.Errorf("after %s: %.0f cents off", name, cents)
		}
	}
}

func TestAnyConfigLooksAtMost100msAhead(t *testing.T) {
	noise := degrade.White(seeded(1), 48000/4)
	testenv.Check(t, func(t *rapid.T) {
		config := pitch.Config{Rate: rapid.IntRange(pitch.LowestRate, 48000).Draw(t, "rate")}
		config.MinHz = rapid.Float64Range(pitch.LowestHz, pitch.HighestHz-1).Draw(t, "min")
		config.MaxHz = rapid.Float64Range(config.MinHz+1, pitch.HighestHz).Draw(t, "max")
		detector, err := New(config)
		if err != nil {
			t.Fatal(err)
		}
		given := 0
		for i := range config.Rate / 4 {
			given += len(detector.Push(noise[i : i+1]))
			if waited := float64(i)/float64(config.Rate) - float64(given)*frameStep/rate; waited > 0.1 {
				t.Fatalf("frame %d is not out after %g s", given, waited)
			}
		}
	})
}

func TestAStreamAllocatesNothing(t *testing.T) {
	demo, demoRate, _ := synth.Demo()
	detector, _ := New(pitch.Config{Rate: demoRate})
	push := func() { detector.Push(demo) }
	push()
	if allocations := testing.AllocsPerRun(5, push); allocations > 0 {
		t.Errorf("%g allocations a push", allocations)
	}
}

func BenchmarkPush(b *testing.B) {
	demo, demoRate, _ := synth.Demo()
	for name, samples := range map[string][]float32{"speech": demo, "silence": make([]float32, len(demo))} {
		b.Run(name, func(b *testing.B) {
			detector, _ := New(pitch.Config{Rate: demoRate})
			frames := 0
			for b.Loop() {
				frames += len(detector.Push(samples))
			}
			b.ReportMetric(float64(b.Elapsed())/float64(frames), "ns/frame")
		})
	}
}

func ExampleNew() {
	detector, err := New(pitch.Config{Rate: 16000, MinHz: 64, MaxHz: 980})
	if err != nil {
		panic(err)
	}
	sine := make([]float32, 8000)
	for n := range sine {
		sine[n] = float32(math.Sin(2 * math.Pi * 440 * float64(n) / 16000))
	}
	frame := detector.Push(sine)[40]
	fmt.Printf("%.1f Hz at %.3f s\n", frame.Hz, frame.Time)
	// Output: 440.0 Hz at 0.200 s
}
