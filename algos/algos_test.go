package algos_test

import (
	"fmt"
	"log"
	"math"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"lab7720/algos"
	"lab7720/algos/pitch"
	"lab7720/internal/audio/synth"
	"lab7720/internal/testkit/corpus"
	"lab7720/internal/testkit/testenv"
)

func steady(rate int, seconds, hz float64) []float32 {
	return synth.Voice(rate, seconds, func(float64) float64 { return hz }, synth.A)
}

func eachAlgorithm(t *testing.T, test func(*testing.T, algos.Algorithm)) {
	for _, algorithm := range algos.All() {
		t.Run(algorithm.Name, func(t *testing.T) { test(t, algorithm) })
	}
}

func TestBlockSizesDoNotChangeTheAnswers(t *testing.T) {
	demo, rate, _ := synth.Demo()
	demo = demo[:rate*3/4]
	eachAlgorithm(t, func(t *testing.T, algorithm algos.Algorithm) {
		want := corpus.Track(t, algorithm.New, pitch.Config{Rate: rate}, demo)
		testenv.Check(t, func(t *rapid.T) {
			detector, _ := algorithm.New(pitch.Config{Rate: rate})
			var got []pitch.Frame
			for block := range slices.Chunk(demo, rapid.IntRange(1, 3000).Draw(t, "size")) {
				got = append(append(got, detector.Push(block)...), detector.Push(nil)...)
			}
			got = append(got, detector.Flush()...)
			if !slices.Equal(got, want) {
				t.Fatalf("got %v\nwant %v", got, want)
			}
		})
	})
}

func TestAVoiceIsFoundAtEveryRateClippedOrOffset(t *testing.T) {
	const hz, seconds = 147, 0.6
	changes := map[string]func(float32) float32{
		"clean":   func(x float32) float32 { return x },
		"clipped": func(x float32) float32 { return min(max(8*x, -1), 1) },
		"offset":  func(x float32) float32 { return x/2 + 0.4 },
	}
	eachAlgorithm(t, func(t *testing.T, algorithm algos.Algorithm) {
		for _, rate := range []int{8000, 11025, 16000, 44100, 192000} {
			for name, change := range changes {
				if name == "clipped" && algorithm.Name == "area-fixed" {
					continue // a documented limit: clipping makes the ringing as large as the pulse
				}
				samples := steady(rate, seconds, hz)
				for i := range samples {
					samples[i] = change(samples[i])
				}
				frames := corpus.Track(t, algorithm.New, pitch.Config{Rate: rate}, samples)
				if last := frames[len(frames)-1].Time; last < seconds-0.05 || last > seconds {
					t.Errorf("%d Hz, %s: the last frame is at %g s", rate, name, last)
				}
				for _, frame := range frames {
					if frame.Time > 0.15 && frame.Time < seconds-0.1 && math.Abs(frame.Hz/hz-1) > 0.03 {
						t.Fatalf("%d Hz, %s: got %+v", rate, name, frame)
					}
				}
			}
		}
	})
}

func TestSilenceAndDCAreUnvoicedHoweverShort(t *testing.T) {
	eachAlgorithm(t, func(t *testing.T, algorithm algos.Algorithm) {
		for _, length := range []int{0, 1, 50, 16000} {
			for _, level := range []float32{0, 0.5} {
				frames := corpus.Track(t, algorithm.New, pitch.Config{Rate: 16000}, slices.Repeat([]float32{level}, length))
				if (len(frames) > 0) != (length > 0) || slices.ContainsFunc(frames, func(f pitch.Frame) bool { return f.Hz != 0 }) {
					t.Errorf("%d samples of %g: got %v", length, level, frames)
				}
			}
		}
	})
}

func Example() {
	algorithm, err := algos.Find("sift")
	if err != nil {
		log.Fatal(err)
	}
	detector, err := algorithm.New(pitch.Config{Rate: 16000})
	if err != nil {
		log.Fatal(err)
	}
	sawtooth := make([]float32, 8000)
	for n := range sawtooth {
		sawtooth[n] = float32(n%100)/200 - 0.25
	}
	frame := detector.Push(sawtooth)[10]
	fmt.Printf("%.0f Hz at %.2f s\n", frame.Hz, frame.Time)
	// Output: 160 Hz at 0.16 s
}
