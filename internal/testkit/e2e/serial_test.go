//go:build unix

package e2e

import (
	"fmt"
	"io"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
	"testing"

	"lab7720/internal/sys/port"
	"lab7720/internal/testkit/testenv"
)

// serveAt starts `serve` and returns a function that stops it.
func serveAt(t *testing.T, link string, args ...string) (stop func()) {
	t.Helper()
	cmd := exec.Command(binary, append([]string{"serve", "--pty", link}, args...)...)
	if err := cmd.Start(); err != nil {
		t.Fatal(err)
	}
	stop = func() {
		_ = cmd.Process.Signal(syscall.SIGTERM)
		_ = cmd.Wait()
	}
	t.Cleanup(stop)
	linked := func() bool {
		_, err := os.Stat(link)
		return err == nil
	}
	if !testenv.Eventually(t, linked) {
		t.Fatalf("serve has not made %s", link)
	}
	return stop
}

func served(t *testing.T, args ...string) (link string) {
	t.Helper()
	link = filepath.Join(t.TempDir(), "board")
	serveAt(t, link, args...)
	return link
}

// labOnDevice is lab with no limit on the device's silence but the test's own.
func labOnDevice(t *testing.T, args ...string) outcome {
	t.Helper()
	return lab(t, append(args, "--wait", patience.String())...)
}

// plug makes a port, and returns its name and the device's end.
func plug(t *testing.T) (string, io.ReadWriteCloser) {
	t.Helper()
	link := filepath.Join(t.TempDir(), "tty")
	return link, plugAt(t, link)
}

func plugAt(t *testing.T, link string) io.ReadWriteCloser {
	t.Helper()
	device, err := port.OpenPseudo(link)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { device.Close() })
	return device
}

// sending makes a port on which a device sends some bytes and no more.
func sending(t *testing.T, bytes string) string {
	t.Helper()
	link, device := plug(t)
	go io.WriteString(device, bytes)
	return link
}

func tableRows(table string) []string { return strings.Split(strings.TrimSpace(table), "\n")[1:] }

func tableColumn(table string, index int) (cells []string) {
	for _, row := range tableRows(table) {
		cells = append(cells, strings.Split(row, ",")[index])
	}
	return cells
}

func TestAServedBoardPrintsWhatTheDirectRunDoes(t *testing.T) {
	t.Parallel()
	direct := lab(t, "run").ok(t)
	for name, args := range map[string][]string{
		"loop":       nil,
		"stream":     {"--flat-out"},
		"noisy loop": {"--corrupt", "0.001", "--drop", "0.001"},
	} {
		link := served(t, args...)
		for range 2 { // each host gets a fresh board
			if got := labOnDevice(t, "run", "--port", link); got.ok(t) != direct || got.stderr != "" {
				t.Errorf("%s: the table differs; %s", name, got.stderr)
			}
		}
	}
	clip := toneFile(t, 16000, 2, 3000)
	if labOnDevice(t, "run", "--port", served(t, "--baud", "115200"), clip).ok(t) != lab(t, "run", clip).ok(t) {
		t.Error("a file's table differs on a paced line")
	}
}

func TestANoisyStreamHasGapsAndNoWrongRow(t *testing.T) {
	t.Parallel()
	direct := tableRows(lab(t, "run").ok(t))
	got := labOnDevice(t, "run", "--port", served(t, "--flat-out", "--corrupt", "0.001", "--drop", "0.001"))
	got.expect(t, 0, "gap: ")
	rows := tableRows(got.stdout)
	if len(rows) < len(direct)/3 || len(rows) == len(direct) {
		t.Errorf("%d of %d rows came", len(rows), len(direct))
	}
	for _, row := range rows {
		if !slices.Contains(direct, row) {
			t.Errorf("%s is wrong", row)
		}
	}
}

func TestAResetIsMarkedAndCostsTheLoopNoFrame(t *testing.T) {
	t.Parallel()
	link := served(t, "--reset-every", "100")
	got := labOnDevice(t, "run", "--port", link)
	got.expect(t, 0, "has been reset", "gap: ")
	if !slices.Equal(tableColumn(got.stdout, 0), tableColumn(lab(t, "run").ok(t), 0)) {
		t.Error("frames are missing or repeated")
	}
	labOnDevice(t, "compare", "--algos", "sift", "--port", link).expect(t, 0, "equals sift-fixed")
	labOnDevice(t, "run", "--port", served(t, "--flat-out", "--reset-every", "50"), "--frames", "120").expect(t, 0, "started afresh")
}

