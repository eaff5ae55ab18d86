package area

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"lab7720/algos/pitch"
	"lab7720/internal/audio/synth"
	"lab7720/internal/bench/check/score"
	"lab7720/internal/testkit/corpus"
)

const rate = 16000

func steady(hz float64, vowel synth.Vowel) []float32 {
	return synth.Voice(rate, 0.5, func(float64) float64 { return hz }, vowel)
}

func marksOf(t *testing.T, samples []float32, block int) (marks []float64, side polarity) {
	t.Helper()
	marker, err := NewMarker(pitch.Config{Rate: rate})
	if err != nil {
		t.Fatal(err)
	}
	for part := range slices.Chunk(samples, block) {
		marker.Push(part)
		marks = append(marks, marker.Marks()...)
	}
	marker.Flush()
	return append(marks, marker.Marks()...), marker.polarityVote.side()
}

func TestSpeechAtAnyLevelAndPolarity(t *testing.T) {
	recordings := corpus.Load(t, corpus.Speech)
	ffe := map[float32]float64{}
	for _, gain := range []float32{1, -1, 4, 0.03} {
		var halves [2]score.Score
		for i, r := range recordings {
			halves[i%2].Pool(score.Tracks(r.Truth, corpus.Track(t, New, pitch.Config{Rate: r.Rate}, corpus.Scaled(r.Samples, gain))))
		}
		all := halves[0]
		all.Pool(halves[1])
		t.Logf("gain %g: FFE %.2f (tuning half %.2f, other half %.2f)", gain, all.FFE(), halves[0].FFE(), halves[1].FFE())
		ffe[gain] = all.FFE()
		if all.FFE() > 8.5 {
			t.Errorf("gain %g: FFE is %.2f", gain, all.FFE())
		}
	}
	if ffe[1] != ffe[-1] {
		t.Errorf("inverting changes FFE from %g to %g", ffe[1], ffe[-1])
	}
}

func TestEachPeriodGetsOneMark(t *testing.T) {
	for _, vowel := range []synth.Vowel{synth.A, synth.E, synth.I, synth.O, synth.U} {
		for _, hz := range []float64{70, 100, 147, 220, 400} {
			marks, _ := marksOf(t, steady(hz, vowel), rate)
			marks = slices.DeleteFunc(marks, func(time float64) bool { return time < 0.1 || time > 0.45 })
			if math.Abs(float64(len(marks))-0.35*hz) > 1 {
				t.Errorf("%v at %g Hz: %d marks", vowel, hz, len(marks))
			}
			for i := 1; i < len(marks); i++ {
				if period := marks[i] - marks[i-1]; math.Abs(period*hz-1) > 0.01 {
					t.Fatalf("%v at %g Hz: a period of %g s ends at %g s", vowel, hz, period, marks[i])
				}
			}
		}
	}
}

func TestBlockSizesDoNotMoveTheMarks(t *testing.T) {
	voice := steady(120, synth.E)
	want, _ := marksOf(t, voice, len(voice))
	for _, block := range []int{1, 79, 1000} {
		if got, _ := marksOf(t, voice, block); !slices.Equal(got, want) {
			t.Errorf("blocks of %d: got %v, want %v", block, got, want)
		}
	}
}

func TestTheGlottalSideHasTheWiderLobe(t *testing.T) {
	lobes := func(widths ...float64) polarity {
		var p polarityVote
		end := 0.0
		for range 10 {
			for i, width := range widths {
				end += width
				p.add(lobe{side: polarity(1 - i%2*2), end: end, width: width, area: 1 / float64(1+i)})
			}
		}
		return p.side()
	}
	if lobes(0.003, 0.002, 0.002, 0.002) != positive || lobes(0.001, 0.002, 0.002, 0.002) != negative {
		t.Error("the largest lobe's width does not decide")
	}
	voice := steady(120, synth.O)
	upright, side := marksOf(t, voice, rate)
	inverted, otherSide := marksOf(t, corpus.Scaled(voice, -1), rate)
	if side == otherSide || !slices.Equal(upright, inverted) {
		t.Errorf("sides %d and %d give the marks %v and %v", side, otherSide, upright, inverted)
	}
}

func TestItRecoversAfterABurstAndAPause(t *testing.T) {
	thump := slices.Repeat([]float32{1}, rate/100)
	pause := make([]float32, rate/5)
	samples := slices.Concat(pause, thump, pause, corpus.Scaled(steady(150, synth.O), 0.2))
	for _, frame := range corpus.Track(t, New, pitch.Config{Rate: rate}, samples) {
		if frame.Time < 0.38 && frame.Hz != 0 || frame.Time > 0.45 && frame.Time < 0.88 && math.Abs(frame.Hz-150) > 2 {
			t.Fatalf("got %+v", frame)
		}
	}
}

func TestNoiseIsMostlyUnvoiced(t *testing.T) {
	random := rand.New(rand.NewPCG(7720, 1))
	noise := make([]float32, 5*rate)
	for i := range noise {
		noise[i] = float32(random.NormFloat64() / 10)
	}
	silence := make([]pitch.Frame, 500)
	for i := range silence {
		silence[i].Time = float64(i) / 100
	}
	if voiced := score.Tracks(silence, corpus.Track(t, New, pitch.Config{Rate: rate}, noise)).VDE(); voiced > 3 {
		t.Errorf("%.1f %% of white noise is voiced", voiced)
	} else {
		t.Logf("%.1f %% of white noise is voiced", voiced)
	}
}

func BenchmarkDemo(b *testing.B) {
	samples, rate, _ := synth.Demo()
	for b.Loop() {
		corpus.Track(b, New, pitch.Config{Rate: rate}, samples)
	}
}
