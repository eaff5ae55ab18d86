package stretch

import (
	"math"
	"runtime"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"lab7720/internal/testkit/testenv"
)

var anyAlpha = rapid.OneOf(rapid.Float64Range(MinAlpha, MaxAlpha), rapid.SampledFrom([]float64{0.5, 0.75, 0.999, 1, 1.001, 1.5, 2}))

func drawConfig(t *rapid.T, method Method) Config {
	config := Config{
		Method:   method,
		Rate:     rapid.SampledFrom([]int{8000, 1000, 1062, 6999, 7000, 11025, 16000, 44100, 96000}).Draw(t, "rate"),
		Channels: rapid.IntRange(1, 3).Draw(t, "channels"),
		Alpha:    anyAlpha.Draw(t, "alpha"),
	}
	if method != Adaptive && rapid.Bool().Draw(t, "own parameters") {
		config.Window = rapid.IntRange(minWindow, 600).Draw(t, "window")
		config.Kmax = rapid.IntRange(1, config.Window).Draw(t, "kmax")
		config.Ss = rapid.IntRange(minHop, config.Window/2).Draw(t, "ss")
	}
	return config
}

// checkUnpadded wants output from input between 0.5 and 1 to stay there.
func checkUnpadded(t *rapid.T, method Method, output []float32) {
	low, high := float32(0.4999), float32(1.0001)
	if method == Dual16 { // its last filter rings
		low, high = 0.25, 1.3
	}
	if i := slices.IndexFunc(output, func(sample float32) bool { return !(low <= sample && sample <= high) }); i >= 0 {
		t.Fatalf("sample %d of %d is %g", i, len(output), output[i])
	}
}

func TestLengthIsExactWithNoPadding(t *testing.T) {
	eachMethod(t, func(t *testing.T, method Method) {
		testenv.Check(t, func(t *rapid.T) {
			config := drawConfig(t, method)
			for _, most := range []int{8, config.Rate / 50, config.Rate / 5, config.Rate} {
				frames := rapid.IntRange(0, most).Draw(t, "frames")
				output, _ := whole(t, config, noise(1, frames*config.Channels, 0.5, 1))
				if want := int(math.Round(config.Alpha*float64(frames))) * config.Channels; len(output) != want {
					t.Fatalf("%d frames give %d samples, want %d", frames, len(output), want)
				}
				checkUnpadded(t, method, output)
			}
		})
	})
}

func TestBlockSizeChangesNothingWhileAlphaChanges(t *testing.T) {
	eachMethod(t, func(t *testing.T, method Method) {
		testenv.Check(t, func(t *rapid.T) {
			config := drawConfig(t, method)
			atOnce, inBlocks := mustNew(t, config), mustNew(t, config)
			size := rapid.IntRange(1, 700).Draw(t, "block")
			var want, got []float32
			var length float64
			for leg := range rapid.IntRange(1, 8).Draw(t, "legs") {
				alpha, frames := anyAlpha.Draw(t, "alpha"), rapid.IntRange(0, 300).Draw(t, "ms")*config.Rate/1000
				if atOnce.SetAlpha(alpha) != nil || inBlocks.SetAlpha(alpha) != nil {
					t.Fatal("a good alpha was refused")
				}
				input := noise(uint64(leg), frames*config.Channels, 0.5, 1)
				want, length = append(want, atOnce.Push(input)...), length+alpha*float64(frames)
				for block := range slices.Chunk(input, size) {
					got = append(got, inBlocks.Push(block)...)
				}
			}
			want, got = append(want, atOnce.Flush()...), append(got, inBlocks.Flush()...)
			if !slices.Equal(got, want) {
				t.Fatal("the outputs differ")
			}
			if frames := len(got) / config.Channels; math.Abs(float64(frames)-length) > 0.5001 {
				t.Fatalf("%d frames, want %g", frames, length)
			}
			checkUnpadded(t, method, got)
		})
	})
}

func TestAlphaOneCopies(t *testing.T) {
	input := speech(16000)
	for _, method := range []Method{SOLA, SOLAB, Dual, Adaptive} {
		for _, frames := range []int{1, 100, 1001, len(input)} {
			clip := input[len(input)-frames:]
			if output, splices := whole(t, Config{Rate: 16000, Alpha: 1, Method: method}, clip); !slices.Equal(output, clip) || len(splices) > 0 {
				t.Errorf("%s changes %d frames, with splices %v", method, frames, splices)
			}
		}
	}
}

