//go:build unix

package e2e

import (
	"encoding/json"
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"lab7720/internal/audio"
	"lab7720/internal/audio/synth"
	"lab7720/internal/bench/check/stretchscore"
	"lab7720/internal/testkit/corpus"
	"lab7720/internal/testkit/soundtest"
	"lab7720/internal/testkit/testenv"
)

func stretchedBy(t *testing.T, method string, alpha float64) func(in, out string) outcome {
	return func(in, out string) outcome {
		return lab(t, "stretch", "--alpha", fmt.Sprint(alpha), "--method", method, in, out)
	}
}

func TestStretchScoresTheFileThatItWrites(t *testing.T) {
	t.Parallel()
	in, out := wavFile(t, "in.wav", 16000, 1, modelVowel(16000)), filepath.Join(t.TempDir(), "out.wav")
	var told stretchscore.Score
	if err := json.Unmarshal([]byte(lab(t, "stretch", "--alpha", "0.7", "--json", in, out).ok(t)), &told); err != nil {
		t.Fatal(err)
	}
	want, err := stretchscore.NewOriginal(stretchscore.NewSignal(corpus.Read(t, in))).Score(stretchscore.NewSignal(corpus.Read(t, out)), 0.7)
	if err != nil || told.Penalty == 0 || math.Abs(told.Penalty-want.Penalty) > 0.02 {
		t.Errorf("it says %+v; the files score %+v, %v", told, want, err)
	}
	shell(t, filepath.Dir(in), "lab7720 stretch --alpha 0.7 --score in.wav - > piped.wav").expect(t, 0, "pitch kept", "drift")
	lab(t, "stretch", "--alpha", "2", "--score", wavFile(t, "silence.wav", 8000, 1, make([]float32, 4000)), out).
		expect(t, 2, "is written, but has no score: no voiced speech")
}

func TestStretchWarnsOfAVoiceTooLow(t *testing.T) {
	t.Parallel()
	in := wavFile(t, "bass.wav", 8000, 1, synth.Voice(8000, 1, func(float64) float64 { return 55 }, synth.A))
	out := filepath.Join(t.TempDir(), "out.wav")
	stretchedBy(t, "dual", 0.6)(in, out).expect(t, 0, "about 55 Hz", "--method adaptive suits it")
	if told := stretchedBy(t, "adaptive", 0.6)(in, out).stderr; told != "" {
		t.Errorf("adaptive says %q", told)
	}
}

// toneFile writes 200 Hz at half of full scale in every channel.
func toneFile(t *testing.T, rate, channels, frames int) string {
	t.Helper()
	samples := make([]float32, frames*channels)
	for i := range samples {
		samples[i] = float32(math.Sin(2*math.Pi*200*float64(i/channels)/float64(rate)) / 2)
	}
	return wavFile(t, "tone.wav", rate, channels, samples)
}

func TestStretchKeepsRateAndChannels(t *testing.T) {
	t.Parallel()
	in, out := toneFile(t, 44100, 2, 10001), filepath.Join(t.TempDir(), "out.wav")
	for _, method := range []string{"sola", "sola-b", "dual", "dual16", "Adaptive"} {
		stretchedBy(t, method, 1.3)(in, out).ok(t)
		got, err := audio.Open(out, audio.Options{})
		if err != nil {
			t.Fatal(err)
		}
		if got.Close(); got.Rate() != 44100 || got.Channels() != 2 || got.Length() != 13001 {
			t.Errorf("%s gives %d frames of %d channels at %d Hz", method, got.Length(), got.Channels(), got.Rate())
		}
	}
}

func TestStretchTakesPipesParametersAndG729(t *testing.T) {
	t.Parallel()
	dir := filepath.Dir(toneFile(t, 8000, 1, 8000))
	shell(t, dir, `
		lab7720 stretch --alpha 0.7 tone.wav default.wav
		cat tone.wav | lab7720 stretch --alpha 0.7 - - | lab7720 convert - piped.wav
		cmp default.wav piped.wav
		head -c 1000 tone.wav | tail -c 500 > any.g729
		lab7720 stretch --alpha 2 any.g729 dual.wav
		test $(wc -c < dual.wav) -eq $((44 + 50 * 80 * 2 * 2))
		lab7720 stretch --alpha 2 --window 300 --kmax 100 --ss 75 any.g729 same.wav
		cmp dual.wav same.wav
		for flag in --window=200 --kmax=60 --ss=100; do
			lab7720 stretch --alpha 2 $flag any.g729 other.wav
			if cmp -s dual.wav other.wav; then echo "$flag changes nothing"; exit 1; fi
		done`).ok(t)
}