func TestCompareRecordAndDebugADevice(t *testing.T) {
	t.Parallel()
	link, log := served(t), filepath.Join(t.TempDir(), "device.lab")
	labOnDevice(t, "compare", "--port", link, "--record", log).expect(t, 0, "equals sift-fixed in all", "in time")
	direct := lab(t, "run").ok(t)
	if lab(t, "session", "export", log).ok(t) != direct || lab(t, "run", log).ok(t) != direct {
		t.Error("the log's table, or that of its audio, differs")
	}
	stepped := labOnDevice(t, "debug", "--port", link, "-e", "frame 20", "-e", "step 300", "-e", "step", "-e", "frame 5").ok(t)
	if lines := strings.Split(stepped, "\n"); !strings.Contains(stepped, "Z-80") || lines[1] == lines[4] {
		t.Errorf("a step changes no register:\n%s", stepped)
	}
}

func TestSketchesThatPrintText(t *testing.T) {
	t.Parallel()
	for name, sketch := range map[string]struct{ lines, field string }{
		"bare":    {"\xff\x1b[2Jets Jun  8 2016\r\nready\r\n123.4\r\n0\r\n200\r\n", ""},
		"pairs":   {"f0=123.4 voiced=1\nf0=99 voiced=0\nlow battery\nf0=200 voiced=1\n", ""},
		"plotter": {"pitch:123.4,energy:3\npitch:0,energy:0\npitch:200,energy:9\n", ""},
		"csv":     {"ms,Note,level\r1,123.4,3\r2,nan,0\r3,200,1\r", "note"},
		"json":    {`{"f0":123.4}` + "\n" + `{"f0":null}` + "\n" + `{"f0":200}` + "\n", ""},
	} {
		got := labOnDevice(t, "run", "--port", sending(t, sketch.lines), "--protocol", "text", "--field", sketch.field, "--frames", "3").ok(t)
		if want := []string{"0,0.000,123.40,1,65,65,0", "1,0.016,0.00,0,0,0,0", "2,0.032,200.00,1,40,40,0"}; !slices.Equal(tableRows(got), want) {
			t.Errorf("%s gives\n%s", name, got)
		}
	}
}

func TestATextDevicesDelayIsFound(t *testing.T) {
	t.Parallel()
	clip := filepath.Join(t.TempDir(), "demo.lab")
	pitches := tableColumn(lab(t, "run", "--record", clip).ok(t), 2)
	link := sending(t, "0\n0\n0\n"+strings.Join(pitches, "\n")+"\n")
	labOnDevice(t, "compare", "--port", link, "--protocol", "text", clip).expect(t, 0, "constant delay of 3 frames")
}

func TestADeviceWithNoAudioIsScoredOnlyAgainstATruth(t *testing.T) {
	t.Parallel()
	compare := func(args ...string) string {
		link := sending(t, "100\n100\n200\n0\n")
		report := labOnDevice(t, append([]string{"compare", "--algos", "viterbi", "--port", link, "--protocol", "text", "--frames", "4"}, args...)...)
		return strings.Join(strings.Fields(report.ok(t)), " ")
	}
	if report := compare(); !strings.Contains(report, "sends no audio") || !strings.Contains(report, "board - - - -") {
		t.Error(report)
	}
	report := compare("--truth", writeFile(t, "truth.csv", "0,100\n0.016,100\n0.032,100\n0.040,100\n"))
	if !strings.Contains(report, "board 50.00 0.00 50.00") || !strings.Contains(report, "viterbi - - - -") {
		t.Error(report)
	}
}

func TestAFloodLosesNoLine(t *testing.T) {
	t.Parallel()
	var flood strings.Builder
	var want []string
	for i := range 200000 {
		want = append(want, fmt.Sprintf("%d.00", 50+i%451))
		flood.WriteString(want[i] + "\n")
	}
	got := labOnDevice(t, "run", "--port", sending(t, flood.String()), "--protocol", "text", "--frames", "200000").ok(t)
	if !slices.Equal(tableColumn(got, 2), want) {
		t.Error("the table differs from the lines")
	}
	term := openConsole(t, 80, 24, "--port", sending(t, flood.String()), "--protocol", "text")
	term.waitFor(`frame \d`)
	term.send("7")
	term.waitFor(`frames +200,000`, `frame 199999`)
	term.quit()
}

func TestCodecBytesFeedTheEmulator(t *testing.T) {
	t.Parallel()
	codes := make([]byte, 128*104)
	for i := range codes {
		codes[i] = byte(0x90 + i%50*2)
	}
	log := filepath.Join(t.TempDir(), "codec.lab")
	got := labOnDevice(t, "run", "--port", sending(t, string(codes)), "--protocol", "ulaw", "--frames", "90", "--record", log).ok(t)
	if periods := tableColumn(got, 4); len(periods) != 90 || periods[80] != "50" {
		t.Errorf("the periods are %v", periods)
	}
	lab(t, "session", "verify", log).ok(t)
}

