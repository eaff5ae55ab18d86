package emu7720_test

import (
	"testing"

	"lab7720/hw"
	"lab7720/hw/emu7720"
	"lab7720/hw/emu7720/asm"
	"lab7720/hw/emu7720/firmware"
)

// loop repeats one frame.
type loop struct{ pcm *hw.PCM }

func (l loop) PCM(int64) *hw.PCM { return l.pcm }
func (l loop) Sample(int64) byte { return 0 }

// BenchmarkBareFIR runs a thousand frames, with their detail.
func BenchmarkBareFIR(b *testing.B) {
	const frames = 1000
	f, tape := emu7720.OnBare(assemble(b, asm.DSP, firmware.FIR()), at8k), loop{new(noise(hw.FrameSamples)).PCM(0)}
	for b.Loop() {
		board, err := emu7720.NewBoard(f, tape, emu7720.Options{Detail: true})
		if err != nil {
			b.Fatal(err)
		}
		board.RunUntil(board.Pace().FrameStart(frames))
	}
}
