//go:build unix

package e2e

import (
	"encoding/json"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"lab7720/algos/model"
	"lab7720/internal/audio/synth"
	"lab7720/internal/testkit/corpus"
	"lab7720/internal/testkit/testenv"
)

type modelMeasures struct {
	Method      string
	ResidualSNR *float64 `json:"residual_snr_db"`
	SpeechSNR   *float64 `json:"speech_snr_db"`
	LR, CD      *float64
	Parameters  *float64 `json:"params_per_frame"`
	Delay       *float64 `json:"delay_ms"`
	FileSNR     *float64 `json:"file_snr_db"`
	Paper       map[string]float64
}

func modelJSON[T any](t *testing.T, text string) (value T) {
	t.Helper()
	if err := json.Unmarshal([]byte(text), &value); err != nil {
		t.Fatalf("%v in %q", err, text)
	}
	return value
}

func modelInput(t *testing.T, rate int, samples []float32) string {
	t.Helper()
	return wavFile(t, "in.wav", rate, 1, samples)
}

// modelVowel rises from 190 Hz, and ends inside a frame.
func modelVowel(rate int) []float32 {
	return synth.Voice(rate, 0.5071, func(t float64) float64 { return 190 + 80*t }, synth.A)
}

func TestModelResynthesisesAtAnyRate(t *testing.T) {
	t.Parallel()
	for _, rate := range []int{6000, 8000, 11025, 44100} {
		in, out := modelVowel(rate), filepath.Join(t.TempDir(), "out.wav")
		got := modelJSON[modelMeasures](t, lab(t, "model", "--json", modelInput(t, rate, in), out).ok(t))
		if got.Method != "damped" || *got.Delay != 0 || *got.ResidualSNR < 15 || *got.SpeechSNR < 15 ||
			*got.LR > 1.1 || *got.CD > 1 || math.Abs(*got.Parameters-50) > 2 {
			t.Errorf("at %d Hz: %s", rate, lab(t, "model", modelInput(t, rate, in)).stdout)
		}
		made, madeRate := corpus.Read(t, out)
		if madeRate != rate || len(made) != len(in) {
			t.Fatalf("%d samples at %d Hz became %d at %d Hz", len(in), rate, len(made), madeRate)
		}
		var power, noise float32
		for n, sample := range in {
			power, noise = power+sample*sample, noise+(sample-made[n])*(sample-made[n])
		}
		if noise > power/10 {
			t.Errorf("at %d Hz the output's error has %.2f of the input's energy", rate, noise/power)
		}
	}
}

func TestModelPrintsEveryMethodBesideThePaper(t *testing.T) {
	t.Parallel()
	in := modelInput(t, 8000, modelVowel(8000))
	lab(t, "model", "--method", "ALL", in).expect(t, 0, "linear-quadratic", "| 28.1 3.70 1.31 3.01", "does not reproduce")
	all := modelJSON[[]modelMeasures](t, lab(t, "model", "--method", "all", "--json", in).ok(t))
	alone := modelJSON[modelMeasures](t, lab(t, "model", "--method", "linear-cubic", "--json", in).ok(t))
	if len(all) != 12 || *all[6].SpeechSNR != *alone.SpeechSNR || *all[6].Delay != 10 || all[6].Paper["snr_db"] != 16.125 || all[8].Paper != nil {
		t.Errorf("%+v", all)
	}
}

func TestModelExportIsEnoughToMakeTheOutput(t *testing.T) {
	t.Parallel()
	in := modelInput(t, 8000, modelVowel(8000))
	for _, method := range []string{"joint", "linear-cubic", "joint-speech", "per-harmonic", "esprit"} {
		out := filepath.Join(t.TempDir(), "out.wav")
		lines := strings.Split(strings.TrimSpace(lab(t, "model", "--method", method, "--params", "-", in, out).ok(t)), "\n")
		synthesizer, err := model.NewSynthesizer(modelJSON[struct{ Method model.Method }](t, lines[0]).Method)
		if err != nil {
			t.Fatal(err)
		}
		var made []float32
		for _, line := range lines[1:] {
			made = append(made, synthesizer.Push(modelJSON[model.Frame](t, line))...)
		}
		made = append(made, synthesizer.Flush()...)
		if readFile(t, modelInput(t, 8000, made[:len(modelVowel(8000))])) != readFile(t, out) {
			t.Errorf("%s: the exported parameters make another WAV", method)
		}
	}
}

// fileSNR is the segmental SNR of one 8 kHz file against another, over the frames
// within 20 dB of the loudest.
func fileSNR(t *testing.T, inPath, outPath string) float64 {
	in, _ := corpus.Read(t, inPath)
	out, _ := corpus.Read(t, outPath)
	powers, noises := make([]float64, len(in)/160), make([]float64, len(in)/160)
	for n := range 160 * len(powers) {
		powers[n/160] += float64(in[n] * in[n])
		noises[n/160] += float64((in[n] - out[n]) * (in[n] - out[n]))
	}
	var sum, count float64
	for i, power := range powers {
		if power >= slices.Max(powers)/100 {
			sum, count = sum+10*math.Log10(power/noises[i]), count+1
		}
	}
	return sum / count
}

