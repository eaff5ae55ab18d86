package modelclip

import (
	"math"
	"testing"

	"lab7720/algos/model"
	"lab7720/internal/audio/synth"
)

func voice(seconds float64) []float32 {
	return synth.Voice(model.Rate, seconds, func(t float64) float64 { return 250 + 20*t }, synth.A)
}

func TestPagesAgreeWithTheWholeClip(t *testing.T) {
	clip := Clip{samples: voice(4.2)}
	m, _ := model.New(model.Damped, model.Rate)
	whole := append(m.Push(clip.samples), m.Flush()...)[PageFrames:]
	page := clip.Analyse(model.Damped, PageFrames).Results
	if len(page) != len(whole) {
		t.Fatalf("%d frames, want %d", len(page), len(whole))
	}
	for i := range page {
		if math.Abs(page[i].SpeechSNR-whole[i].SpeechSNR) > 0.01 {
			t.Errorf("frame %d: %.3f dB, want %.3f", i, page[i].SpeechSNR, whole[i].SpeechSNR)
		}
	}
}

func TestNextVoicedLandsInTheMiddleOfARun(t *testing.T) {
	var fit Fit
	for _, mark := range "vvv..v..vvvvv." {
		fit.Results = append(fit.Results, model.Result{})
		fit.Results[len(fit.Results)-1].Voiced = mark == 'v'
	}
	for direction, want := range map[int]int{-1: 1, 1: 10} {
		if got := fit.NextVoiced(5, direction); got != want {
			t.Errorf("direction %d leads to frame %d, want %d", direction, got, want)
		}
	}
}

func TestAHarmonicOfTheSpeechPassesThroughTheLPCFilter(t *testing.T) {
	r := &Clip{samples: voice(0.2)}.Analyse(model.Damped, 0).Results[5]
	clear(r.LPC[:])
	r.LPC[0], r.Hz, r.Harmonics[1].Amplitude = 1, 1000, 0.1 // the inverse filter has a gain of 3 dB at 2 kHz
	for speech, want := range map[bool]float64{false: -20, true: -23.01} {
		if got := Components(r, speech)[1]; got.Share != 0.5 || math.Abs(got.Decibels-want) > 0.01 {
			t.Errorf("%.2f dB at %g, want %.2f at 0.5", got.Decibels, got.Share, want)
		}
	}
}
