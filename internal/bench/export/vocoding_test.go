package export

import (
	"math"
	"testing"

	"lab7720/algos/pitch"
	"lab7720/algos/viterbi"
	"lab7720/hw"
	"lab7720/internal/audio/synth"
	"lab7720/internal/bench"
	"lab7720/internal/bench/check/score"
	"lab7720/internal/dsp/frontend"
	"lab7720/internal/dsp/mulaw"
	"lab7720/internal/dsp/vec"
	"lab7720/internal/testkit/corpus"
)

func TestTheVocodedPitchIsTheTargetsAndNotTheSpeakers(t *testing.T) {
	const frames = 160
	codes := frontend.New(hw.SampleRate).Push(synth.Voice(hw.SampleRate, 3, func(float64) float64 { return 120 }, synth.A))
	var spoken []float32
	vocoding := NewVocoding(0, func(samples []float32) error { spoken = append(spoken, samples...); return nil })
	said := func(frame int) float64 { return [...]float64{120, 240, 0, 83.3}[frame/40] }
	for frame := range frames {
		row := bench.Row{Time: hw.FrameTime(int64(frame)), HasAudio: frame%7 != 3, Audio: hw.Frame(codes[frame*hw.FrameSamples:])}
		row.Hz = said(frame)
		if err := vocoding.Add(&row); err != nil {
			t.Fatal(err)
		}
	}
	if err := vocoding.Finish(); err != nil || len(spoken) != frames*hw.FrameSamples {
		t.Fatalf("%d samples, %v", len(spoken), err)
	}
	heard := corpus.Track(t, viterbi.New, pitch.Config{Rate: hw.SampleRate}, spoken)
	var truth []pitch.Frame
	for frame := range frames {
		truth = append(truth, pitch.Frame{Time: hw.FrameTime(int64(frame)), Hz: said(frame)})
	}
	if got := score.Tracks(truth, heard); got.FFE() > 8 || got.Cents() > 15 {
		t.Errorf("FFE %.1f %%, %.1f cents", got.FFE(), got.Cents())
	}
	original := mulaw.AppendSamples(nil, codes[:len(spoken)])
	if level := 10 * math.Log10(float64(vec.Dot(spoken, spoken)/vec.Dot(original, original))); math.Abs(level) > 4 {
		t.Errorf("the level has changed by %.1f dB", level)
	}
}

func TestNoAudioCannotBeVocoded(t *testing.T) {
	vocoding := NewVocoding(0, func([]float32) error { return nil })
	if err := vocoding.Add(new(bench.Row)); err != nil || vocoding.Finish() == nil {
		t.Errorf("got %v, and no error at the end", err)
	}
}