// A sine obeys y[n-1] + y[n+1] = 2 cos(w) y[n]. A click, a splice out of phase
// or another pitch breaks that.
func TestAToneStaysPureWhileAlphaChanges(t *testing.T) {
	eachMethod(t, func(t *testing.T, method Method) {
		for _, rate := range []int{8000, 44100} {
			const hz = 173
			s := mustNew(t, Config{Rate: rate, Alpha: 1, Method: method})
			var output []float32
			alphas := []float64{2, 0.5, 1, 0.6, 1.9, 0.99, 1.01, 0.5, 0.5, 2, 2}
			for i, block := range slices.Collect(slices.Chunk(tone(rate, hz, 4), rate/13)) {
				if err := s.SetAlpha(alphas[i%len(alphas)]); err != nil {
					t.Fatal(err)
				}
				output = append(output, s.Push(block)...)
			}
			output = append(output, s.Flush()...)
			w := 2 * math.Pi * hz / float64(rate)
			const ringing = 80 // of Dual16's filter, at the ends
			for n := ringing; n < len(output)-ringing; n++ {
				// A step of one sample along the tone would measure w.
				if kink := float64(output[n-1]+output[n+1]) - 2*math.Cos(w)*float64(output[n]); math.Abs(kink) > w/50 {
					t.Fatalf("at %d Hz, a kink of %g at sample %d", rate, kink, n)
				}
			}
			for period := range slices.Chunk(output[:len(output)/(rate/100)*(rate/100)], rate/100) {
				if peak := slices.Max(period); peak < 0.97 {
					t.Fatalf("at %d Hz the level sags to %g", rate, peak)
				}
			}
		}
	})
}

func TestChannelsAreSplicedTogether(t *testing.T) {
	mono := speech(16000)
	var input []float32
	for _, sample := range mono {
		input = append(input, 0, sample, -sample) // their mix is silent
	}
	eachMethod(t, func(t *testing.T, method Method) {
		config := Config{Rate: 16000, Alpha: 1.4, Method: method}
		want, _ := whole(t, config, mono)
		config.Channels = 3
		got, _ := whole(t, config, input)
		for i, sample := range want {
			if frame := got[3*i:][:3]; frame[0] != 0 || frame[1] != sample || frame[2] != -sample {
				t.Fatalf("frame %d is %v; in mono it is %g", i, frame, sample)
			}
		}
	})
}

func TestSplicesFollowTheIdealWarp(t *testing.T) {
	const rate, furthest = 8000, 8000 * 40 / 1000
	input := speech(rate)
	eachMethod(t, func(t *testing.T, method Method) {
		for _, alpha := range []float64{0.5, 0.9, 1.1, 2} {
			output, splices := whole(t, Config{Rate: rate, Alpha: alpha, Method: method}, input)
			if len(splices) < 10 {
				t.Fatalf("alpha %g: %d splices", alpha, len(splices))
			}
			var last Splice
			for _, s := range splices {
				if copied := s.From - last.To - (s.Output - last.Output); max(copied, -copied) > 1 || s.Output >= int64(len(output)) {
					t.Fatalf("alpha %g: %v does not follow %v", alpha, s, last)
				}
				if drift := float64(s.To) - float64(s.Output)/alpha; math.Abs(drift) > furthest {
					t.Fatalf("alpha %g: %v is %g frames adrift", alpha, s, drift)
				}
				last = s
			}
		}
	})
}

func TestAdaptiveNeitherDropsNorRepeatsAKnock(t *testing.T) {
	const rate, knocks, spacing = 8000, 40, 1237
	input := tone(rate, 140, float64((knocks+1)*spacing)/rate)
	for i := range input {
		input[i] /= 10
		if i%spacing == 0 && i > 0 && i <= knocks*spacing {
			input[i] = 1
		}
	}
	count := func(method Method, alpha float64) (heard int) {
		output, _ := whole(t, Config{Rate: rate, Alpha: alpha, Method: method}, input)
		for _, sample := range output {
			if sample > 0.3 {
				heard++
			}
		}
		return heard
	}
	for _, alpha := range []float64{0.5, 0.75, 1.5, 2} {
		if heard := count(Adaptive, alpha); heard != knocks {
			t.Errorf("alpha %g: %d knocks of %d", alpha, heard, knocks)
		}
	}
	if count(Dual, 2) == knocks {
		t.Error("Dual passes too, so these knocks prove nothing")
	}
}

