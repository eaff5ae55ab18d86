//go:build unix

package e2e

import (
	"fmt"
	"testing"

	"lab7720/hw/emu7720/firmware"
	"lab7720/internal/testkit/testenv"
)

func TestABaselineIsScoredAsItWouldBeAlone(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	shell(t, dir, `mkdir set empty; cp '`+testenv.Data(t, "pitch", "speech")+`'/rl00[24].* set`).ok(t)
	compare := func(flags string) report {
		return parseReport(t, shell(t, dir, "lab7720 compare --json --algos area --truth set set "+flags).ok(t))
	}
	both, alone := compare("--firmware area --baseline sift"), compare("")
	if got, want := both.Methods[2], alone.Methods[0]; got["name"] != "baseline" || got["ffe_pct"] != want["ffe_pct"] || got["ffe_pct"] == both.Methods[0]["ffe_pct"] {
		t.Errorf("got %v, want %v", got, want)
	}
	shell(t, dir, "lab7720 compare --algos area --truth set set --baseline sift").expect(t, 0, "the same pitch in every frame")
	deaf := editedFile(t, firmware.DSP(), "LAST_LAG        EQU 30", "LAST_LAG        EQU 10")
	shell(t, dir, "lab7720 compare --algos area --truth set set --baseline '"+deaf+"'").expect(t, 0, "sift.asm is better", "gained most", "rl002.wav", "ROM 4")
	shell(t, dir, "lab7720 compare empty").expect(t, 2, "holds no audio files")
	shell(t, dir, "lab7720 compare --baseline shift").expect(t, 2, "--baseline", "sift, area")
}

func TestFirmwareGivenTwicePointsToTheBaseline(t *testing.T) {
	t.Parallel()
	lab(t, "run", "--frames", "1", "--firmware", "sift", "--firmware", "area").expect(t, 0, "only area runs", "--baseline sift")
}

func TestTheConsoleFindsWhereTheBaselineDiffers(t *testing.T) {
	t.Parallel()
	mine, theirs := tableColumn(lab(t, "run", "--frames", "60", "--firmware", "area").ok(t), 2), tableColumn(lab(t, "run", "--frames", "60").ok(t), 2)
	first := 0
	for mine[first] == theirs[first] {
		first++
	}
	term := openConsole(t, 80, 24, "--frames", "60", "--firmware", "area", "--baseline", "sift")
	term.send(flatOut)
	term.waitFor(`ended`, `baseline`)
	term.send("3" + keyHome + "d")
	term.waitFor(fmt.Sprintf(`frame %d `, first))
	term.quit()
}