func TestStretchRefusesBadUsageAndWritesNothing(t *testing.T) {
	t.Parallel()
	in := toneFile(t, 8000, 1, 800)
	before, dir := readFile(t, in), filepath.Dir(in)
	for args, want := range map[string]string{
		"tone.wav out.wav":                                     "needs --alpha, from 0.5",
		"--alpha 2.01 tone.wav out.wav":                        "from 0.5 (twice as fast) to 2",
		"--alpha NaN tone.wav out.wav":                         "from 0.5 (twice as fast) to 2",
		"--alpha 1,5 tone.wav out.wav":                         "from 0.5 (twice as fast) to 2",
		"--alpha 1 --method psola tone.wav out.wav":            "there are sola, sola-b, dual, dual16, adaptive",
		"--alpha 1 --ss 151 tone.wav out.wav":                  "from 10 to 150",
		"--alpha 1 --kmax 0 tone.wav out.wav":                  "--kmax cannot be 0",
		"--alpha 1 --method adaptive --ss 50 tone.wav out.wav": "no window, Kmax or Ss",
		"--alpha 1 tone.wav":                                   "takes two files",
		"--alpha 1 '' out.wav":                                 "name is empty",
		"--alpha 1 absent.wav out.wav":                         "absent.wav",
		"--alpha 2 tone.wav ./tone.wav":                        "input",
	} {
		shell(t, dir, "lab7720 stretch "+args).expect(t, 2, want)
	}
	if files, _ := os.ReadDir(dir); len(files) != 1 || readFile(t, in) != before {
		t.Errorf("the folder holds %v, or the input has changed", files)
	}
}

func openStretchView(t *testing.T, server, path string) *terminal {
	t.Helper()
	cmd := exec.Command(binary, path)
	cmd.Dir, cmd.Env = filepath.Dir(path), []string{"PULSE_SERVER=" + server}
	term := startTerminal(t, 100, 30, cmd)
	term.waitFor(`tone.wav`)
	term.send("5")
	term.waitFor(`dual at 1.50`, `▸ playing +silent`)
	return term
}

func TestStretchViewSavesWhatTheCommandWould(t *testing.T) {
	t.Parallel()
	in := toneFile(t, 16000, 1, 20*16000)
	term := openStretchView(t, soundtest.Absent(t), in)
	term.send("p")
	term.waitFor(`playing on in silence`, `no sound\s+server`)
	term.send(strings.Repeat("+", 25) + "-jj")
	term.waitFor(`20.00 s → 11.00 s`, `adaptive at 0.55`, `▲`, `in (200|199)\.\d +⠒ out (200|199)\.\d`)

	want, saved := filepath.Join(t.TempDir(), "want.wav"), filepath.Join(filepath.Dir(in), "tone-adaptive-0.55.wav")
	stretchedBy(t, "adaptive", 0.55)(in, want).ok(t)
	if err := os.WriteFile(saved, []byte("precious"), 0o666); err != nil {
		t.Fatal(err)
	}
	term.send("s\r")
	term.waitFor(`replace it\?`)
	term.send("\r")
	if term.waitFor(`Nothing was saved`); readFile(t, saved) != "precious" {
		t.Fatal("the file was replaced without a yes")
	}
	term.send("s\r")
	term.waitFor(`replace it\?`)
	term.send("y\r")
	if term.waitFor(`Saved tone-adaptive-0.55.wav`); readFile(t, saved) != readFile(t, want) {
		t.Error("the view and the command give different files")
	}
	const eraseLine = "\x15"
	term.send("s" + eraseLine + "tone.wav\r")
	term.waitFor(`cannot write tone.wav.*input`)
	if samples, _ := corpus.Read(t, in); len(samples) != 20*16000 {
		t.Error("the input has changed")
	}
	term.quit()
}

func TestStretchViewIsHeardAtTheSamePitch(t *testing.T) {
	server, kill := soundtest.StartKillable(t)
	term := openStretchView(t, server, toneFile(t, 8000, 1, 60*8000))
	term.send("p")
	term.waitFor(`sound on`)
	term.send("-----")
	term.waitFor(`dual at 1.75`)
	toneHeard := func() bool { // a busy machine leaves gaps in some recordings
		heard := soundtest.Record(t, server, time.Second)
		var periods []int
		for i, last := 1, 0; i < len(heard); i++ {
			if heard[i-1] < 0.25 && heard[i] >= 0.25 {
				periods, last = append(periods, i-last), i
			}
		}
		slices.Sort(periods)
		t.Logf("heard the periods %v", slices.Compact(slices.Clone(periods)))
		return len(periods) >= 20 && periods[len(periods)/2] == soundtest.Rate/200
	}
	if !testenv.Eventually(t, toneHeard) {
		t.Errorf("want periods of %d samples", soundtest.Rate/200)
	}
	kill()
	term.waitFor(`speaker: `, `▸ playing +silent`)
	term.quit()
}
