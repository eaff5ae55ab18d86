package tui

import (
	"math"
	"testing"

	"lab7720/algos/model"
	"lab7720/internal/audio/synth"
	"lab7720/tui/internal/screen"
)

// modelViewOf opens the view on a frame of some audio, with its analysis done.
func modelViewOf(samples []float32, frame int) *modelView {
	v := &modelView{methods: [2]model.Method{model.Constant, model.Damped}, clip: modelClip{samples: samples}}
	for command := v.open(frame); command != nil; {
		command = command().(outcome)(nil)
	}
	return v
}

func modelVoice(seconds float64) []float32 {
	return synth.Voice(model.Rate, seconds, func(t float64) float64 { return 250 + 20*t }, synth.A)
}

func TestModelViewDrawsAtAnySize(t *testing.T) {
	var s screen.Screen
	for _, v := range []*modelView{modelViewOf(modelVoice(0.1), 3), modelViewOf(make([]float32, 1), 0), {}} {
		for width := minimumWidth; width <= 170; width += 11 {
			for height := minimumHeight - 3; height <= 50; height++ {
				v.speech = !v.speech
				v.draw(nil, s.Reset(width, height))
			}
		}
		if s.Render(screen.NewTheme(false)) == "" {
			t.Error("nothing was drawn")
		}
	}
}

func TestModelPagesAgreeWithTheWholeClip(t *testing.T) {
	clip := modelClip{samples: modelVoice(4.2)}
	m, _ := model.New(model.Damped, model.Rate)
	whole := append(m.Push(clip.samples), m.Flush()...)[modelPageFrames:]
	page := clip.analyse(model.Damped, modelPageFrames).results
	if len(page) != len(whole) {
		t.Fatalf("%d frames, want %d", len(page), len(whole))
	}
	for i := range page {
		if math.Abs(page[i].SpeechSNR-whole[i].SpeechSNR) > 0.01 {
			t.Errorf("frame %d: %.3f dB, want %.3f", i, page[i].SpeechSNR, whole[i].SpeechSNR)
		}
	}
}

func TestModelSpectrumReadsAHarmonicsLevel(t *testing.T) {
	tone := make([]float64, model.FrameSamples)
	for n := range tone {
		tone[n] = 0.1 * math.Cos(math.Pi/4*float64(n)+1)
	}
	if got := modelSpectrum(tone)[modelBins/4]; math.Abs(got+20) > 0.05 {
		t.Errorf("%.2f dB, want -20", got)
	}
}

func BenchmarkModelRedraw(b *testing.B) {
	var s screen.Screen
	v, theme := modelViewOf(modelVoice(4), 100), screen.NewTheme(true)
	for b.Loop() {
		v.draw(nil, s.Reset(160, 45))
		s.Render(theme)
	}
}
