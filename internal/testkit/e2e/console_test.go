//go:build unix

package e2e

import (
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"syscall"
	"testing"

	"lab7720/hw/emu7720/firmware"
	"lab7720/internal/testkit/testenv"
)

const (
	flatOut = "+++++"
	keyUp   = "\x1b[A"
	keyHome = "\x1b[H"
)

func TestConsoleRunsTheDemoAt80x24(t *testing.T) {
	t.Parallel()
	term := openConsole(t, 80, 24)
	term.waitFor(`lab7720 +emulator +demo`, `Pitch, Hz`, `Cycles 2\d,\d+ of 64,000`, `prefilter .*29,454`, `ROM \d+/512`, `\? help +q quit`)
	term.send(flatOut)
	term.waitFor(`ended`, `✓ in time`, `✓ all 563 match`)
	term.send(keyHome + strings.Repeat("j", 40))
	term.waitFor(`frame 40 `, `40 +0.640 .* V +65 +65 +123.1 .*✓`, `peak at lag 16`, `[⠁-⣿]`)
	term.send("?")
	term.waitFor(`Help: Live`, `pause or resume`)
	term.send("?w")
	term.waitFor(`Frame: waveform`)
	term.quit()
}

func TestConsolePausesStepsAndRestarts(t *testing.T) {
	t.Parallel()
	term := openConsole(t, 100, 30)
	term.send("-----")
	term.waitFor(`▸ 1/32x +frame \d`)
	term.send(" ")
	frame, _ := strconv.Atoi(term.waitFor(`paused +frame (\d+)`)[1])
	term.send("nnn")
	term.waitFor(`paused +frame ` + strconv.Itoa(frame+3) + ` `)
	term.send(keyUp)
	term.waitFor(`paused +frame ` + strconv.Itoa(frame+2) + ` `)
	term.send("R")
	term.waitFor(`▸ 1/32x +frame [01] `)
	term.quit()
}

func TestConsoleOpensAnotherFileAndSurvivesABadOne(t *testing.T) {
	t.Parallel()
	recording := testenv.Data(t, "pitch", "speech", "sb002.wav")
	term := openConsole(t, 160, 48)
	term.waitFor(`demo`)
	term.send("o/no/such.wav\r")
	term.waitFor(`demo`, `/no/such.wav.*no such file`)
	term.send("o" + strings.TrimSuffix(recording, "av") + "\t\r")
	term.waitFor(`sb002.wav`)
	term.send(flatOut)
	term.waitFor(`sb002.wav.*ended`, `✓ all \d+ match`, `7720 memory`)
	term.quit()
}

func TestConsoleSurvivesResizing(t *testing.T) {
	t.Parallel()
	term := openConsole(t, 80, 24)
	term.waitFor(`Frames`)
	term.resize(30, 8)
	term.waitFor(`needs 60x16`)
	term.resize(200, 60)
	term.waitFor(`╰─{198}╯`)
	term.quit()
}

func TestConsoleShowsFirmwareThatNeverAnswers(t *testing.T) {
	t.Parallel()
	term := openConsole(t, 80, 24, "--firmware", editedFile(t, firmware.DSP(), "STAGE   window", "JMP $"))
	term.waitFor(`× \d+ overran from frame 0`, `overrun`)
	term.quit()
}

// Bubble Tea's query for the background colour waits five seconds for an answer.
func TestNoCommandQueriesTheTerminal(t *testing.T) {
	t.Parallel()
	version := openConsole(t, 80, 24, "--version")
	version.wait()
	console := openConsole(t, 80, 24)
	console.waitFor(`Frames`)
	console.quit()
	for _, output := range []string{version.output(), console.output()} {
		if strings.Contains(output, "\x1b]11;?") || strings.Contains(output, "\x1b[6n") {
			t.Errorf("queried the terminal: %.80q", output)
		}
	}
}

func TestColourFollowsNoColor(t *testing.T) {
	t.Parallel()
	colour := regexp.MustCompile(`\x1b\[(\d+;)*[349]\d[;m]`)
	for setting, want := range map[string]bool{"NO_COLOR=": true, "NO_COLOR=1": false} {
		cmd := exec.Command(binary)
		cmd.Env = []string{setting}
		term := startTerminal(t, 80, 24, cmd)
		term.waitFor(`✓ in time`)
		term.quit()
		if colour.MatchString(term.output()) != want {
			t.Errorf("with %s, colour should be %v", setting, want)
		}
	}
}

func TestASignalRestoresTheTerminal(t *testing.T) {
	t.Parallel()
	term := openConsole(t, 80, 24)
	term.waitFor(`Frames`)
	_ = term.cmd.Process.Signal(syscall.SIGTERM)
	term.wait()
	term.checkRestored()
}

func TestConsoleTakesAudioFromAPipeThatStalls(t *testing.T) {
	t.Parallel()
	pipeline := `exec "$0" --raw-format ulaw - < <(head -c 8000 /dev/zero; exec sleep 20 2>&-)`
	term := startTerminal(t, 80, 24, exec.Command("bash", "-c", pipeline, binary))
	term.waitFor(`standard input`, `frame 5\d`)
	term.quit()
}

func TestKoreanNamesLineUp(t *testing.T) {
	t.Parallel()
	path := filepath.Join(t.TempDir(), "산에는 꽃\x1b[2J.ul")
	shell(t, "", `head -c 4000 /dev/zero > '`+path+`'`).ok(t)
	term := openConsole(t, 80, 24, path)
	term.waitFor(`산에는 꽃�\[2J.ul +■ ended`, `╭ Frame`)
	term.quit()
}