func TestEachKindOfTroubleHasItsMessage(t *testing.T) {
	t.Parallel()
	noise := make([]byte, 600)
	_, _ = rand.NewChaCha8([32]byte{}).Read(noise)
	echo, device := plug(t)
	go io.Copy(device, device)
	busy := sending(t, "")
	holder, err := port.Open(busy, port.Settings{})
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { holder.Close() })
	for want, args := range map[string][]string{
		"no such port":         {filepath.Join(t.TempDir(), "absent")},
		"not a serial port":    {writeFile(t, "plain", "")},
		"busy":                 {busy},
		"silence: no answer":   {sending(t, "")},
		"silence: no byte":     {sending(t, ""), "--protocol", "ulaw"},
		"baud rate is likely":  {sending(t, string(noise))},
		"make no sense":        {sending(t, string(noise)), "--protocol", "text"},
		"try --protocol text":  {sending(t, "120\n121\n")},
		"name the field":       {sending(t, "tone=120\n"), "--protocol", "text", "--wait", "1"},
		"echoes":               {echo},
		"brings its own audio": {served(t, "--stream"), toneFile(t, 8000, 1, 800)},
		"needs 8 data bits":    {busy, "--data-bits", "7"},
		"none, odd, even":      {busy, "--parity", "strange"},
	} {
		t.Run(want, func(t *testing.T) {
			t.Parallel()
			lab(t, append([]string{"run", "--port"}, args...)...).expect(t, 2, want)
		})
	}
}

func TestTheLinkViewFollowsAnUnplug(t *testing.T) {
	t.Parallel()
	link := filepath.Join(t.TempDir(), "board")
	stop := serveAt(t, link, "--stream", "--baud", "115200")
	term := openConsole(t, 80, 24, "--port", link, "--dtr", "off", "--parity", "even")
	term.waitFor(`▸ live`, `✓ all \d+ match`)
	term.send("7")
	term.waitFor(`● up +link, 115200 8E1`, `streams its own audio`, `← REPORT`, `round trip +\d+\.\d ms`)
	term.send("x")
	term.waitFor(`← [0-9A-F]{2} 84 `)
	stop()
	term.waitFor(`○ unplugged`)
	serveAt(t, link, "--stream")
	term.waitFor(`● up`, `gap: the device started afresh`, `reconnects +1`)
	term.quit()
}

func TestTheConsoleSurvivesAStuckOrRudeDevice(t *testing.T) {
	t.Parallel()
	term := openConsole(t, 80, 24, "--port", sending(t, "\x1b]0;owned\a\x1b[31mhello there, and a long life to you all\n\x00"))
	term.waitFor(`○ connecting`)
	term.send("7")
	term.waitFor(`hello there`)
	term.quit()
	if strings.Contains(term.output(), "\x1b]0;owned") {
		t.Error("the device's escape sequence reached the terminal")
	}
}

// cDevice builds a program around the C side of the link, and plugs it in.
func cDevice(t *testing.T, source string) string {
	t.Helper()
	program, library := filepath.Join(t.TempDir(), "device"), filepath.Join(testenv.Root(t), "hw", "serial", "c")
	finish(t, "", testenv.Program(t, "gcc"), "-std=c99", "-pedantic", "-Wall", "-Wextra", "-Wconversion", "-Werror", "-O1",
		"-I", library, "-o", program, filepath.Join("testdata", source), filepath.Join(library, "lab7720_link.c")).ok(t)
	link, device := plug(t)
	cmd := exec.CommandContext(t.Context(), program)
	cmd.Stdin, cmd.Stdout = device, device
	if err := cmd.Start(); err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() {
		device.Close()
		_ = cmd.Wait()
	})
	return link
}

func TestTheExampleSketchAnswersInTheLoop(t *testing.T) {
	t.Parallel()
	periods := tableColumn(labOnDevice(t, "run", "--port", cDevice(t, "arduino.c"), toneFile(t, 8000, 1, 12800)).ok(t), 4)
	if len(periods) != 100 || !slices.Equal(slices.Compact(periods[2:99]), []string{"40"}) {
		t.Errorf("200 Hz gives the periods %v", periods)
	}
}

func TestTheCSideStreamsAndSteps(t *testing.T) {
	t.Parallel()
	link := cDevice(t, "streamer.c")
	rows := tableRows(labOnDevice(t, "run", "--port", link, "--frames", "300").ok(t))
	if len(rows) != 300 || rows[0] != "0,0.000,199.50,1,40,0,0" || rows[299] != "299,4.784,89.89,1,89,0,0" {
		t.Errorf("%d rows, from %s to %s", len(rows), rows[0], rows[len(rows)-1])
	}
	labOnDevice(t, "debug", "--port", link, "-e", "step 7").expect(t, 0, "R0 BEEF  STEPS 0007")
}

func TestTheCSideCallsNoLibrary(t *testing.T) {
	t.Parallel()
	source := filepath.Join(testenv.Root(t), "hw", "serial", "c", "lab7720_link.c")
	finish(t, t.TempDir(), testenv.Program(t, "gcc"), "-std=c99", "-Os", "-ffreestanding", "-fno-stack-protector", "-nostdlib",
		"-shared", "-fPIC", "-Wl,--no-undefined", source).ok(t)
}