func TestParametersSetTheFrames(t *testing.T) {
	input := noise(1, 16000, -1, 1)
	for _, test := range []struct {
		config    Config
		hop, kmax int64
	}{
		{Config{Rate: 8000, Alpha: 0.5, Method: SOLAB}, 75, 100},
		{Config{Rate: 8000, Alpha: 0.5}, 50, 100},
		{Config{Rate: 8000, Alpha: 2}, 75, 100},
		{Config{Rate: 16000, Alpha: 0.5}, 100, 200},
		{Config{Rate: 8000, Alpha: 0.5, Method: Dual16}, 44, 88},
		{Config{Rate: 8000, Alpha: 2, Window: 200, Kmax: 30, Ss: 97}, 97, 30},
	} {
		s := mustNew(t, test.config)
		s.Push(input)
		var furthest int64
		for _, splice := range s.Splices() {
			k := splice.To - int64(float64(splice.Output)/test.config.Alpha)
			furthest = max(furthest, k)
			if splice.Output%test.hop != 0 || k < 0 {
				t.Fatalf("%+v: %v is off the grid", test.config, splice)
			}
		}
		if furthest > test.kmax+1 || furthest < test.kmax*8/10 {
			t.Errorf("%+v: frames slide up to %d", test.config, furthest)
		}
	}
}

func TestMemoryIsFlat(t *testing.T) {
	input := speech(8000)
	held := func() int64 {
		var stats runtime.MemStats
		runtime.GC()
		runtime.ReadMemStats(&stats)
		return int64(stats.HeapAlloc)
	}
	eachMethod(t, func(t *testing.T, method Method) {
		s := mustNew(t, Config{Rate: 8000, Alpha: 1, Method: method})
		play := func(times int) int64 {
			for range times {
				for i, frame := range slices.Collect(slices.Chunk(input, 80)) {
					_ = s.SetAlpha(0.5 + float64(i%16)/10)
					s.Push(frame)
				}
			}
			return held()
		}
		if before, after := play(2), play(30); after-before > 64<<10 {
			t.Errorf("the heap grew from %d to %d bytes", before, after)
		}
		runtime.KeepAlive(s)
	})
}

func TestWildSamplesKeepTheLength(t *testing.T) {
	eachMethod(t, func(t *testing.T, method Method) {
		for _, wild := range []float64{0, math.NaN(), math.Inf(1), math.MaxFloat32, 1e-30} {
			input := noise(1, 8000, -1, 1)
			for i := 2000; i < 5000; i++ {
				input[i] *= float32(wild)
			}
			for _, alpha := range []float64{MinAlpha, MaxAlpha} {
				if output, _ := whole(t, Config{Rate: 8000, Alpha: alpha, Method: method}, input); len(output) != int(alpha*8000) {
					t.Errorf("with %g at alpha %g, %d samples", wild, alpha, len(output))
				}
			}
		}
	})
}

func TestBadSettingsAreRefusedWithTheirRange(t *testing.T) {
	s := mustNew(t, Config{Rate: 8000, Alpha: 1})
	for _, alpha := range []float64{0, -1, 0.4999, 2.0001, math.NaN(), math.Inf(1)} {
		_, err := New(Config{Rate: 8000, Alpha: alpha})
		for _, err := range []error{err, s.SetAlpha(alpha)} {
			if err == nil || !strings.Contains(err.Error(), "from 0.5 (twice as fast) to 2") {
				t.Errorf("alpha %g: %v", alpha, err)
			}
		}
	}
	if n := len(s.Push(make([]float32, 999))) + len(s.Flush()); n != 999 {
		t.Errorf("a refused alpha took effect: %d samples", n)
	}
	if n := len(s.Push(make([]float32, 999))) + len(s.Flush()); n != 0 {
		t.Errorf("a spent Stretcher gives %d samples", n)
	}
	for want, config := range map[string]Config{
		"sola, sola-b, dual, dual16, adaptive": {Rate: 8000, Method: "wsola"},
		"1000 to 768000 Hz":                    {},
		"1 to 256":                             {Rate: 8000, Channels: -1},
		"from 20 to 2000":                      {Rate: 8000, Window: math.MaxInt},
		"from 1 to 300":                        {Rate: 8000, Kmax: 301},
		"from 10 to 60":                        {Rate: 8000, Window: 120},
		"no window, Kmax or Ss":                {Rate: 8000, Method: Adaptive, Ss: 50},
	} {
		config.Alpha = 1
		if _, err := New(config); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%+v: got %v, want %q", config, err, want)
		}
	}
}
