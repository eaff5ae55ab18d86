package model

import (
	"encoding/json"
	"math"
	"math/rand/v2"
	"path/filepath"
	"reflect"
	"runtime"
	"slices"
	"sort"
	"testing"
	"time"

	"pgregory.net/rapid"

	"lab7720/internal/audio/synth"
	"lab7720/internal/testkit/corpus"
	"lab7720/internal/testkit/testenv"
)

func TestRecordedSpeech(t *testing.T) {
	paths, _ := filepath.Glob(filepath.Join(testenv.Data(t, "tsm"), "*.wav"))
	residual := map[Method]float64{}
	for _, path := range paths {
		samples, rate := corpus.Read(t, path)
		for _, method := range []Method{Constant, Damped, Joint} {
			residual[method] += mean(t, run(t, method, rate, samples)).ResidualSNR / float64(len(paths))
		}
	}
	if residual[Damped] < residual[Constant]+0.5 || residual[Joint] < max(8, residual[Damped]) {
		t.Errorf("residual SNR: %v", residual)
	}
}

func TestWiderModelsOnRecordedSpeech(t *testing.T) {
	got := map[Method]Measures{}
	files := []string{"female2.wav", "male2.wav"}
	for _, file := range files {
		samples, rate := corpus.Read(t, testenv.Data(t, "tsm", file))
		for _, method := range []Method{Joint, JointSpeech, PerHarmonic} {
			got[method] = got[method].plus(mean(t, run(t, method, rate, samples)), 1/float64(len(files)))
		}
	}
	if got[JointSpeech].SpeechSNR < max(14, got[Joint].SpeechSNR+2) || got[JointSpeech].Parameters != got[Joint].Parameters ||
		got[PerHarmonic].ResidualSNR < got[Joint].ResidualSNR+1.5 {
		t.Errorf("%+v", got)
	}
}

// A period that is too long would buy SNR with more harmonics.
func TestHarmonicsFollowTheLaryngograph(t *testing.T) {
	var voiced, found, wrong float64
	for _, recording := range corpus.Load(t, corpus.Speech) {
		truth := recording.Truth
		for i, r := range run(t, Damped, recording.Rate, recording.Samples) {
			next := sort.Search(len(truth), func(j int) bool { return truth[j].Time >= frameTime(i) })
			if next == 0 || next == len(truth) || truth[next-1].Hz == 0 || truth[next].Hz == 0 {
				continue
			}
			voiced++
			if r.Voiced {
				found++
				if math.Abs(2*r.Hz/(truth[next-1].Hz+truth[next].Hz)-1) > 0.2 {
					wrong++
				}
			}
		}
	}
	t.Logf("of %g voiced frames, %.1f %% are found; %.1f %% of those are over 20 %% off", voiced, 100*found/voiced, 100*wrong/found)
	if found < 0.93*voiced || wrong > 0.02*found {
		t.Fail()
	}
}

func TestDampedGainsOnGlidesAndSwells(t *testing.T) {
	for name, samples := range map[string][]float32{
		"an octave up":     harmonics(line(100, 200), line(0.2, 1)),
		"gently up":        harmonics(line(120, 150), line(0.2, 1)),
		"low, dying away":  harmonics(line(100, 70), line(1, 0.1)),
		"high, in waves":   harmonics(line(200, 300), wobble(1, 0.6, 3)),
		"up and down":      harmonics(wobble(140, 25, 2), wobble(1, 0.7, 4)),
		"a sung vibrato":   harmonics(wobble(220, 12, 5.5), wobble(1, 0.5, 3)),
		"mostly a tremolo": harmonics(line(150, 160), wobble(1, 0.8, 5)),
	} {
		gain := mean(t, run(t, Damped, Rate, samples)).ResidualSNR - mean(t, run(t, Constant, Rate, samples)).ResidualSNR
		t.Logf("%s: %.1f dB", name, gain)
		if gain < 8 {
			t.Fail()
		}
	}
}

