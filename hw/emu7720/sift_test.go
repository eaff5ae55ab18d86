package emu7720_test

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"lab7720/algos/pitch"
	"lab7720/algos/siftfixed"
	"lab7720/hw"
	"lab7720/hw/emu7720"
	"lab7720/internal/audio/synth"
	"lab7720/internal/bench/check/score"
	"lab7720/internal/dsp/mulaw"
	"lab7720/internal/testkit/corpus"
	"lab7720/internal/testkit/testenv"
)

// mostCycles is half of the paper's worst frame.
const mostCycles = 30330

// agree holds every result and marked value against sift-fixed.
func agree(t fataler, f emu7720.Firmware, name string, input codes) (worstCycles int) {
	t.Helper()
	results := run(t, f, input, emu7720.Options{Detail: true})
	tracker := siftfixed.NewTracker()
	for i := range len(results) + siftfixed.Delay {
		frame, err := input.ReadFrame(context.Background())
		if err != nil {
			frame = hw.SilentFrame()
		}
		raw, smoothed := tracker.Push((*[128]byte)(&frame))
		if late := i - siftfixed.Delay; late >= 0 && results[late].Period != smoothed {
			t.Fatalf("%s frame %d: smoothed %d, want %d", name, late, results[late].Period, smoothed)
		}
		if i >= len(results) {
			continue
		}
		got := results[i]
		for _, stage := range tracker.Stages() {
			if values := got.Detail.Values(stage.Name); !slices.Equal(values, stage.Values) {
				t.Fatalf("%s frame %d: %s is %v, want %v", name, i, stage.Name, values, stage.Values)
			}
		}
		if got.RawPeriod != raw || got.Overrun || got.Fault != "" || got.Cycles > mostCycles {
			t.Fatalf("%s: got %+v, want raw period %d in time", name, got, raw)
		}
		worstCycles = max(worstCycles, got.Cycles)
	}
	return worstCycles
}

func TestBoardEqualsSIFTFixedOnRecordings(t *testing.T) {
	t.Parallel()
	f, worst := builtIn(t), 0
	for _, set := range []corpus.Set{corpus.Speech, corpus.Singing} {
		for _, r := range corpus.Load(t, set) {
			worst = max(worst, agree(t, f, r.Path, encode(r.Samples, r.Rate)))
		}
	}
	t.Logf("worst frame: %d cycles", worst)
}

func awkwardCodes(t *rapid.T) (input codes) {
	for range rapid.IntRange(1, 4).Draw(t, "pieces") {
		level := rapid.SampledFrom([]float64{0, 8, 40, 500, 9000, 32767}).Draw(t, "level")
		period := rapid.Float64Range(2, 300).Draw(t, "period")
		noise := rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "seed"), 0))
		shapes := []func(phase float64) float64{
			func(float64) float64 { return 1 },
			func(float64) float64 { return -1 },
			func(phase float64) float64 { return math.Copysign(1, phase-0.5) },
			func(phase float64) float64 { return math.Sin(2 * math.Pi * phase) },
			func(phase float64) float64 { return math.Floor(phase + 1/period) },
			func(float64) float64 { return 2*noise.Float64() - 1 },
		}
		shape := shapes[rapid.IntRange(0, len(shapes)-1).Draw(t, "shape")]
		for n := range rapid.IntRange(1, 1500).Draw(t, "length") {
			input = append(input, mulaw.Encode(int16(level*shape(math.Mod(float64(n)/period, 1)))))
		}
	}
	return input
}

func TestBoardEqualsSIFTFixedOnAwkwardSignals(t *testing.T) {
	t.Parallel()
	f, worst := builtIn(t), 0
	testenv.Check(t, func(t *rapid.T) { worst = max(worst, agree(t, f, "signal", awkwardCodes(t))) })
	t.Logf("worst frame: %d cycles", worst)
}

func TestAccuracyOnSpeech(t *testing.T) {
	t.Parallel()
	f, recordings := builtIn(t), corpus.Load(t, corpus.Speech)
	for gain, limit := range map[float32]float64{1: 7.5, 0.25: 9} {
		var pooled score.Score
		for _, r := range recordings {
			scorer := score.NewScorer(r.Truth)
			for _, result := range run(t, f, encode(corpus.Scaled(r.Samples, gain), r.Rate), emu7720.Options{}) {
				scorer.Push(pitch.Frame{Time: hw.FrameTime(result.Frame), Hz: result.Hz})
			}
			pooled.Pool(scorer.Finish())
		}
		t.Logf("gain %g: GPE %.2f %%, VDE %.2f %%, FFE %.2f %%", gain, pooled.GPE(), pooled.VDE(), pooled.FFE())
		if !(pooled.FFE() <= limit) {
			t.Errorf("gain %g: FFE is above %g %%", gain, limit)
		}
	}
}

func TestPeriodsOfThePapersTable2(t *testing.T) {
	const firstFrame = 41
	measured := []int{53, 55, 55, 54, 54, 52, 52, 51, 50, 50, 50, 50, 49, 49, 49, 48, 48,
		47, 47, 47, 47, 47, 47, 48, 48, 49, 48, 48, 49, 49, 49, 49, 50, 50}
	f0 := func(seconds float64) float64 {
		at := seconds/hw.FrameTime(1) - firstFrame
		if at < -1 { // the first voiced frame's window starts here
			return 0
		}
		return hw.PeriodHz(measured[min(max(int(math.Round(at)), 0), len(measured)-1)])
	}
	for _, v := range []synth.Vowel{synth.A, synth.E, synth.I, synth.O, synth.U} {
		results := run(t, builtIn(t), encode(synth.Voice(8000, 1.3, f0, v), 8000), emu7720.Options{})
		var total float64
		for i, period := range measured {
			total += math.Abs(float64(results[firstFrame+i].Period - period))
		}
		mean := total / float64(len(measured))
		t.Logf("%v: mean error %.2f samples", v, mean)
		if mean > 0.65 || results[firstFrame-3].Voiced() {
			t.Errorf("%v: worse than the paper, or voiced too early", v)
		}
	}
}

func TestStagesAddUpToTheFrame(t *testing.T) {
	for _, result := range run(t, builtIn(t), vowel(0.2), emu7720.Options{Detail: true}) {
		sum := 0
		for _, stage := range result.Detail.Stages {
			sum += stage.Cycles
		}
		if sum != result.Cycles || len(result.Detail.Stages) != 7 {
			t.Fatalf("stages %v in a frame of %d cycles", result.Detail.Stages, result.Cycles)
		}
	}
}
