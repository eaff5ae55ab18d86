package resample

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"math"
	"os/exec"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"lab7720/internal/audio/synth"
	"lab7720/internal/testkit/testenv"
)

var ratePairs = [][2]int{
	{20000, 8000}, {44100, 8000}, {8000, 48000}, {11025, 16000}, {44101, 8000}, {8000, 44101},
	{1234, 8000}, {768000, 8000}, {767999, 1000}, {1000, 767999},
}

func tone(hz float64, rate, n int) []float32 {
	samples := make([]float32, n)
	for i := range samples {
		samples[i] = float32(math.Sin(2 * math.Pi * hz * float64(i) / float64(rate)))
	}
	return samples
}

func whole(r *Resampler, input []float32) []float32 {
	return append(slices.Clone(r.Push(input)), r.Flush()...)
}

// worstDB is the largest difference, leaving out a fifth at each end.
func worstDB(got, want []float32) float64 {
	var worst float64
	for i := len(want) / 5; i < len(want)*4/5; i++ {
		worst = max(worst, math.Abs(float64(got[i]-want[i])))
	}
	return 20 * math.Log10(worst)
}

func TestTonesKeepTheirLevelAndTimeOrVanish(t *testing.T) {
	for _, pair := range ratePairs {
		from, to := pair[0], pair[1]
		r, nyquist := New(from, to), float64(min(from, to))/2
		if size := len(r.bank.weights); size > 1<<18 {
			t.Errorf("%v: a table of %d weights", pair, size)
		}
		for _, share := range []float64{0.03, 0.5, 0.9, 1.001, 1.3} {
			hz := share * nyquist
			if hz > float64(from)/2 {
				continue
			}
			got := whole(r, tone(hz, from, 400*from/min(from, to)))
			want := make([]float32, len(got))
			if share < 1 {
				want = tone(hz, to, len(got))
			}
			if worst := worstDB(got, want); !(worst < -94) {
				t.Errorf("%v, %.0f Hz: error %.1f dB", pair, hz, worst)
			}
		}
	}
}

func TestBlockSizesChangeNothing(t *testing.T) {
	testenv.Check(t, func(t *rapid.T) {
		rates := rapid.OneOf(rapid.SampledFrom([]int{8000, 16000, 44100}), rapid.IntRange(1000, 50000))
		from, to := rates.Draw(t, "from"), rates.Draw(t, "to")
		input := tone(300, from, rapid.IntRange(0, 2000).Draw(t, "length"))
		r := New(from, to)
		want := whole(r, input)
		if exact := (len(input)*to + from - 1) / from; len(want) != exact || r.Length(int64(len(input))) != int64(exact) {
			t.Fatalf("%d samples, want %d", len(want), exact)
		}
		var got []float32
		for len(input) > 0 {
			n := min(len(input), rapid.IntRange(0, 300).Draw(t, "block"))
			got, input = append(got, r.Push(input[:n])...), input[n:]
		}
		if !slices.Equal(append(got, r.Flush()...), want) {
			t.Fatal("the output differs")
		}
	})
}

func TestAgreesWithSox(t *testing.T) {
	sox := testenv.Program(t, "sox")
	for _, pair := range ratePairs[:6] {
		from, to := pair[0], pair[1]
		// The filters differ in the top tenth of the band, so keep the voice out of it.
		voice := synth.Voice(from, 1, func(t float64) float64 { return 100 + 150*t }, synth.A)
		voice = whole(NewBand(from, from, Band{Pass: 3000, Stop: 3500, Attenuation: 100}), voice)
		input, _ := binary.Append(nil, binary.NativeEndian, voice)
		command := exec.Command(sox, "-t", "f32", "-c", "1", "-r", fmt.Sprint(from), "-", "-t", "f32", "-r", fmt.Sprint(to), "-")
		command.Stdin = bytes.NewReader(input)
		output, err := command.Output()
		want := make([]float32, len(output)/4)
		if _, decodeErr := binary.Decode(output, binary.NativeEndian, want); err != nil || decodeErr != nil {
			t.Fatal(err, decodeErr)
		}
		got := whole(New(from, to), voice)
		if len(got) != len(want) {
			t.Fatalf("%v: %d samples, sox gives %d", pair, len(got), len(want))
		}
		worst := worstDB(got, want)
		t.Logf("%v: %.1f dB from sox", pair, worst)
		if !(worst < -100) {
			t.Fail()
		}
	}
}

func TestPushDoesNotAllocate(t *testing.T) {
	for _, from := range []int{44100, 44101} {
		r, block := New(from, 8000), make([]float32, 1000)
		r.Push(make([]float32, 2000))
		if allocations := testing.AllocsPerRun(20, func() { r.Push(block) }); allocations > 0 {
			t.Errorf("from %d Hz: %v allocations a block", from, allocations)
		}
	}
}

func BenchmarkPush(b *testing.B) {
	for _, pair := range ratePairs[:5] {
		b.Run(fmt.Sprint(pair), func(b *testing.B) {
			r, block := New(pair[0], pair[1]), tone(300, pair[0], 4096)
			for b.Loop() {
				r.Push(block)
			}
			b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N*len(block)), "ns/sample")
		})
	}
}
