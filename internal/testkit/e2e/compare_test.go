//go:build unix

package e2e

import (
	"encoding/json"
	"image/png"
	"path/filepath"
	"strings"
	"testing"

	"lab7720/hw/emu7720/firmware"
	"lab7720/internal/testkit/testenv"
)

type report struct {
	Mismatches      int
	DelayFrames     int `json:"delay_frames"`
	FirstDivergence struct {
		Frame, Index, Got, Want, Line int
		Stage                         string
	} `json:"first_divergence"`
	Methods []map[string]any
}

func parseReport(t *testing.T, text string) (r report) {
	t.Helper()
	if err := json.Unmarshal([]byte(text), &r); err != nil {
		t.Fatalf("%v in\n%s", err, text)
	}
	return r
}

func TestABugPlantedInEachStageIsTracedToIt(t *testing.T) {
	t.Parallel()
	for stage, bug := range map[string][2]string{
		"decimated": {"EQU 17079", "EQU 17000"},
		"crossings": {"JNSA0   square", "JSA0    square"},
		"energy":    {"@L,24660", "@L,24000"},
		"scaled":    {"OP      OR ACCB,N ", "OP      OR ACCB,M "},
		"k1":        {"OP      CMP ACCB  RET", "OP      INC ACCB  RET"},
		"k2":        {"OP      SUB ACCB,M\n", "OP      ADD ACCB,M\n"},
		"residual":  {"MOV @MEM,B  SUB ACCA,M", "MOV @MEM,B  ADD ACCA,M"},
		"windowed":  {"hamming+61", "hamming+60"},
		"acf":       {"MOV @DP,B  SHR1 ACCA", "MOV @DP,B"},
		"peak":      {"LDI     @B,LAST_LAG\n", "LDI     @B,15\n"},
		"period":    {"LDI     @L,4 ", "LDI     @L,2 "},
		"score":     {"LDI     @B,BIAS", "LDI     @B,BIAS+1"},
		"voicing":   {"answer_unvoiced:\n        LDI     @B,0", "answer_unvoiced:\n LDI @B,30"},
	} {
		buggy := editedFile(t, firmware.DSP(), bug[0], bug[1])
		got := lab(t, "compare", "--frames", "60", "--algos", "sift", "--json", "--firmware", buggy)
		got.expect(t, 1)
		d := parseReport(t, got.stdout).FirstDivergence
		if d.Stage != stage || d.Got == d.Want || d.Line < 2 || !strings.HasSuffix(strings.Split(readFile(t, buggy), "\n")[d.Line-2], "MARK    "+stage) {
			t.Errorf("%s: got %+v", stage, d)
		}
	}
	lazy := editedFile(t, firmware.Host(), "call    mend", "nop")
	lab(t, "compare", "--host-firmware", lazy, testenv.Data(t, "pitch", "speech", "rl002.wav")).expect(t, 1, "smoothed period is")
}

func TestOurScoresEqualTheScripts(t *testing.T) {
	t.Parallel()
	speech := testenv.Data(t, "pitch", "speech")
	pooled := parseReport(t, shell(t, speech, `lab7720 compare --json --algos sift-fixed,viterbi --truth . *.wav`).ok(t))
	for i, name := range []string{"sift-fixed", "sift-fixed", "viterbi"} { // the board equals the first
		dir := t.TempDir()
		shell(t, speech, "lab7720 pitch --algo "+name+" --out-dir '"+dir+"' *.wav").ok(t)
		for measure, want := range scriptScores(t, speech, dir) {
			if got := pooled.Methods[i][measure]; got != want {
				t.Errorf("%v: %s is %v, the script has %v", pooled.Methods[i]["name"], measure, got, want)
			}
		}
	}
}

func TestExportsServeAsTruth(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	shell(t, dir, `lab7720 compare --csv a.csv --pitchtier a.PitchTier --plot a.png`).expect(t, 0, "against truth")
	for _, truth := range []string{"a.csv", "a.PitchTier"} {
		board := parseReport(t, lab(t, "compare", "--json", "--truth", filepath.Join(dir, truth)).ok(t)).Methods[0]
		if board["ffe_pct"] != 0.0 || board["frames"] != 563.0 {
			t.Errorf("against its own %s the board scores %v", truth, board)
		}
	}
	if _, err := png.Decode(strings.NewReader(readFile(t, filepath.Join(dir, "a.png")))); err != nil {
		t.Error(err)
	}
	shell(t, dir, `lab7720 compare --truth a.csv --csv a.csv`).expect(t, 2, "a.csv")
}

func TestAConstantDelayIsFound(t *testing.T) {
	t.Parallel()
	lab(t, "compare", "--host-firmware", lateHost(t)).expect(t, 0, "constant delay of 2 frames (32 ms)")
	if r := parseReport(t, lab(t, "compare", "--json").ok(t)); r.DelayFrames != 0 {
		t.Errorf("the built-in firmware is %d frames late", r.DelayFrames)
	}
}

func TestComparingManyFilesGoesOnPastABadOne(t *testing.T) {
	t.Parallel()
	good := writeFile(t, "good.ul", strings.Repeat("\xff", 8000))
	lab(t, "compare", good, writeFile(t, "bad.wav", "words"), good).expect(t, 2, "bad.wav", "2 files: 126 frames")
}

func TestOneKeyOpensTheDebuggerAtTheDivergence(t *testing.T) {
	t.Parallel()
	term := openConsole(t, 80, 24, "--firmware", editedFile(t, firmware.DSP(), "4094, 4094", "4094, 2000"))
	term.waitFor(`differ from frame 2`)
	term.send("3")
	term.waitFor(`Scores against truth`, `viterbi`, `first differs in frame 2`)
	term.send("\r")
	term.waitFor(`windowed\[30\] is`, `MARK +windowed[^\n]*\n.*▸ +OP +MOV @MEM,B`, `DP 0020`)
	term.quit()
}
