//go:build unix

package tui

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"sync"
	"testing"
	"time"

	"lab7720/hw"
	"lab7720/hw/emu7720/firmware"
	"lab7720/hw/emu7720/rom"
	"lab7720/hw/serial"
	"lab7720/hw/serial/device"
	"lab7720/internal/audio"
	"lab7720/internal/audio/synth"
	"lab7720/internal/bench"
	"lab7720/internal/bench/input"
	"lab7720/internal/bench/loader"
	"lab7720/internal/bench/serve"
	"lab7720/internal/bench/signal"
	"lab7720/internal/dsp/frontend"
	"lab7720/internal/sys/port"
	"lab7720/internal/testkit/testenv"
)

// targetKind is one way to fill the bench. Its device, if any, plays on a
// pseudo-terminal that is made for each run.
type targetKind struct {
	name    string
	options bench.Options
	device  fakeDevice
}

// fakeDevice plays until the line is closed.
type fakeDevice func(ctx context.Context, line io.ReadWriter)

// plug starts a device, and returns its port's name.
func plug(dir string, play fakeDevice) (name string, unplug func(), err error) {
	name = filepath.Join(dir, "port")
	line, err := port.OpenPseudo(name)
	if err != nil {
		return "", nil, err
	}
	ctx, cancel := context.WithCancel(context.Background())
	var playing sync.WaitGroup
	playing.Go(func() { play(ctx, line) })
	return name, func() { cancel(); line.Close(); playing.Wait() }, nil
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// linkDevice is the board behind the link protocol. It streams a file, if given one.
func linkDevice(stream string) fakeDevice {
	program := must(loader.Files{}.Load())
	return func(ctx context.Context, line io.ReadWriter) {
		options := device.Options{Name: "test board"}
		if stream != "" {
			options.Audio = func() (hw.Source, error) {
				source, err := input.Open(input.Options{Path: stream})
				if err == nil {
					context.AfterFunc(ctx, func() { source.Close() })
				}
				return source, err
			}
		}
		serve.Offer(&options, program)
		_ = device.Serve(ctx, line, must(serve.NewBoard(program)), options)
	}
}

// talker sends a piece every few milliseconds, and ignores what it is sent.
func talker(piece func(n int) []byte) fakeDevice {
	return func(ctx context.Context, line io.ReadWriter) {
		go io.Copy(io.Discard, line)
		for n := 0; ctx.Err() == nil; n++ {
			_, _ = line.Write(piece(n))
			time.Sleep(3 * time.Millisecond)
		}
	}
}

// runHeadless runs a bench to its end, for the files that it writes.
func runHeadless(t *testing.T, kind targetKind, commands ...string) {
	t.Helper()
	if kind.device != nil {
		name, unplug, err := plug(t.TempDir(), kind.device)
		if err != nil {
			t.Fatal(err)
		}
		defer unplug()
		kind.options.Port.Name, kind.options.Port.Persist = name, true
	}
	b, ctx := must(bench.Open(kind.options)), testenv.Context(t)
	var err error
	for _, line := range commands {
		err = errors.Join(err, b.Debugging().Execute(ctx, line))
	}
	if err := errors.Join(err, b.RunWriting(ctx, func(*bench.Row) error { return nil }), b.Close()); err != nil {
		t.Fatal(kind.name, err)
	}
}

// targetKinds makes the files of every kind of target in a folder.
func targetKinds(t *testing.T, dir string) []targetKind {
	write := func(name string, content []byte) string {
		path := filepath.Join(dir, name)
		if err := os.WriteFile(path, content, 0o644); err != nil {
			t.Fatal(err)
		}
		return path
	}
	samples, rate, _ := synth.Demo()
	samples = samples[:rate*4/5]
	speech, codes := filepath.Join(dir, "speech.wav"), frontend.New(rate).Push(samples)
	wav := must(audio.CreateWAV(speech, rate, 1))
	if err := errors.Join(wav.Write(samples), wav.Commit()); err != nil {
		t.Fatal(err)
	}
	image := write("sift.rom", must(rom.Encode(must(loader.Files{}.Load()).DSP, rom.Image)))
	counter := write("counter.asm", []byte("loop: OP INC ACCA\n OP MOV @SOM,A\n JMP loop\n"))
	fir, expected := loader.Files{DSP: "fir"}, []signal.File{{Signal: "so", Path: filepath.Join(dir, "so.wav")}}
	runHeadless(t, targetKind{options: bench.Options{Audio: speech, Firmware: fir, Signals: expected}})

	kinds := []targetKind{
		{name: "pitch board", options: bench.Options{Audio: speech}},
		{name: "area firmware", options: bench.Options{Audio: speech, Firmware: loader.Files{DSP: write("area.asm", []byte(firmware.Area()))}}},
		{name: "ROM image", options: bench.Options{Audio: speech, Firmware: loader.Files{DSP: image}}},
		{name: "stuck firmware", options: bench.Options{Audio: speech, Firmware: loader.Files{DSP: write("stuck.asm", []byte("stuck: JMP stuck\n"))}}},
		{name: "bare chip", options: bench.Options{Audio: speech, Firmware: fir}},
		{name: "bare chip with no audio", options: bench.Options{Frames: 20, Firmware: loader.Files{DSP: counter, Board: "bare"}}},
		{name: "baseline", options: bench.Options{Audio: speech, Baseline: loader.Files{DSP: "area"}}},
		{name: "expect", options: bench.Options{Audio: speech, Firmware: fir, Expect: expected}},
	}
	onPort := func(name string, protocol serial.Protocol, audio string, play fakeDevice) {
		kind := targetKind{name, bench.Options{Audio: audio}, play}
		kind.options.Port.Protocol = protocol
		kinds = append(kinds, kind)
	}
	onPort("link loop", serial.Link, speech, linkDevice(""))
	onPort("link stream", serial.Link, "", linkDevice(speech))
	pitches := talker(func(n int) []byte { return fmt.Appendf(nil, "ms=%d pitch=%d level=%d\r\n", 10*n, n%50/10*60, n%7) })
	onPort("text device", serial.Text, "", pitches)
	onPort("text device with audio", serial.Text, speech, pitches)
	onPort("text device with no pitch", serial.Text, "", talker(func(n int) []byte { return fmt.Appendf(nil, "x=%d y=%d \x1b[2Jok\n", n%9-4, -n) }))
	onPort("ulaw port", serial.MuLaw, "", talker(func(n int) []byte { return codes[n%40*hw.FrameSamples:][:hw.FrameSamples] }))

	replay := func(name, log string) {
		kinds = append(kinds, targetKind{name: "replay of " + name, options: bench.Options{Audio: log}})
	}
	for _, kind := range kinds {
		kind.options.Record, kind.options.Frames = filepath.Join(dir, kind.name+".lab"), 20
		switch kind.name {
		case "area firmware", "stuck firmware", "bare chip with no audio", "link stream", "ulaw port":
			continue // their logs are of the same kinds as the others'
		case "pitch board": // longer than a replay keeps loaded
			kind.options.Audio, kind.options.Frames = "", 0
		}
		runHeadless(t, kind)
		replay(kind.name, kind.options.Record)
	}
	edited := filepath.Join(dir, "edited.lab")
	runHeadless(t, targetKind{options: bench.Options{Audio: speech, Record: edited, Keep: bench.DebugKeep}},
		"goto frame 20", "note here", "goto frame 10", "goto mark residual 5", "set a = 1")
	replay("an edited run", edited)
	whole := must(os.ReadFile(edited))
	replay("a log cut short", write("cut.lab", whole[:len(whole)-100]))
	return kinds
}
