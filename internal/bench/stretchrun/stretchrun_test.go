package stretchrun

import (
	"slices"
	"strings"
	"testing"

	"lab7720/algos/stretch"
	"lab7720/internal/audio/synth"
)

func vowel(rate int, hz float64) []float32 {
	return synth.Voice(rate, 1, func(float64) float64 { return hz }, synth.A)
}

func ran(t *testing.T, config stretch.Config, scored bool, input []float32) *Run {
	t.Helper()
	r, err := New(config, scored)
	if err != nil {
		t.Fatal(err)
	}
	for block := range slices.Chunk(input, 1234) {
		r.Push(block)
	}
	r.Flush()
	return r
}

func TestALowVoiceIsNamedWithSettingsThatKeepIt(t *testing.T) {
	for _, rate := range []int{8000, 11025, 44100} {
		for _, c := range []struct {
			hz     float64
			config stretch.Config
			want   string
		}{
			{55, stretch.Config{}, "about 55 Hz, and dual keeps a pitch only above 80 Hz; --method adaptive suits"},
			{70, stretch.Config{Method: stretch.SOLA}, "about 70 Hz"},
			{84, stretch.Config{Method: stretch.Dual16}, "only above 91 Hz"},
			{120, stretch.Config{Kmax: 40}, "only above 200 Hz"},
			{31, stretch.Config{Method: stretch.Adaptive}, "--method sola-b --kmax 290 --window 870 --ss 290"},
			{55, stretch.Config{Method: stretch.Adaptive}, ""},
			{55, stretch.Config{Kmax: 160}, ""},
			{85, stretch.Config{}, ""},
			{233, stretch.Config{}, ""},
			{610, stretch.Config{}, ""},
		} {
			c.config.Rate, c.config.Alpha = rate, 0.6
			if got := ran(t, c.config, false, vowel(rate, c.hz)).LowVoiceWarning(); !strings.Contains(got, c.want) || (got == "") != (c.want == "") {
				t.Errorf("%g Hz with %+v: got %q, want %q", c.hz, c.config, got, c.want)
			}
		}
	}
}

func TestALowVoiceIsFoundLateAndInOneChannel(t *testing.T) {
	input := make([]float32, 2*8*8000)
	for _, sample := range slices.Repeat(vowel(8000, 55), 4) {
		input = append(input, 0, sample)
	}
	if ran(t, stretch.Config{Rate: 8000, Channels: 2, Alpha: 1.5}, false, input).LowVoiceWarning() == "" {
		t.Error("there is no warning")
	}
	if got := ran(t, stretch.Config{Rate: 8000, Channels: 2, Alpha: 1}, false, input).LowVoiceWarning(); got != "" {
		t.Errorf("a plain copy gets the warning %q", got)
	}
}

func TestTheAdviceHolds(t *testing.T) {
	input := vowel(8000, 58) // the score sees no period below 56 Hz
	for _, alpha := range []float64{0.6, 1.5} {
		warned, _ := ran(t, stretch.Config{Rate: 8000, Alpha: alpha}, true, input).Score()
		advised, err := ran(t, stretch.Config{Rate: 8000, Alpha: alpha, Method: stretch.Adaptive}, true, input).Score()
		if err != nil || advised.PitchKept < 0.9 || advised.Penalty >= warned.Penalty {
			t.Errorf("alpha %g: dual scores %+v, and adaptive %+v, %v", alpha, warned, advised, err)
		}
	}
}
