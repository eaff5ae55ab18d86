// Package serve plays a device: the emulated board behind the link protocol,
// on a line that can be slow and faulty.
package serve

import (
	"slices"

	"lab7720/hw"
	"lab7720/hw/emu7720"
	"lab7720/hw/emu7720/asm"
	"lab7720/hw/serial/device"
	"lab7720/hw/serial/link"
)

// Board is the emulated board as a device.Stepper. It runs one frame behind its
// audio, so that it always has the samples to be stepped on.
type Board struct {
	firmware emu7720.Firmware
	board    *emu7720.Board
	tape     tape
	fed      int64
}

// tape holds the latest frames.
type tape [4]hw.Frame

func (t *tape) Sample(index int64) byte {
	return t[index/hw.FrameSamples%int64(len(t))][index%hw.FrameSamples]
}

// NewBoard powers a board on.
func NewBoard(firmware emu7720.Firmware) (*Board, error) {
	b := &Board{firmware: firmware}
	return b, b.Reset()
}

// Offer puts the board's clock, and its firmware's marks and stages, in a device's options.
func Offer(options *device.Options, firmware emu7720.Firmware) {
	timing := hw.BoardTiming()
	options.Clock = link.Clock{Hz: uint32(timing.ClockHz), Budget: uint32(timing.Budget)}
	options.Signals, options.Stages = names(firmware.DSP.Marks), names(firmware.DSP.Stages)
}

func names(markers []asm.Marker) (names []string) {
	for _, marker := range markers {
		if !slices.Contains(names, marker.Name) {
			names = append(names, marker.Name)
		}
	}
	return names
}

// Reset powers the board off and on.
func (b *Board) Reset() (err error) {
	b.fed = 0
	b.board, err = emu7720.NewBoard(b.firmware, &b.tape, emu7720.Options{Detail: true})
	return err
}

// Run takes a frame, and runs to where the work on the one before it begins.
func (b *Board) Run(codes *hw.Frame) []hw.Result {
	b.tape[b.fed%int64(len(b.tape))] = *codes
	b.board.RunUntil(emu7720.FrameStart(b.fed - 1))
	b.fed++
	return b.board.Results()
}

// Step runs one 7720 instruction, and whatever the Z-80 does before it.
func (b *Board) Step() bool {
	for before := b.board.DSPClock; b.board.DSPClock == before; b.board.Step() {
		if b.board.Now() >= emu7720.FrameStart(b.fed-1) {
			return false
		}
	}
	return true
}

// Registers returns the registers as they are now.
func (b *Board) Registers() []hw.Register { return b.board.Registers() }
