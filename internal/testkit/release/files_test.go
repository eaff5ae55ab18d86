package release

import (
	"encoding/json"
	"math"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"lab7720/algos/model"
)

func TestLogsOpenWhole(t *testing.T) {
	for _, name := range []string{"emulator", "link", "text"} {
		t.Run(name, func(t *testing.T) {
			log := name + ".lab"
			report(t, "the CSV", lostRows(fixture(t, name+".csv"), lab(t, "session", "export", log)))
			report(t, "the JSON", lostValues(fixture(t, name+".jsonl"), lab(t, "session", "export", "--format", "jsonl", log)))
			lab(t, "session", "diff", log, log)
		})
	}
	for _, log := range []string{"emulator.lab", "link.lab"} {
		if !slices.Equal(samples(lab(t, "session", "export", "--format", "wav", log)), samples(fixture(t, "emulator.wav"))) {
			t.Errorf("the audio of %s has changed", log)
		}
	}
	if info := lab(t, "session", "info", "emulator.lab", "link.lab", "text.lab"); !strings.Contains(info, "after the edit") {
		t.Errorf("a note is missing:\n%s", info)
	}
}

// In emulator.lab the debugger set B in frame 8, which made its raw period 0.
func TestLogsRunAgain(t *testing.T) {
	lab(t, "session", "verify", "emulator.lab", "link.lab")
	lab(t, "debug", "emulator.lab", "-e", "goto frame 25", "-e", "step 100", "-e", "goto frame 8", "-e", "assert raw_period == 0")
	// This runs today's firmware on the log's audio. The released firmware's cycles are checked below.
	withoutCycles := regexp.MustCompile(`(?m),\d+$`).ReplaceAllString(fixture(t, "run-log.csv"), "")
	report(t, "run LOG", lostRows(withoutCycles, lab(t, "run", "emulator.lab")))
	lab(t, "compare", "link.lab")
	labEnding(t, []int{1}, "compare", "emulator.lab")
}

func TestFirmwareRunsAndEqualsSiftFixed(t *testing.T) {
	for _, files := range [][2]string{{"sift.asm", "host.asm"}, {"sift.rom", "host.hex"}, {"sift.hex", "host.hex"}} {
		t.Run(files[0], func(t *testing.T) {
			firmware := []string{"--firmware", files[0], "--host-firmware", files[1]}
			report(t, "run", lostRows(fixture(t, "run-log.csv"), lab(t, append(firmware, "run", "emulator.lab")...)))
			verdict := lab(t, append(firmware, "compare", "--algos", "sift-fixed", "--json")...)
			report(t, "compare", lostValues(`{"frames":563,"checked":563,"mismatches":0,"overruns":0,"faults":0}`, verdict))
		})
	}
}

// Neither a source nor an image of the release names its reference or its
// board, and a wrong one must still be caught at its first wrong marked value.
func TestWrongFirmwareIsStillCaught(t *testing.T) {
	source := withWrongFirmware(t, []string{"wrong.asm"})[0]
	image := filepath.Join(t.TempDir(), "wrong.rom")
	lab(t, "asm", source, "-o", image)
	for _, firmware := range []string{source, image} {
		verdict := labEnding(t, []int{1}, "compare", "--algos", "sift-fixed", "--json", "--firmware", firmware, "clip.wav")
		report(t, firmware, lostValues(`{"first_divergence":{"stage":"score"}}`, verdict))
	}
}

// withWrongFirmware replaces the argument wrong.asm with a faulty copy of sift.asm.
func withWrongFirmware(t *testing.T, args []string) []string {
	t.Helper()
	i := slices.Index(args, "wrong.asm")
	if i < 0 {
		return args
	}
	args[i] = filepath.Join(t.TempDir(), args[i])
	if err := os.WriteFile(args[i], []byte(strings.Replace(fixture(t, "sift.asm"), "@B,BIAS", "@B,BIAS+1", 1)), 0o666); err != nil {
		t.Fatal(err)
	}
	return args
}

func TestSourcesAndImagesGiveTheSameWords(t *testing.T) {
	for _, c := range []struct{ cpu, from, want string }{
		{"7720", "sift.asm", "sift.hex"},
		{"7720", "sift.rom", "sift.hex"},
		{"z80", "host.asm", "host.hex"},
	} {
		output := filepath.Join(t.TempDir(), c.want)
		lab(t, "asm", "--cpu", c.cpu, c.from, "-o", output)
		if got, err := os.ReadFile(output); string(got) != fixture(t, c.want) {
			t.Errorf("%s no longer gives %s: %v", c.from, c.want, err)
		}
	}
}

func TestModelParametersGiveTheSameSpeech(t *testing.T) {
	params := lines(fixture(t, "params.jsonl"))
	var header struct{ Method model.Method }
	if err := json.Unmarshal([]byte(params[0]), &header); err != nil {
		t.Fatal(err)
	}
	synthesizer, err := model.NewSynthesizer(header.Method)
	if err != nil {
		t.Fatal(err)
	}
	var got []float32
	for _, line := range params[1:] {
		var frame model.Frame
		if err := json.Unmarshal([]byte(line), &frame); err != nil {
			t.Fatal(err)
		}
		got = append(got, synthesizer.Push(frame)...)
	}
	got = append(got, synthesizer.Flush()...)
	want := samples(fixture(t, "model.wav"))
	if len(got) < len(want) {
		t.Fatalf("%d samples, want %d", len(got), len(want))
	}
	for i := range want {
		if sample := float64(got[i]) * 32768; !(math.Abs(sample-float64(want[i])) <= 1) {
			t.Fatalf("sample %d is %.1f, want %d", i, sample, want[i])
		}
	}
}