// The glide and the swell are tried apart, because a harmonic that glides along
// the inverse filter's slope also swells in the residual.
func TestParametersAreThoseOfTheSignal(t *testing.T) {
	const settled = 3 // frames
	hz, level := line(120, 240), wobble(1, 0.5, 2)
	for _, method := range []Method{Damped, Joint} {
		gliding, swelling := run(t, method, Rate, harmonics(hz, line(1, 1))), run(t, method, Rate, harmonics(line(130, 130), level))
		for i := settled; i < len(gliding); i++ {
			now := frameTime(i)
			check := func(what string, got, want, tolerance float64) {
				if math.Abs(got-want) > tolerance {
					t.Errorf("%s at %.2f s: %s is %.4f, want %.4f", method, now, what, got, want)
				}
			}
			check("the pitch", gliding[i].Hz, hz(now), 0.15)
			check("the number of harmonics", float64(len(gliding[i].Harmonics)), Rate/2/hz(now)-0.5, 0.6)
			check("c0", gliding[i].C0, hz(now+0.01)/hz(now-0.01), 0.002)
			check("g0", swelling[i].G0, level(now+0.01)/level(now-0.01), 0.01)
		}
	}
}

func TestSynthesisNeedsOnlyTheParameters(t *testing.T) {
	samples, rate, _ := synth.Demo()
	for _, method := range Methods() {
		synthesizer, err := NewSynthesizer(method)
		if err != nil {
			t.Fatal(err)
		}
		var got, want []float32
		var frame Frame // reused, as a decoder would
		for _, r := range run(t, method, rate, samples[:rate]) {
			exported, err := json.Marshal(r.Frame)
			if err == nil {
				err = json.Unmarshal(exported, &frame)
			}
			if err != nil {
				t.Fatal(err)
			}
			got, want = append(got, synthesizer.Push(frame)...), append(want, r.Output...)
		}
		got = append(got, synthesizer.Flush()...)
		if !slices.Equal(got, want) || slices.Max(got) < 0.1 {
			t.Errorf("%s: the exported frames do not give the model's output", method)
		}
	}
}

func TestDelayIsAsStated(t *testing.T) {
	samples := harmonics(line(100, 200), line(1, 1))[:2*FrameSamples]
	for _, method := range Methods() {
		m, _ := New(method, Rate)
		synthesizer, _ := NewSynthesizer(method)
		first := m.Push(samples)[0]
		late := FrameSamples - len(synthesizer.Push(first.Frame))
		if immediate := slices.Index(Methods(), method) >= slices.Index(Methods(), Damped); m.Delay() != time.Duration(late)*time.Second/Rate || immediate != (late == 0) {
			t.Errorf("%s states %v, and is %d samples late", method, m.Delay(), late)
		}
	}
	if m, _ := New(Damped, Rate); len(m.Push(samples[:FrameSamples])) != 1 {
		t.Error("damped waits for samples beyond the frame")
	}
}

func TestBlockSizeChangesNothing(t *testing.T) {
	testenv.Check(t, func(rt *rapid.T) {
		method := rapid.SampledFrom([]Method{Constant, LinearCubic, Damped}).Draw(rt, "method")
		rate := rapid.SampledFrom([]int{4000, 8000, 11025, 48000}).Draw(rt, "rate")
		samples := synth.Voice(rate, 0.1, line(110, 400), synth.A)
		samples = samples[:rapid.IntRange(0, len(samples)).Draw(rt, "length")]
		m, _ := New(method, rate)
		var got []Result
		for block := range slices.Chunk(samples, rapid.IntRange(1, 700).Draw(rt, "block")) {
			got = append(got, m.Push(block)...)
		}
		got = append(got, m.Flush()...)
		if !reflect.DeepEqual(got, run(t, method, rate, samples)) {
			rt.Fatal("the results differ")
		}
		var length int
		for _, r := range got {
			length += len(r.Output)
		}
		if want := (len(samples)*Rate + rate - 1) / rate; length != want {
			rt.Fatalf("%d samples out, want %d", length, want)
		}
	})
}