func TestModelESPRITFileIsCloseToTheInputFile(t *testing.T) {
	t.Parallel()
	inputs, _ := filepath.Glob(filepath.Join(testenv.Data(t, "tsm"), "*.wav"))
	var mean float64
	for _, in := range inputs {
		out := filepath.Join(t.TempDir(), "out.wav")
		told := modelJSON[modelMeasures](t, lab(t, "model", "--method", "esprit", "--json", in, out).ok(t))
		measured := fileSNR(t, in, out)
		if math.Abs(measured-*told.FileSNR) > 0.1 || *told.Parameters > 100 {
			t.Errorf("%s: the files give %.2f dB; it reports %.2f dB with %g parameters", in, measured, *told.FileSNR, *told.Parameters)
		}
		mean += measured / float64(len(inputs))
	}
	if !(mean >= 27) {
		t.Errorf("the mean SNR is %.2f dB", mean)
	}
}

func TestModelOptionsReachTheMethods(t *testing.T) {
	t.Parallel()
	in := modelInput(t, 8000, modelVowel(8000))
	if few := modelJSON[modelMeasures](t, lab(t, "model", "--method", "esprit", "--sinusoids", "6", "--json", in).ok(t)); *few.Parameters != 24 {
		t.Errorf("6 sinusoids have %g parameters", *few.Parameters)
	}
	ours := modelJSON[modelMeasures](t, lab(t, "model", "--json", in).ok(t))
	published := modelJSON[[]modelMeasures](t, lab(t, "model", "--method", "all", "--as-published", "--json", in).ok(t))
	if len(published) != 8 || *published[7].ResidualSNR >= *ours.ResidualSNR {
		t.Errorf("%d methods; damped gives %g dB as published, and %g dB as ours", len(published), *published[7].ResidualSNR, *ours.ResidualSNR)
	}
	lab(t, "model", "--as-published", "--params", "-", in).expect(t, 0, `"version":2`, `"as_published":true`, "damped, as published")
}

func TestModelWithNothingToMeasure(t *testing.T) {
	t.Parallel()
	for _, samples := range [][]float32{make([]float32, 4000), {0.5}, modelVowel(8000)[:159]} {
		in, out := modelInput(t, 8000, samples), filepath.Join(t.TempDir(), "out.wav")
		run := lab(t, "model", "--json", in, out)
		run.expect(t, 0, "no frame of 20 ms is voiced", `"residual_snr_db": null`)
		if made, _ := corpus.Read(t, out); len(made) != len(samples) || *modelJSON[modelMeasures](t, run.stdout).Delay != 0 {
			t.Errorf("%d samples became %d", len(samples), len(made))
		}
		lab(t, "model", "--method", "all", in).expect(t, 0, "the 0 voiced frames")
	}
}

func TestModelRefusalsLeaveNothingBehind(t *testing.T) {
	t.Parallel()
	in := modelInput(t, 8000, modelVowel(8000))
	dir, before := filepath.Dir(in), readFile(t, in)
	for arguments, complaint := range map[string]string{
		"--method cubic in.wav":                   "linear-cubic",
		"--sinusoids 9 in.wav out.wav":            "needs --method esprit",
		"--method esprit --sinusoids 0 in.wav":    "give 1 to 39",
		"--method esprit --sinusoids 40 in.wav":   "give 1 to 39",
		"--method joint --as-published in.wav":    "no published form",
		"--method all in.wav out.wav":             "choose one method",
		"--params $PWD/out.wav in.wav out.wav":    "two outputs",
		"--params in.wav in.wav out.wav":          "in.wav",
		"--params no/such/folder in.wav out.wav":  "no/such/folder",
		"--params frames.jsonl in.wav in.wav":     "in.wav",
		"--params frames.jsonl gone.wav made.wav": "gone.wav",
	} {
		shell(t, dir, "lab7720 model "+arguments).expect(t, 2, complaint)
	}
	if files, _ := os.ReadDir(dir); len(files) != 1 || readFile(t, in) != before {
		t.Errorf("the folder now holds %v", files)
	}
}

func TestModelView(t *testing.T) {
	t.Parallel()
	term := openConsole(t, 80, 24, modelInput(t, 8000, append(make([]float32, 5*8000), modelVowel(8000)...)))
	term.waitFor(`frame \d+`)
	term.send("6")
	term.waitFor(`target [⠀-⣿ ]*[⠁-⣿]`, `error`, `• \d+ harmonics`, `constant +\d+\.\d +1\.000 +1\.00 `, `damped +\d+\.\d +1\.0\d\d`)
	frame, _ := strconv.Atoi(term.waitFor(`Frame (\d+) of 276, .* voiced`)[1])
	term.send("jjkAbw")
	term.waitFor(`Frame `+strconv.Itoa(frame+1)+` of`, `esprit ─+ speech .* joint ─+ speech`, `• 25 sinusoids`)
	term.send(keyHome)
	term.waitFor(`Frame 1 of .* unvoiced`)
	term.resize(160, 48)
	term.send("G")
	term.waitFor(`Frame 276 of`, `c0 \d\.\d+  g0 \d`, `linear-quadratic +\d+\.\d`)
	term.resize(60, 16)
	term.waitFor(`Frame 276 of 276, at 00:05.500 ─{1,20}[ ┤]`)
	term.quit()
}
