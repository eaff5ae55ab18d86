package upd7720_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"lab7720/hw/emu7720/asm"
	"lab7720/hw/emu7720/firmware"
	"lab7720/hw/emu7720/upd7720"
	"lab7720/internal/dsp/mulaw"
)

const frameCycles = 64000

// runner advances a chip by at most the given cycles, and says by how many.
type runner func(chip *upd7720.State, cycles int) int

// host stands in for the board: it serves the chip's requests at once.
type host struct {
	chip    upd7720.State
	rom     *upd7720.ROM
	program *upd7720.Program
	samples []byte
	next    int
}

func newHost(t testing.TB) *host {
	sift, err := asm.Assemble(asm.DSP, firmware.DSPName, firmware.DSP())
	if err != nil {
		t.Fatal(err)
	}
	h := &host{rom: &sift.DSP, program: upd7720.Compile(&sift.DSP, nil), samples: noisyGlide()}
	for ran := 0; ran < frameCycles; {
		ran += h.run(&h.chip, frameCycles)
	}
	return h
}

// noisyGlide returns mu-law codes that vary enough to keep the firmware's
// branches from repeating frame after frame.
func noisyGlide() []byte {
	codes, random, phase := make([]byte, 1<<16), rand.New(rand.NewPCG(77, 20)), 0.0
	for i := range codes {
		phase += 0.02 + 0.01*math.Sin(float64(i)/3000)
		x := 0.5*(math.Mod(phase, 1)-0.5) + 0.1*(random.Float64()-0.5)
		codes[i] = mulaw.Encode(int16(x * math.MaxInt16))
	}
	return codes
}

func (h *host) run(chip *upd7720.State, cycles int) int { return chip.Run(h.program, cycles) }

func (h *host) step(chip *upd7720.State, _ int) int {
	chip.Step(h.rom)
	return 1
}

// frame returns the cycles from the interrupt to the answer. None is a wait.
func (h *host) frame(t testing.TB, run runner, slice int) (cycles int) {
	h.chip.Interrupt()
	for cycles < frameCycles {
		cycles += run(&h.chip, slice)
		switch h.chip.Pins() {
		case upd7720.PinDRQ | upd7720.PinP0:
			h.chip.WriteData(h.samples[h.next%len(h.samples)])
			h.next++
		case upd7720.PinDRQ | upd7720.PinP1:
			h.chip.ReadData()
			return cycles
		}
	}
	t.Fatal("the firmware gave no answer")
	return 0
}

func TestRunEqualsStepOnFirmware(t *testing.T) {
	fast, slow := newHost(t), newHost(t)
	for frame := range 40 {
		got, want := fast.frame(t, fast.run, 1+frame*frame), slow.frame(t, slow.step, 1)
		if got != want || fast.chip != slow.chip {
			t.Fatalf("frame %d took %d cycles, want %d\n got %+v\nwant %+v", frame, got, want, fast.chip, slow.chip)
		}
	}
}

func BenchmarkRunFirmware(b *testing.B) {
	for _, slice := range benchmarkSlices {
		b.Run(fmt.Sprint("slice=", slice), func(b *testing.B) {
			h, cycles := newHost(b), 0
			for b.Loop() {
				cycles += h.frame(b, h.run, slice)
			}
			reportRate(b, cycles)
		})
	}
}