func TestOddSignalsGiveSoundAnswers(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for name, signal := range map[string]func(n float64) float64{
		"silence":       func(float64) float64 { return 0 },
		"offset":        func(float64) float64 { return 1 },
		"click":         func(n float64) float64 { return max(1-math.Abs(n-319), 0) },
		"half the rate": func(n float64) float64 { return math.Cos(math.Pi * n) },
		"tone":          func(n float64) float64 { return math.Sin(n) },
		"hum":           func(n float64) float64 { return math.Sin(n * 0.0441) },
		"faint tone":    func(n float64) float64 { return 1e-14 * math.Sin(n/5) },
		"loudest":       func(n float64) float64 { return math.Copysign(32768, math.Sin(n/9)) },
		"noise":         func(float64) float64 { return random.NormFloat64() / 4 },
	} {
		samples, peak := make([]float32, 6*FrameSamples+1), 0.0
		for n := range samples {
			samples[n] = float32(signal(float64(n)))
			peak = max(peak, math.Abs(float64(samples[n])))
		}
		for _, method := range Methods() {
			for i, r := range run(t, method, Rate, samples) {
				if _, err := json.Marshal(r); err != nil { // it refuses NaN and infinity
					t.Errorf("%s, %s, frame %d: %v", name, method, i, err)
				}
				if loudest := float64(max(slices.Max(r.Output), -slices.Min(r.Output))); loudest > 8*peak || r.LR < 0.999999 {
					t.Errorf("%s, %s, frame %d: peak %g from %g, LR %g", name, method, i, loudest, peak, r.LR)
				}
			}
		}
	}
}

func TestRumbleIsNotVoiced(t *testing.T) {
	random, samples := rand.New(rand.NewPCG(3, 4)), make([]float32, Rate)
	for n := range samples {
		samples[n] = float32(0.1*math.Sin(2*math.Pi*30*float64(n)/Rate) + 0.002*random.NormFloat64())
	}
	var summary Summary
	summary.Add(run(t, Damped, Rate, samples))
	if _, ok := summary.Mean(); ok || summary.Frames != 50 {
		t.Errorf("%d of %d frames are voiced", summary.Voiced, summary.Frames)
	}
}

func TestMemoryIsFlat(t *testing.T) {
	m, _ := New(Constant, Rate)
	second := harmonics(line(300, 300), line(1, 1))
	heapAfter := func(seconds int) int64 {
		for range seconds {
			m.Push(second)
		}
		var stats runtime.MemStats
		runtime.GC()
		runtime.ReadMemStats(&stats)
		runtime.KeepAlive(m)
		return int64(stats.HeapAlloc)
	}
	if before, after := heapAfter(1), heapAfter(30); after-before > 100<<10 {
		t.Errorf("30 s more took %d bytes more", after-before)
	}
}

func TestBadSettingsAreRefused(t *testing.T) {
	_, badMethod := New("cubic", Rate)
	_, badRate := New(Damped, 0)
	_, badSynthesis := NewSynthesizer("")
	if badMethod == nil || badRate == nil || badSynthesis == nil {
		t.Errorf("errors: %v; %v; %v", badMethod, badRate, badSynthesis)
	}
}

func BenchmarkModel(b *testing.B) {
	samples, rate := corpus.Read(b, testenv.Data(b, "tsm", "male3.wav"))
	for _, method := range []Method{LinearCubic, Damped, Joint, JointSpeech, PerHarmonic, ESPRIT} {
		b.Run(string(method), func(b *testing.B) {
			for b.Loop() {
				run(b, method, rate, samples)
			}
			b.ReportMetric(float64(b.N*len(samples))/float64(rate)/b.Elapsed().Seconds(), "x-real-time")
		})
	}
}
