//go:build unix

package e2e

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"lab7720/hw/emu7720/firmware"
)

func biasedFirmware(t *testing.T) string {
	return editedFile(t, firmware.DSP(), "LDI     @B,BIAS", "LDI     @B,BIAS+1")
}

func lateHost(t *testing.T) string {
	return editedFile(t, firmware.Host(), "ld      a,b\n        out     (REPORT_PERIOD),a",
		"dec l\n dec l\n ld a,(hl)\n inc l\n inc l\n out (REPORT_PERIOD),a")
}

func silenceFile(t *testing.T) string {
	return writeFile(t, "silence.ul", strings.Repeat("\xff", 8000))
}

func TestOverrunsAndFaultsFailAComparisonButNotARun(t *testing.T) {
	t.Parallel()
	calling := writeFile(t, "calling.asm", strings.ReplaceAll(firmware.DSP(), "JMP     idle", "CALL    idle"))
	lab(t, "compare", "--frames", "30", "--firmware", calling).expect(t, 1, "stack overflow", "verdict: fail")
	lab(t, "compare", "--frames", "30", "--firmware", calling, "--reference", "none", "--json").expect(t, 1, `"verdict": "fail"`)
	lab(t, "run", "--frames", "30", "--firmware", calling).expect(t, 0, "stack overflow")
	lab(t, "compare", "--host-firmware", writeFile(t, "halt.asm", " di\n halt\n"), silenceFile(t)).expect(t, 1, "overrun in 63 of 63")
	shell(t, filepath.Dir(calling), `lab7720 run --frames 30 --record a.lab >/dev/null; lab7720 session verify --firmware calling.asm a.lab`).
		expect(t, 1, "the new run has firmware fault")
}

func TestADelayHidesNoWrongValue(t *testing.T) {
	t.Parallel()
	lab(t, "compare", "--algos", "area", "--firmware", biasedFirmware(t), "--host-firmware", lateHost(t)).expect(t, 1, "score[0] is", "verdict: fail")
}

func TestADamagedStreamNeverPasses(t *testing.T) {
	t.Parallel()
	noisy := []string{"--flat-out", "--corrupt", "0.0005", "--seed", "3"}
	labOnDevice(t, "compare", "--algos", "area", "--port", served(t, noisy...)).expect(t, 1, "verdict: incomplete", "follow a gap")
	wrong := editedFile(t, firmware.DSP(), "LDI     @L,4 ", "LDI     @L,2 ")
	labOnDevice(t, "compare", "--algos", "area", "--port", served(t, append(noisy, "--firmware", wrong)...)).expect(t, 1, "verdict: fail", "raw period is")
}

func TestEveryFrameIsCheckedAcrossResetsInTheLoop(t *testing.T) {
	t.Parallel()
	log := filepath.Join(t.TempDir(), "a.lab")
	labOnDevice(t, "compare", "--algos", "area", "--frames", "200", "--record", log, "--port", served(t, "--reset-every", "60")).
		expect(t, 0, "has been reset", "verdict: pass, with 200 of 200")
	lab(t, "session", "verify", log).expect(t, 0, "all 200 frames agree")
}

func TestALostReportHidesNoFailure(t *testing.T) {
	t.Parallel()
	biased := biasedFirmware(t)
	dir := filepath.Dir(biased)
	// The reader is gone before the first byte, whatever the size of the pipe.
	closed := `mkfifo p; exec 3<>p 4>p 3<&-; rm p; `
	shell(t, dir, closed+`lab7720 compare --frames 30 --firmware mine.asm --csv - >&4`).expect(t, 1, "verdict: fail")
	shell(t, dir, closed+`lab7720 compare --frames 30 --csv - >&4`).expect(t, 0, "verdict: pass")
	if _, err := os.Stat("/dev/full"); err != nil {
		t.Skip("needs /dev/full")
	}
	shell(t, dir, `lab7720 run --frames 9 --record a.lab`).ok(t)
	for _, command := range []string{"compare a.lab", "debug -e regs", "session info a.lab", "session verify a.lab"} {
		shell(t, dir, "lab7720 "+command+" >/dev/full").expect(t, 2, "no space left")
	}
}

func TestAMisspeltMarkIsNamed(t *testing.T) {
	t.Parallel()
	misspelt := strings.Replace(firmware.DSP(), "MARK    windowed", "MARK    windowd", 1)
	lab(t, "compare", "--frames", "30", "--firmware", writeFile(t, "a.asm", misspelt)).
		expect(t, 1, "windowed, which sift-fixed has", "windowd, which the firmware marks", "verdict: incomplete")
	lab(t, "compare", "--frames", "60", "--firmware", editedFile(t, misspelt, "hamming+61", "hamming+60")).expect(t, 1, "the fault may lie in windowed")
}

func TestTheExactCheckCanBeTurnedOff(t *testing.T) {
	t.Parallel()
	biased := biasedFirmware(t)
	shell(t, filepath.Dir(biased), `
		lab7720 compare --frames 30 --firmware mine.asm --reference None --record a.lab
		lab7720 compare a.lab
		lab7720 session verify a.lab
		lab7720 run --frames 30 --firmware mine.asm --record b.lab
		lab7720 compare --reference none b.lab`).expect(t, 0, "no reference was chosen", "verdict: pass, on the timing of 30")
	lab(t, "compare", "--reference", "sift").expect(t, 2, "sift-fixed", "none")
	term := openConsole(t, 80, 24, "--firmware", biased, "--reference", "none")
	term.waitFor(`in time.*no reference`)
	term.quit()
}

func TestOneWrongFileFailsMany(t *testing.T) {
	t.Parallel()
	quiet := silenceFile(t)
	lab(t, "compare", "--firmware", biasedFirmware(t), quiet, quiet).expect(t, 1, "silence.ul: first difference", "verdict: fail")
}

func TestOutputsAreCheckedBeforeTheWork(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	for flags, cause := range map[string]string{
		"--csv no/a.csv":            "does not exist",
		"--csv a --plot ./a":        "two outputs",
		"--record a --pitchtier a":  "two outputs",
		"--csv - --pitchtier -":     "two outputs",
		"--csv link --pitchtier to": "two outputs",
	} {
		shell(t, dir, "ln -sf to link; lab7720 compare --port missing "+flags).expect(t, 2, cause)
	}
	shell(t, dir, `test "$(ls -A)" = link`).ok(t)
}

func TestAnUnpluggedDeviceStillGetsItsReport(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	shell(t, dir, `
		lab7720 serve --pty board --stream & serving=$!
		until [ -e board ]; do sleep 0.05; done
		lab7720 compare --port board --wait 5s --record a.lab --csv a.csv & comparing=$!
		until lab7720 session export a.lab 2>/dev/null | grep ^20, >/dev/null || [ ${PIPESTATUS[1]} = 0 ]; do sleep 0.05; done
		kill $serving
		wait $comparing`).expect(t, 2, "verdict: incomplete", "ended early")
	if !strings.Contains(readFile(t, filepath.Join(dir, "a.csv")), "\n20,") {
		t.Error("the table lacks what had come")
	}
}
