package builtin_test

import (
	"bytes"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"lab7720/hw/emu7720/firmware"
	"lab7720/internal/audio"
	"lab7720/internal/bench"
	"lab7720/internal/bench/check"
	"lab7720/internal/bench/loader"
	"lab7720/internal/bench/profile/builtin"
	"lab7720/internal/testkit/testenv"
)

func verdict(t *testing.T, options bench.Options) check.Verdict {
	t.Helper()
	options.Check, options.Detail = true, true
	b, err := bench.Open(options)
	if err != nil {
		t.Fatal(err)
	}
	defer b.Close()
	if err := b.Run(t.Context(), func(*bench.Row) error { return nil }); err != nil {
		t.Fatal(err)
	}
	return b.Verdict()
}

// extremes is noise, square waves of every width and level, full scale and silence.
func extremes() (codes []byte) {
	random := rand.New(rand.NewPCG(77, 20))
	for range 150 {
		width, level, noise := 1+random.IntN(70), byte(random.IntN(128)), 1+random.IntN(2)*random.IntN(256)
		if random.IntN(2) == 0 {
			width = 1 + random.IntN(6)
		}
		for i := range 3 * 128 {
			codes = append(codes, (level|byte(i/width%2)<<7)^byte(random.IntN(noise)))
		}
	}
	return append(append(codes, make([]byte, 1000)...), bytes.Repeat([]byte{0xFF}, 1000)...)
}

func eachModel(t *testing.T, options func() bench.Options) {
	for _, program := range builtin.All() {
		if program.NewModel == nil {
			continue
		}
		o := options()
		o.Firmware.DSP = program.Name
		v := verdict(t, o)
		if v.Outcome != check.Pass || v.Reference != program.Reference || v.Checked != v.Frames || len(v.Marks.OnlyTarget)+len(v.Marks.OnlyReference) > 0 {
			t.Errorf("%s: %s against %s: %s %s %+v", program.Name, v.Outcome, v.Reference, v.Difference, v.FirstFault, v.Marks)
		}
		t.Logf("%s: the worst frame took %d cycles", program.Name, v.WorstCycles)
	}
}

func TestEachProgramEqualsItsModelOnExtremes(t *testing.T) {
	eachModel(t, func() bench.Options {
		return bench.Options{Audio: "-", AudioOptions: audio.Options{RawFormat: "ulaw", Stdin: bytes.NewReader(extremes())}}
	})
}

func TestEachProgramEqualsItsModelOnSpeech(t *testing.T) {
	for _, name := range []string{"rl002.wav", "sb002.wav", "rl040.wav", "sb040.wav"} {
		eachModel(t, func() bench.Options { return bench.Options{Audio: testenv.Data(t, "pitch", "speech", name)} })
	}
}

func TestASourceNamesItsReferenceAndAFileWinsOverABuiltIn(t *testing.T) {
	t.Chdir(t.TempDir())
	write := func(name, old, edited string) bench.Options {
		if err := os.WriteFile(filepath.Clean(name), []byte(strings.Replace(firmware.Area(), old, edited, 1)), 0o666); err != nil {
			t.Fatal(err)
		}
		return bench.Options{Firmware: loader.Files{DSP: name}, Frames: 60}
	}
	if v := verdict(t, write("sift", "32768/16\n", "32768/15\n")); v.Reference != "area-fixed" || !strings.HasPrefix(v.Difference, "polarity[0]") {
		t.Errorf("against %s: %q", v.Reference, v.Difference)
	}
	if _, err := bench.Open(write("mine.asm", "REFERENCE area-fixed", "REFERENCE area")); err == nil || !strings.Contains(err.Error(), "mine.asm: REFERENCE") {
		t.Errorf("got %v", err)
	}
}
