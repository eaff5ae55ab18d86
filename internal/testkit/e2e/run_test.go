//go:build unix

package e2e

import (
	"encoding/json"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"lab7720/hw/emu7720/firmware"
	"lab7720/internal/testkit/testenv"
)

func TestRunPrintsTheTable(t *testing.T) {
	t.Parallel()
	lines := strings.Split(lab(t, "run").ok(t), "\n")
	if len(lines) != 565 || lines[0] != "frame,time_s,f0_hz,voiced,period,raw_period,cycles" ||
		!strings.HasPrefix(lines[41], "40,0.640,123.08,1,65,65,28") {
		t.Errorf("%d lines, among them %q and %q", len(lines), lines[0], lines[41])
	}
	if got := lab(t, "run", "--frames", "41").ok(t); got != strings.Join(lines[:42], "\n")+"\n" {
		t.Errorf("--frames 41 printed\n%s", got)
	}
}

func TestROMImagesRunAsTheirSourceDoes(t *testing.T) {
	t.Parallel()
	dir := filepath.Dir(writeFile(t, "sift.asm", firmware.DSP()))
	host := writeFile(t, "host.asm", firmware.Host())
	shell(t, dir, `
		lab7720 run > built-in.csv
		lab7720 asm sift.asm -o sift.rom
		lab7720 asm --cpu z80 '`+host+`' -o host.hex
		lab7720 run --firmware sift.rom --host-firmware host.hex | cmp - built-in.csv
		lab7720 disasm sift.rom > again.asm
		lab7720 run --firmware again.asm | cmp - built-in.csv`).ok(t)
}

func TestThePitchComesFromTheFirmware(t *testing.T) {
	t.Parallel()
	always77 := editedFile(t, firmware.DSP(), "answer: LDI     @SR", "answer: LDI @B,77\n LDI @SR")
	lab(t, "run", "--firmware", always77).expect(t, 0, "\n40,0.640,103.90,1,77,77,")
}

func TestTroubleGoesToStandardError(t *testing.T) {
	t.Parallel()
	recursing := editedFile(t, firmware.DSP(), "STAGE   window", "CALL $")
	lab(t, "run", "--frames", "20", "--firmware", recursing).expect(t, 0, "overrun in 20 of 20 frames", "stack overflow at")
}

func TestBadUsageExits2WithTheCause(t *testing.T) {
	t.Parallel()
	for want, args := range map[string][]string{
		"lab7720 run` prints":    {},
		"did you mean run":       {"rnu"},
		"did you mean --frames":  {"run", "--frame", "3"},
		"missing.wav":            {"run", "missing.wav"},
		"one AUDIO at most":      {"run", "a.wav", "b.wav"},
		"bad.asm:2:":             {"run", "--firmware", writeFile(t, "bad.asm", " JMP 0\n LDI @Q,1\n")},
		"there are sift":         {"pitch", "--algo", "yin"},
		"must rise":              {"pitch", "--min-hz", "300", "--max-hz", "100"},
		"several files need":     {"pitch", "a.wav", "b.wav"},
		"would both be written ": {"pitch", "--out-dir", t.TempDir(), "a/x.wav", "b/x.flac"},
	} {
		lab(t, args...).expect(t, 2, want)
	}
}

func TestAClosedPipeEndsQuietly(t *testing.T) {
	t.Parallel()
	got := shell(t, "", `lab7720 run --raw-format ulaw - < /dev/zero | head -1`)
	if got.ok(t); got.stderr != "" {
		t.Errorf("said %q", got.stderr)
	}
}

func TestOneBadFileDoesNotStopTheRest(t *testing.T) {
	t.Parallel()
	dir, good := t.TempDir(), writeFile(t, "good.ul", strings.Repeat("\xff", 800))
	lab(t, "pitch", "--out-dir", dir, writeFile(t, "bad.wav", "words"), good).expect(t, 2, "bad.wav", "1 of 2 files failed")
	if entries, _ := os.ReadDir(dir); len(entries) != 1 || entries[0].Name() != "good.csv" {
		t.Errorf("wrote %v", entries)
	}
}

// scriptScores runs the corpus's own scoring script.
func scriptScores(t *testing.T, truthDir, tracksDir string) (scores map[string]float64) {
	t.Helper()
	script := testenv.Data(t, "..", "tools", "score_pitch.py")
	printed := finish(t, "", testenv.Program(t, "python3"), script, truthDir, tracksDir).ok(t)
	if err := json.Unmarshal([]byte(printed), &scores); err != nil {
		t.Fatal(err)
	}
	return scores
}

func TestBothSIFTsScoreWellByTheScript(t *testing.T) {
	t.Parallel()
	speech := testenv.Data(t, "pitch", "speech")
	for _, name := range []string{"sift", "sift-fixed"} {
		dir := t.TempDir()
		shell(t, speech, "lab7720 pitch --algo "+name+" --out-dir '"+dir+"' *.wav").ok(t)
		scores := scriptScores(t, speech, dir)
		if t.Log(name, scores); scores["frames"] == 0 || scores["ffe_pct"] > 7.5 {
			t.Errorf("%s scores too badly", name)
		}
	}
}
