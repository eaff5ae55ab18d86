//go:build unix

package e2e

import (
	"bufio"
	"encoding/json"
	"fmt"
	"io"
	"path/filepath"
	"strings"
	"testing"

	"lab7720/internal/audio/synth"
)

// lateDemo is a perfect detector of the demo that stamps 50 lines a second, 300 ms late.
func lateDemo() string {
	var lines strings.Builder
	for i := range 475 {
		fmt.Fprintf(&lines, "\x1b[0;32mI (%d) yin: f0=%.1f level=%d\x1b[0m\r\n", 81000+20*i, synth.DemoPitch(max(0.02*float64(i)-0.3, 0)), i)
	}
	return lines.String()
}

func TestALateTextDeviceIsScoredByTimeAndReplayed(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	demo, log := filepath.Join(dir, "demo.lab"), filepath.Join(dir, "text.lab")
	lab(t, "run", "--record", demo).ok(t)
	type report struct {
		Frames  int
		Delay   float64 `json:"delay_ms"`
		Rule    string  `json:"time_rule"`
		Methods []struct {
			FFE float64 `json:"ffe_pct"`
		}
	}
	compare := func(args ...string) (r report) {
		if err := json.Unmarshal([]byte(lab(t, append([]string{"compare", "--json", "--algos", "viterbi"}, args...)...).ok(t)), &r); err != nil {
			t.Fatal(err)
		}
		return r
	}
	live := compare("--port", sending(t, lateDemo()), "--protocol", "text", "--wait", patience.String(), "--record", log, "--frames", "475", demo)
	for _, r := range []report{live, compare(log)} {
		if r.Frames != 475 || r.Delay < 285 || r.Delay > 315 || r.Methods[0].FFE > 8 || !strings.Contains(r.Rule, "ESP-IDF") {
			t.Errorf("got %+v", r)
		}
	}
	if r := compare(log, "--delay", "0"); r.Delay != 0 || r.Methods[0].FFE < 30 {
		t.Errorf("--delay 0 gives %+v", r)
	}
	lab(t, "session", "info", log).expect(t, 0, "475 (9.500 s)", "ESP-IDF")
	lab(t, "session", "export", log).expect(t, 0, "474,9.480,")
	lab(t, "session", "export", log, "--signal", "level=-").expect(t, 0, "474,0,474")
}

func TestDelayZeroAllowsForNone(t *testing.T) {
	t.Parallel()
	compare := func(delay string) outcome {
		return lab(t, "compare", "--algos", "viterbi", "--frames", "200", "--host-firmware", lateHost(t), "--delay", delay)
	}
	compare("0").expect(t, 1, "differs from sift-fixed")
	compare("32ms").expect(t, 0, "latency 32 ms as given")
}

func TestCompareEndsWellWithTheLines(t *testing.T) {
	t.Parallel()
	truth := writeFile(t, "truth.csv", "0,100\n0.016,100\n")
	labOnDevice(t, "compare", "--algos", "viterbi", "--port", sending(t, "100\n100\n"), "--protocol", "text", "--truth", truth).expect(t, 0, "2 frames")
}

func TestSendStartsALoggerWhoseFieldsAreSignals(t *testing.T) {
	t.Parallel()
	link, device := plug(t)
	go func() {
		if command, _ := bufio.NewReader(device).ReadString('\n'); command == "Go 1\r\n" {
			io.WriteString(device, "ok\ntemp=21.5 vbat=3.7\ntemp=22.5 vbat=3.6\n")
		}
	}()
	log := filepath.Join(t.TempDir(), "sent.lab")
	labOnDevice(t, "run", "--port", link, "--protocol", "text", "--send", "Go 1", "--line-end", "crlf", "--frames", "2", "--record", log,
		"--signal", "temp=-").expect(t, 0, "0,0,21.5", "1,0,22.5", "said: ok")
	lab(t, "session", "info", log).expect(t, 0, `"Go 1\r\n"`)
}

func TestTheConsoleIsASerialMonitor(t *testing.T) {
	t.Parallel()
	link, device := plug(t)
	go func() {
		for lines := bufio.NewScanner(device); lines.Scan(); {
			fmt.Fprintf(device, "got %s\n%s", lines.Text(), strings.Repeat("tone=220 temp=21.5\n", 5))
		}
	}()
	log := filepath.Join(t.TempDir(), "monitor.lab")
	term := openConsole(t, 80, 24)
	term.waitFor(`frame \d`)
	term.send("7Pa" + link + "\r")
	term.waitFor(`text, 115200 8N1`, `DTR on`)
	term.send("shello\r")
	term.waitFor(`got hello`, `fields: tone, temp`, `prints no pitch`)
	term.send("\x03dftone\r")
	term.waitFor(`DTR off`, `is now the field tone`)
	term.send("S41 42 0a\r\x034")
	term.waitFor(`220\.0 Hz`, `the device's pitch`)
	term.waitFor(`○ silent`) // after which no notice of the link's can hide the one below
	term.send("r\x15" + log + "\r")
	term.waitFor(`● rec`)
	term.send("o" + log + ".missing\r")
	term.waitFor(`\.missing`, `● rec`)
	term.quit()
	lab(t, "session", "info", log).expect(t, 0, `"hello\n"`, "DTR off", "got AB")
}

func TestATextDeviceIsCheckedAgainstAReferenceThatIsNamed(t *testing.T) {
	t.Parallel()
	clip := toneFile(t, 8000, 1, 6400)
	pitches := tableColumn(lab(t, "run", clip).ok(t), 2)
	compare := func(pitches []string, args ...string) outcome {
		link := sending(t, strings.Join(pitches, "\n")+"\n")
		return labOnDevice(t, append([]string{"compare", "--algos", "viterbi", "--port", link, "--protocol", "text", "--reference", "sift-fixed", clip}, args...)...)
	}
	log := filepath.Join(t.TempDir(), "text.lab")
	compare(pitches, "--record", log).expect(t, 0, "equals sift-fixed")
	lab(t, "session", "verify", log).ok(t)
	compare(pitches[:25]).expect(t, 1, "incomplete", "25 frames that got no result")
	pitches[30] = "99"
	compare(pitches).expect(t, 1, "first difference in frame 30")
}
