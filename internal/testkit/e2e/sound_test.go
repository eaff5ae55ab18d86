//go:build linux

package e2e

import (
	"math"
	"os/exec"
	"strings"
	"testing"
	"time"

	"lab7720/internal/audio/synth"
	"lab7720/internal/testkit/soundtest"
	"lab7720/internal/testkit/testenv"
)

func consoleWithServer(t *testing.T, server string, args ...string) *terminal {
	cmd := exec.Command(binary, args...)
	cmd.Env = []string{"PULSE_SERVER=" + server}
	return startTerminal(t, 80, 24, cmd)
}

func TestTheMicrophoneFeedsTheTuner(t *testing.T) {
	t.Parallel()
	server := soundtest.Start(t)
	term := consoleWithServer(t, server, "--mic")
	term.waitFor(`microphone +▸ live +frame \d`)
	term.send("4ta3\r")
	term.waitFor(`Cents from A3, 220.0 Hz`)
	soundtest.Play(t, server, synth.Voice(16000, 2, func(float64) float64 { return 220 }, synth.A), 16000)
	term.waitFor(`in tune ±25 +(9\d|100)\.\d %`, `A3 .*[⠁-⣿]{10}`)
	term.quit()
}

func TestAKeyPlaysTheInput(t *testing.T) {
	t.Parallel()
	server := soundtest.Start(t)
	square := strings.Repeat(strings.Repeat("\x20", 20)+strings.Repeat("\xa0", 20), 200*60)
	term := consoleWithServer(t, server, writeFile(t, "200hz.ul", square))
	term.waitFor(`frame \d`)
	term.send("p")
	term.waitFor(`♪`)
	toneHeard := func() bool { // a busy machine leaves gaps in some recordings
		var alike, energy float64
		heard := soundtest.Record(t, server, time.Second)
		for i, late := range heard[soundtest.Rate/200:] {
			alike, energy = alike+float64(late*heard[i]), energy+float64(late*late)
		}
		level, share := math.Sqrt(energy/float64(len(heard))), alike/energy
		t.Logf("heard a level of %.3f, %.2f of it at 200 Hz", level, share)
		return level >= 0.05 && share >= 0.7
	}
	if !testenv.Eventually(t, toneHeard) {
		t.Error("the input was not heard")
	}
	term.quit()
}

func TestWithNoSoundServerThePipeIsShown(t *testing.T) {
	t.Parallel()
	shell(t, "", "PULSE_SERVER='"+soundtest.Absent(t)+"' lab7720 run --mic").expect(t, 2, "| lab7720")
}
