//go:build unix

package e2e

import (
	"fmt"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

// recording starts a run on a pipe that stays open, and waits until its log has rows.
const recording = `
	mkfifo in; exec 3<>in
	$wrapper lab7720 run --raw-format ulaw --record a.lab - <in >/dev/null 3>&- & pid=$!
	head -c 12800 /dev/zero >&3
	until [[ $(lab7720 session export a.lab 2>/dev/null) == *$'\n'50,* ]]; do sleep 0.05; done
	`

func TestTwoHangUpsLeaveAWholeLog(t *testing.T) {
	t.Parallel()
	shell(t, t.TempDir(), recording+`
		while kill -HUP $pid 2>/dev/null; do :; done
		lab7720 session info a.lab`).expect(t, 0, "verdict: pass")
}

func TestNohupIgnoresAHangUp(t *testing.T) {
	t.Parallel()
	shell(t, t.TempDir(), "wrapper=nohup"+recording+`
		kill -HUP $pid
		head -c 12800 /dev/zero >&3; exec 3>&-
		wait $pid
		lab7720 session info a.lab`).expect(t, 0, "200 of 200 frames")
}

func TestAClosedPipeFinishesARecordingOrSaysThatItWasCut(t *testing.T) {
	t.Parallel()
	closed := `mkfifo p; exec 3<>p 4>p 3<&-; head -c 256000 /dev/zero > long.ul; `
	shell(t, t.TempDir(), closed+`lab7720 run --record a.lab long.ul >&4; lab7720 session info a.lab`).expect(t, 0, "2000 of 2000 frames")
	got := shell(t, t.TempDir(), closed+`lab7720 run --record a.lab --raw-format ulaw - </dev/zero >&4; lab7720 session info a.lab`)
	got.expect(t, 0, "a.lab was cut")
	if !strings.Contains(got.stdout, "the run ended early") {
		t.Errorf("the log does not say so:\n%s", got.stdout)
	}
}

func TestNoExportReplacesALog(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	shell(t, dir, `lab7720 run --frames 9 --record a.lab; cp a.lab b.lab`).ok(t)
	for _, command := range []string{"session export a.lab -o b.lab", "compare a.lab --csv b.lab", "debug -e 'trace b.lab 1'"} {
		shell(t, dir, "lab7720 "+command).expect(t, 2, "session log")
	}
	shell(t, dir, `cmp a.lab b.lab`).ok(t)
}

func TestALogWithAFlippedFirstBitOpensWithAWarning(t *testing.T) {
	t.Parallel()
	shell(t, t.TempDir(), `
		lab7720 run --frames 9 --record a.lab > run.csv
		printf M | dd of=a.lab conv=notrunc
		lab7720 session export a.lab | cmp - run.csv
		lab7720 compare a.lab`).expect(t, 0, "warning: a.lab: damaged in its first 16 bytes", "verdict: pass")
}

func TestTheConsoleSuspendsAndComesBack(t *testing.T) {
	t.Parallel()
	bash := exec.Command("bash", "--norc", "--noprofile", "-i")
	bash.Env = []string{"PS1=ready> ", "HISTFILE=/dev/null"}
	term := startTerminal(t, 80, 24, bash)
	pidFile := filepath.Join(t.TempDir(), "pid")
	term.send("sh -c 'echo $$ >" + pidFile + "; exec " + binary + "'\r")
	for round, suspend := range []func(){
		func() { term.send("\x1a") },
		func() { shell(t, "", "kill -TSTP $(cat "+pidFile+")").ok(t) },
	} {
		term.waitFor(`1 Live`)
		suspend()
		term.waitFor(fmt.Sprintf(`(?s)(Stopped.*){%d}ready>`, round+1))
		term.send(fmt.Sprintf("echo $((40+%d))\r", round))
		term.waitFor(fmt.Sprintf(`\n4%d *\n`, round))
		term.send("fg\r")
	}
	term.waitFor(`1 Live`)
	term.send("q")
	term.waitFor(`(?s)fg.*fg.*ready>`)
	if output := term.output(); strings.Count(output, "\x1b[?1002h") != 3 {
		t.Error("the mouse was not asked for each time")
	}
}
