//go:build unix

package release

import (
	"encoding/json"
	"io"
	"iter"
	"os"
	"os/exec"
	"path/filepath"
	"syscall"
	"testing"

	"lab7720/hw/serial/link"
	"lab7720/internal/sys/port"
	"lab7720/internal/testkit/testenv"
)

// link-host.bin and link-device.bin are the two sides of the released
// `run --port tty emulator.lab`, attached to the released `serve`.

type exchange struct{ request, answer *link.Packet }

func releasedExchanges(t *testing.T) (all []exchange) {
	answers := map[uint16]*link.Packet{}
	for _, answer := range decode([]byte(fixture(t, "link-device.bin"))) {
		if answer == nil {
			t.Fatal("an answer cannot be read")
		}
		answers[answer.Seq] = answer
	}
	for _, request := range decode([]byte(fixture(t, "link-host.bin"))) {
		if request == nil {
			t.Fatal("a request cannot be read")
		}
		if answers[request.Seq] != nil {
			all = append(all, exchange{request, answers[request.Seq]})
		}
	}
	if len(all) < 32 {
		t.Fatalf("only %d exchanges", len(all))
	}
	return all
}

func packetsFrom(line io.Reader) iter.Seq[*link.Packet] {
	return func(yield func(*link.Packet) bool) {
		var decoder link.Decoder
		for buffer := make([]byte, 4096); ; {
			n, err := line.Read(buffer)
			for _, packet := range decoder.Push(buffer[:n]) {
				if packet != nil && !yield(packet) {
					return
				}
			}
			if err != nil {
				return
			}
		}
	}
}

func TestTheHostRunsAReleasedDevice(t *testing.T) {
	exchanges, name := releasedExchanges(t), filepath.Join(t.TempDir(), "tty")
	device, err := port.OpenPseudo(name)
	if err != nil {
		t.Fatal(err)
	}
	defer device.Close()
	// The device gives the released answer to a released request, and refuses any other.
	answerTo := func(request *link.Packet) link.Packet {
		for _, e := range exchanges {
			sameFrame := e.request.Audio == nil || request.Audio != nil && *request.Audio == *e.request.Audio && request.Number == e.request.Number
			if request.Kind == e.request.Kind && sameFrame {
				return *e.answer
			}
		}
		if request.Kind == link.Ping || request.Kind == link.Run && request.Number >= 32 { // silence after the end
			return link.Packet{Kind: link.Done}
		}
		return link.Packet{Kind: link.Refusal, Reason: link.Unsupported}
	}
	go func() {
		for request := range packetsFrom(device) {
			answer := answerTo(request)
			answer.Session, answer.Seq, answer.Number = request.Session, request.Seq, request.Number
			_, _ = device.Write(answer.Append(nil))
		}
	}()
	report(t, "run --port", lostRows(fixture(t, "link.csv"), lab(t, "run", "--port", name, "--wait", "1h", "emulator.lab")))
}

func TestServeAnswersAReleasedHost(t *testing.T) {
	exchanges, name := releasedExchanges(t), filepath.Join(t.TempDir(), "board")
	server := exec.CommandContext(testenv.Context(t), *program, "serve", "--pty", name, "--firmware", "sift.asm", "--host-firmware", "host.asm")
	server.Dir, server.Stderr = fixtures, t.Output()
	if err := server.Start(); err != nil {
		t.Fatal(err)
	}
	defer func() {
		_ = server.Process.Kill()
		_ = server.Wait()
	}()
	var line *os.File
	var err error
	testenv.Eventually(t, func() bool {
		line, err = os.OpenFile(name, os.O_RDWR|syscall.O_NOCTTY, 0)
		return err == nil
	})
	if err != nil {
		t.Fatal(err)
	}
	defer line.Close()
	nextAnswer, stop := iter.Pull(packetsFrom(line))
	defer stop()
	for _, e := range exchanges {
		if _, err := line.Write(e.request.Append(nil)); err != nil {
			t.Fatal(err)
		}
		got, ok := nextAnswer()
		if !ok {
			t.Fatalf("no answer to %v", e.request)
		}
		if got.Kind == link.Info { // a device may gain abilities and a clock, and change its name and window
			got.Abilities &= e.answer.Abilities
			got.Text, got.Window, got.Clock = e.answer.Text, e.answer.Window, e.answer.Clock
		}
		released, _ := json.Marshal(e.answer)
		today, _ := json.Marshal(got)
		report(t, e.request.String(), lostValues(string(released), string(today)))
	}
}
