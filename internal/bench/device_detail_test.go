//go:build unix

package bench

import (
	"path/filepath"
	"testing"

	"lab7720/hw"
	"lab7720/hw/serial"
	deviceside "lab7720/hw/serial/device"
	"lab7720/internal/bench/loader"
	"lab7720/internal/bench/serve"
	"lab7720/internal/bench/target"
	"lab7720/internal/sys/port"
	"lab7720/internal/testkit/testenv"
	"lab7720/sessions"
)

func TestTheBenchAndItsLogFollowADeviceThatAttachesLate(t *testing.T) {
	name, path := filepath.Join(t.TempDir(), "tty"), filepath.Join(t.TempDir(), "run.lab")
	line, err := port.OpenPseudo(name)
	if err != nil {
		t.Fatal(err)
	}
	defer line.Close()
	b, err := Open(Options{Port: target.PortOptions{Name: name, Options: serial.Options{Persist: true}}, Record: path, Frames: 10})
	if err != nil {
		t.Fatal(err)
	}
	firmware, _ := loader.Files{}.Load()
	board, err := serve.NewBoard(firmware)
	if err != nil {
		t.Fatal(err)
	}
	var options deviceside.Options
	serve.Offer(&options, firmware)
	options.Clock.Hz, options.Clock.Budget = 1000, 0
	go deviceside.Serve(t.Context(), line, board, options)
	if err := b.Run(testenv.Context(t), func(*Row) error { return nil }); err != nil {
		t.Fatal(err)
	}
	if v := b.Verdict(); v.Checked != 10 || v.Unmarked+v.Mismatches.Count > 0 || v.Overruns.Count != 10 || len(b.About().Profile.Plots) != 2 {
		t.Errorf("got %+v, with the plots %+v", v, b.About().Profile.Plots)
	}
	b.Close()
	log, err := sessions.Open(path)
	if err != nil {
		t.Fatal(err)
	}
	defer log.Close()
	if want := (hw.Timing{SampleRate: 8000, FrameSamples: 128, ClockHz: 1000, Budget: 16}); log.Header.Timing != want || log.Header.Target != name {
		t.Errorf("the log's header is %+v", log.Header)
	}
}
