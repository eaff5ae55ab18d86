package emu7720_test

import (
	"context"
	"io"
	"slices"
	"strings"
	"testing"

	"lab7720/hw"
	"lab7720/hw/emu7720"
	"lab7720/hw/emu7720/asm"
	"lab7720/hw/emu7720/firmware"
	"lab7720/internal/audio/synth"
	"lab7720/internal/dsp/frontend"
)

type fataler interface {
	Helper()
	Fatal(args ...any)
	Fatalf(format string, args ...any)
}

// codes is both a source and, going round and round, a tape.
type codes []byte

func (c *codes) ReadFrame(context.Context) (hw.Frame, error) {
	if len(*c) == 0 {
		return hw.Frame{}, io.EOF
	}
	frame := hw.SilentFrame()
	*c = (*c)[copy(frame[:], *c):]
	return frame, nil
}

func (c *codes) Sample(index int64) byte { return (*c)[index%int64(len(*c))] }

func encode(samples []float32, rate int) codes {
	encoder := frontend.New(rate)
	return append(slices.Clone(encoder.Push(samples)), encoder.Flush()...)
}

func vowel(seconds float64) codes {
	return encode(synth.Voice(8000, seconds, func(float64) float64 { return 125 }, synth.A), 8000)
}

func builtIn(t fataler) emu7720.Firmware {
	t.Helper()
	f, err := emu7720.BuiltIn()
	if err != nil {
		t.Fatal(err)
	}
	return f
}

func withDSP(t testing.TB, source string) emu7720.Firmware {
	t.Helper()
	f := builtIn(t)
	f.DSP = assemble(t, asm.DSP, source)
	return f
}

func withHostEdit(t testing.TB, old, edited string) emu7720.Firmware {
	t.Helper()
	f := builtIn(t)
	f.Host = assemble(t, asm.Z80, edit(t, firmware.Host(), old, edited))
	return f
}

func assemble(t testing.TB, cpu asm.CPU, source string) *asm.Program {
	t.Helper()
	program, err := asm.Assemble(cpu, "test.asm", source)
	if err != nil {
		t.Fatal(err)
	}
	return program
}

func edit(t testing.TB, source, old, edited string) string {
	t.Helper()
	if strings.Count(source, old) != 1 {
		t.Fatalf("%q is not in the source exactly once", old)
	}
	return strings.Replace(source, old, edited, 1)
}

func run(t fataler, f emu7720.Firmware, input codes, options emu7720.Options) (results []hw.Result) {
	t.Helper()
	frames := (len(input) + hw.FrameSamples - 1) / hw.FrameSamples
	target, err := emu7720.NewTarget(f, &input, options)
	for err == nil {
		var batch hw.Batch
		batch, err = target.Next(context.Background())
		results = append(results, batch.Results...)
	}
	if err != io.EOF || len(results) != frames {
		t.Fatalf("%d results for %d frames, then %v", len(results), frames, err)
	}
	for i, result := range results {
		if result.Frame != int64(i) {
			t.Fatalf("result %d is of frame %d", i, result.Frame)
		}
	}
	return results
}
