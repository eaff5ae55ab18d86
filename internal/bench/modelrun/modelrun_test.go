package modelrun

import (
	"context"
	"errors"
	"io"
	"testing"

	"lab7720/algos/model"
	"lab7720/internal/audio"
	"lab7720/internal/audio/synth"
)

// clip is a source with only the methods that Run calls.
type clip struct {
	audio.Source
	rate    int
	samples []float32
}

func (c *clip) Rate() int     { return c.rate }
func (c *clip) Length() int64 { return -1 }

func (c *clip) Read(dst []float32) (int, error) {
	if len(c.samples) == 0 {
		return 0, io.EOF
	}
	n := copy(dst, c.samples)
	c.samples = c.samples[n:]
	return n, nil
}

func vowel(rate, length int) *clip {
	return &clip{rate: rate, samples: synth.Voice(rate, 1, func(float64) float64 { return 200 }, synth.A)[:length]}
}

var twoMethods = []model.Method{model.Constant, model.Damped}

func TestOutputsGetOneMethodAtTheInputsLength(t *testing.T) {
	for rate, length := range map[int]int{8000: 4801, 11025: 6617, 44100: 26461} { // just over 30 frames
		var frames, samples int
		reports, err := Run(t.Context(), vowel(rate, length), twoMethods, model.Options{}, Outputs{
			Frame:   func(*model.Result) error { frames++; return nil },
			Samples: func(block []float32) error { samples += len(block); return nil },
		})
		if err != nil || samples != length || frames != 31 || len(reports) != 2 {
			t.Fatalf("%d Hz: %d of %d samples, %d frames, %d reports, %v", rate, samples, length, frames, len(reports), err)
		}
		for i, r := range reports {
			if r.Method != twoMethods[i] || r.Frames != frames || r.Voiced < 25 || *r.SpeechSNR < 10 {
				t.Errorf("%d Hz: %+v", rate, r)
			}
		}
	}
}

func TestAFailedOutputOrACancellationEndsTheRun(t *testing.T) {
	full := errors.New("the disk is full")
	for name, outputs := range map[string]Outputs{
		"Frame":   {Frame: func(*model.Result) error { return full }},
		"Samples": {Samples: func([]float32) error { return full }},
	} {
		if _, err := Run(t.Context(), vowel(8000, 800), twoMethods, model.Options{}, outputs); err != full {
			t.Errorf("%s: got %v", name, err)
		}
	}
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	source := vowel(8000, 8000)
	_, err := Run(ctx, source, twoMethods, model.Options{}, Outputs{Progress: func(int64, int64) { cancel() }})
	if err != context.Canceled || len(source.samples) == 0 {
		t.Errorf("got %v, with %d samples unread", err, len(source.samples))
	}
}
