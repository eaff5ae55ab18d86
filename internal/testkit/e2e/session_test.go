//go:build unix

package e2e

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"lab7720/hw/emu7720/firmware"
	"lab7720/sessions"
)

func TestALogHoldsTheWholeRun(t *testing.T) {
	t.Parallel()
	mine := editedFile(t, firmware.DSP(), "LOUDEST_FALL    EQU 6 ", "LOUDEST_FALL    EQU 6+0 ")
	shell(t, filepath.Dir(mine), `
		lab7720 run --firmware mine.asm --record a.lab > run.csv
		rm mine.asm
		lab7720 run | cmp - run.csv
		lab7720 session export a.lab | cmp - run.csv
		lab7720 run a.lab --record b.lab | cmp - run.csv
		lab7720 session diff a.lab b.lab
		lab7720 session verify a.lab
		lab7720 session info a.lab
		lab7720 compare a.lab
		lab7720 debug a.lab -e 'goto frame 500' -e 'reverse-step 2000000' -e 'goto frame 40' -e 'assert period == 65'
		lab7720 session export --format jsonl a.lab | sed -n 42p
		lab7720 session export a.lab -o heard.wav
		test $(wc -c < heard.wav) = $((44 + 563*256))`).
		expect(t, 0, "all 563 frames agree", "mine.asm and host.asm", "equals sift-fixed in all 563",
			`"frame":40,"time_s":0.64,"f0_hz":123.08,"voiced":true,"period":65`, `"7720":{"A":`, "(mine.asm:")
}

func TestChangesInTheDebuggerAreRecordedAndVerify(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	shell(t, dir, `
		lab7720 debug --record a.lab -e 'goto frame 400' -e 'goto frame 300' -e 'until answer' -e 'set b = 99' -e 'note planted' -e continue
		lab7720 session verify a.lab
		lab7720 session info a.lab
		lab7720 session export a.lab | grep ^300,
		lab7720 debug a.lab -e 'goto frame 300' -e 'assert raw_period == 99'
		lab7720 run --record b.lab > /dev/null`).
		expect(t, 0, "all 563 frames agree", "frame 300: set b = 99", "frame 300: planted", "300,4.800,195.12,1,41,99,")
	shell(t, dir, `lab7720 session diff a.lab b.lab`).expect(t, 1, "first difference in frame 300", "raw_period 99 against 41")
	shell(t, dir, `lab7720 compare a.lab`).expect(t, 1, "frame 300", "voicing[0] is 99")
	shell(t, dir, `lab7720 compare --rerun a.lab`).ok(t)
	late := editedFile(t, firmware.DSP(), "LAST_LAG        EQU 30", "LAST_LAG        EQU 20")
	shell(t, dir, `lab7720 session verify b.lab --firmware '`+late+`'`).expect(t, 1, "first difference in frame")
}

func TestDamageIsReportedAndTheRestIsRead(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	shell(t, dir, `
		lab7720 run --record a.lab > run.csv
		head -c 90000 a.lab > cut.lab
		cp a.lab hole.lab
		dd if=/dev/zero of=hole.lab bs=1 seek=60000 count=6000 conv=notrunc`).ok(t)
	whole := readFile(t, filepath.Join(dir, "run.csv"))
	cut := shell(t, dir, `lab7720 session export cut.lab`)
	if cut.expect(t, 1, "cut short at byte 90000"); !strings.HasPrefix(whole, cut.stdout) || len(cut.stdout) < len(whole)/3 {
		t.Errorf("exported\n%s", cut.stdout)
	}
	shell(t, dir, `lab7720 session export hole.lab`).expect(t, 1, "damaged from byte", "\n562,")
	shell(t, dir, `lab7720 session verify hole.lab`).expect(t, 1, "frames agree", "lack the audio")
	shell(t, dir, `lab7720 run --record a.lab`).expect(t, 2, "a.lab already exists")
	shell(t, dir, `lab7720 session export b.lab -o b.lab`).expect(t, 2, "b.lab")
	shell(t, dir, `lab7720 replay run.csv`).expect(t, 2, "not a session log")
}

func TestAFullDiskStopsTheRecordingNotTheRun(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	shell(t, dir, `ulimit -f 64; lab7720 run --record a.lab`).expect(t, 0, "the recording stopped", "\n562,")
	shell(t, dir, `lab7720 session export a.lab`).expect(t, 1, "cut short", "\n50,")
}

func TestALogSurvivesKill9(t *testing.T) {
	t.Parallel()
	path := filepath.Join(t.TempDir(), "killed.lab")
	cmd := exec.Command(binary, "run", "--record", path, "--raw-format", "ulaw", "-")
	stdin, _ := cmd.StdinPipe()
	if err := cmd.Start(); err != nil {
		t.Fatal(err)
	}
	_, _ = stdin.Write(make([]byte, 100*128))
	for deadline, end := time.Now().Add(patience), int64(0); end < 90 && time.Now().Before(deadline); time.Sleep(50 * time.Millisecond) {
		if log, err := sessions.Open(path); err == nil {
			_, end = log.Span()
			log.Close()
		}
	}
	_ = cmd.Process.Kill()
	_ = cmd.Wait()
	lab(t, "session", "verify", path).expect(t, 1, "cut short", "frames agree")
	lab(t, "session", "export", path).expect(t, 1, "\n89,")
}

func TestAnHourWouldTakeUnder50MB(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	shell(t, dir, `head -c 480000 /dev/urandom | lab7720 run --raw-format ulaw - --record minute.lab > /dev/null`).ok(t)
	if info, _ := os.Stat(filepath.Join(dir, "minute.lab")); 60*info.Size() > 50e6 {
		t.Errorf("a minute takes %d bytes", info.Size())
	}
}

func TestRecordingFromTheConsoleAndReplaying(t *testing.T) {
	t.Parallel()
	path := filepath.Join(t.TempDir(), "take.lab")
	term := openConsole(t, 80, 24)
	term.waitFor(`frame \d\d`)
	term.send("r\x15" + path + "\r")
	term.waitFor(`rec take.lab`)
	term.send(":goto frame 400\r:until answer\r:set b = 99\r")
	term.waitFor(`b = 0063h`)
	term.send("1mhere it is\r" + flatOut + " ")
	term.waitFor(`ended`)
	term.send("r")
	term.waitFor(`Closed`)
	term.quit()
	lab(t, "session", "verify", path).expect(t, 0, "all 563 frames agree")

	term = openConsole(t, 80, 24, "replay", path)
	term.waitFor(`replay +take.lab`, `× 1 differ from frame 400`)
	term.send(" ]")
	term.waitFor(`frame 400 `, `◆ here it is`, `prefilter`)
	term.send(keyHome + "}")
	term.waitFor(`frame 400 `)
	term.send(",2")
	term.waitFor(`frame 372 \+\d+`, `▸frame:`)
	term.send("S")
	term.waitFor(`idle`)
	term.quit()
}
