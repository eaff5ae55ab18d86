package stretchscore_test

import (
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"os/exec"
	"path/filepath"
	"slices"
	"testing"

	"lab7720/algos/stretch"
	"lab7720/internal/audio"
	"lab7720/internal/audio/synth"
	"lab7720/internal/bench/check/stretchscore"
	"lab7720/internal/testkit/corpus"
	"lab7720/internal/testkit/testenv"
)

func score(in, out []float32, rate int, alpha float64) (stretchscore.Score, error) {
	return stretchscore.NewOriginal(stretchscore.NewSignal(in, rate)).Score(stretchscore.NewSignal(out, rate), alpha)
}

func TestAgreesWithTheScript(t *testing.T) {
	script, python := testenv.Data(t, "..", "tools", "score_tsm.py"), testenv.Program(t, "/usr/bin/python3")
	if exec.Command(python, "-c", "import numpy").Run() != nil {
		testenv.Missing(t, "python3-numpy")
	}
	for _, c := range []struct {
		file      string
		method    stretch.Method
		alpha     float64
		clicks    int
		tolerance float64
	}{
		{"tsm/female2.wav", stretch.Dual, 0.5, 0, 0.011},
		{"tsm/male2.wav", stretch.Adaptive, 1.5, 4, 0.011},
		{"pitch/speech/rl002.wav", stretch.SOLA, 0.75, 0, 0.05}, // at 20 kHz, and the two resample differently
	} {
		inPath, outPath := testenv.Data(t, c.file), filepath.Join(t.TempDir(), "out.wav")
		in, rate := corpus.Read(t, inPath)
		stretcher, _ := stretch.New(stretch.Config{Rate: rate, Alpha: c.alpha, Method: c.method})
		out := append(slices.Clone(stretcher.Push(in)), stretcher.Flush()...)
		for i := range c.clicks {
			out[(i+1)*len(out)/(c.clicks+1)] += 0.4
		}
		file, err := audio.CreateWAV(outPath, rate, 1)
		if err != nil || file.Write(out[:len(out)-10*c.clicks]) != nil || file.Commit() != nil {
			t.Fatal("cannot write the output", err)
		}
		out, _ = corpus.Read(t, outPath)

		var want stretchscore.Score
		text, err := exec.Command(python, "-B", script, inPath, outPath, fmt.Sprint(c.alpha)).Output()
		if err != nil || json.Unmarshal(text, &want) != nil {
			t.Fatalf("the script says %s: %v", text, err)
		}
		got, err := score(in, out, rate, c.alpha)
		worst := slices.Max([]float64{
			math.Abs(got.Penalty - want.Penalty), math.Abs(got.MelDB - want.MelDB), math.Abs(got.LengthErrorMs - want.LengthErrorMs),
			math.Abs(got.DriftMs-want.DriftMs) / 10, 10 * math.Abs(got.PitchKept-want.PitchKept), 10 * math.Abs(got.PeriodicityLoss-want.PeriodicityLoss),
		})
		if err != nil || !(worst <= c.tolerance) || got.Clicks != want.Clicks {
			t.Errorf("%s: got %+v, %v; want %+v", c.file, got, err, want)
		}
	}
}

func TestEachFaultShowsInItsMeasure(t *testing.T) {
	in, rate, _ := synth.Demo()
	in = in[:2*rate]
	if same, err := score(in, in, rate, 1); err != nil || same != (stretchscore.Score{PitchKept: 1}) {
		t.Errorf("the input against itself scores %+v, %v", same, err)
	}
	if quiet, _ := score(in, corpus.Scaled(in, 0.5), rate, 1); quiet.MelDB < 3 || quiet.PitchKept != 1 {
		t.Errorf("half the level scores %+v", quiet)
	}
	if late, _ := score(in, slices.Concat(in[:rate], in[rate-rate/50:]), rate, 1); late.DriftMs < 5 || math.Abs(late.LengthErrorMs-20) > 0.1 {
		t.Errorf("a slip of 20 ms scores %+v", late)
	}
	var faster []float32
	for i := 0; i < len(in); i += 2 {
		faster = append(faster, in[i])
	}
	if octave, _ := score(in, faster, rate, 0.5); octave.PitchKept > 0.3 {
		t.Errorf("plain resampling scores %+v", octave)
	}
}

func TestRefusesWhatItCannotJudge(t *testing.T) {
	silence := make([]float32, 8000)
	if _, err := score(silence, silence, 8000, 1); !errors.Is(err, stretchscore.ErrNoVoice) {
		t.Errorf("silence: %v", err)
	}
	if _, err := score(nil, silence, 8000, 1); !errors.Is(err, stretchscore.ErrTooShort) {
		t.Errorf("no input: %v", err)
	}
	if err := stretchscore.NewRecorder(1000, 1).Write(make([]float32, 1000*stretchscore.MaxSeconds+1)); !errors.Is(err, stretchscore.ErrTooLong) {
		t.Errorf("too much input: %v", err)
	}
}
