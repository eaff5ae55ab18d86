//go:build unix

package e2e

import (
	"encoding/json"
	"fmt"
	"path/filepath"
	"strings"
	"testing"
)

const averageSource = `        CPU 7720
wait:   JNSIAK wait
        OP MOV @A,SIM
        OP MOV @TR,A ADD ACCA,RAM
        OP MOV @MEM,TR SHR1 ACCA
        MARK y
        OP MOV @SOM,A
        JMP wait
`

// averaging makes a folder with a program, 1000 samples at 11025 Hz, their exact
// means as numpy saves them, and those with one wrong. It returns the arguments that run it.
func averaging(t *testing.T) (dir, args string) {
	samples, before := make([]float32, 1000), 0
	var exact, wrong strings.Builder
	for i := range samples {
		x := i*i%4001 - 2000
		mean := float64(x+before) / 2
		samples[i], before = float32(x)/(1<<15), x
		fmt.Fprintf(&exact, "%.18e\n", mean)
		if i == 300 {
			mean += 7
		}
		fmt.Fprintf(&wrong, "%g,", mean)
	}
	wav := wavFile(t, "in.wav", 11025, 1, samples)
	dir = filepath.Dir(wav)
	shell(t, dir, fmt.Sprintf("cp '%s' '%s' .", writeFile(t, "exact.txt", exact.String()), writeFile(t, "wrong.txt", wrong.String()))).ok(t)
	return dir, fmt.Sprintf("--board bare --firmware %s %s", writeFile(t, "average.asm", averageSource), wav)
}

func TestASignalIsWrittenAndCheckedAndALogKeepsTheVerdict(t *testing.T) {
	t.Parallel()
	dir, args := averaging(t)
	run := func(script string) outcome { return shell(t, dir, strings.ReplaceAll(script, "ARGS", args)) }
	run("lab7720 run ARGS --signal so=out.wav --signal Y=y.csv | true; lab7720 compare ARGS --expect so=out.wav --expect y=y.csv").
		expect(t, 0, "so equals out.wav in all 1000 values", "y equals y.csv", "verdict: pass")
	run("lab7720 compare ARGS --expect so=exact.txt --tolerance 0.5").expect(t, 0, "largest error 0.5", "SNR 6")

	var report struct {
		Divergence struct{ Frame, Index, Line int } `json:"first_divergence"`
		Signals    []struct {
			Mismatches int
			Largest    float64 `json:"largest_error"`
		}
	}
	text := run("lab7720 compare ARGS --expect so=wrong.txt --tolerance 1 --record wrong.lab --json 2>/dev/null || true").ok(t)
	if err := json.Unmarshal([]byte(text), &report); err != nil || fmt.Sprint(report) != "{{2 44 7} [{1 7.5}]}" {
		t.Errorf("%v, %v", report, err)
	}
	run("head -999 exact.txt >short.txt; lab7720 compare ARGS --expect so=short.txt --tolerance 1").expect(t, 1, "short.txt holds 999", "verdict: fail")
	run("echo 0 >>exact.txt; lab7720 compare ARGS --expect so=exact.txt --tolerance 1 --record long.lab").expect(t, 1, "exact.txt holds 1001")

	run("rm *.txt; lab7720 compare wrong.lab").expect(t, 1, "so[44] is", "wrong.txt has", "average.asm:7", "largest error 7.5")
	run("lab7720 compare long.lab").expect(t, 1, "exact.txt holds 1001")
	run("lab7720 session info long.lab").expect(t, 0, "exact.txt holds 1001", "verdict: fail")
	run("lab7720 compare wrong.lab --expect so=out.wav").expect(t, 0, "verdict: pass")
	run("lab7720 session export long.lab --signal so=a.wav && cmp a.wav out.wav && lab7720 run long.lab --signal y=- | cmp - y.csv").ok(t)
}

func TestBadSignalsAndFilesAreNamed(t *testing.T) {
	t.Parallel()
	dir, args := averaging(t)
	slow := wavFile(t, "slow.wav", 8000, 1, make([]float32, 1000))
	for command, cause := range map[string]string{
		"run --signal so":                                  "SIGNAL=FILE",
		"run --signal x=x.wav":                             `"x"; the choices are y, so, dr`,
		"run --signal so=in.wav":                           "same file as the input",
		"run --signal so=a.csv --signal y=a.csv":           "named for two outputs",
		"run --signal so=a.mp3":                            ".wav or .csv",
		"compare --expect x=exact.txt":                     "the choices are y, so, dr",
		"compare --expect so=exact.txt":                    "--tolerance",
		"compare --expect so=absent.txt":                   "absent.txt: no such file",
		"compare --expect so=" + slow:                      "slow.wav is at 8000 Hz, but so runs at 11025 Hz",
		"compare --expect so=exact.txt --csv exact.txt":    "exact.txt",
		"compare --expect so=in.wav --expect SO=in.wav":    "names so twice",
		"compare --expect so=in.wav --tolerance -1":        "from 0 to",
		"compare --tolerance 1":                            "is for --expect",
		"compare --expect y=in.wav --reference sift-fixed": "is a reference for the pitch board",
	} {
		shell(t, dir, "lab7720 "+command+" "+args).expect(t, 2, cause)
	}
	lab(t, "compare", "--expect", "k1="+slow, "--reference", "sift-fixed").expect(t, 2, "leave --reference out")
}

func TestTheConsolePlotsASignalAndLeadsToItsFirstWrongValue(t *testing.T) {
	t.Parallel()
	dir, args := averaging(t)
	term := openConsole(t, 100, 30, append(strings.Fields(args), "--expect", "so="+filepath.Join(dir, "wrong.txt"), "--tolerance", "1")...)
	term.waitFor(`Spectrum: so`, `5512.5 Hz`, `1 differ from frame 2`, `frame 7 `)
	term.send("sy\r")
	term.waitFor(`Frame: y .* 104 values`, `Spectrum: y`)
	term.send("3\r")
	term.waitFor(`sample 300`, `average.asm:7`, `so\[44\] is`)
	term.quit()
}
