// Package emu7720 emulates the pitch detector board of Lee and Lee (1985): a
// mu-law codec, a Z-80 with its DMA, and a NEC uPD7720. The board knows no
// pitch algorithm; its results are whatever the firmware computes. Firmware
// from [OnBare] gets the 7720 alone instead, between two serial converters.
//
// A [Board] is deterministic and can be stepped, run to a [Moment], and copied
// through its [State]. A [Target] streams audio through one.
package emu7720

import (
	"errors"

	"lab7720/hw"
	"lab7720/hw/emu7720/upd7720"
	"lab7720/hw/emu7720/z80"
)

// Tape is the audio at the codec's input. A board that is rewound asks for
// earlier samples again.
type Tape interface {
	Sample(index int64) byte
}

// Board is the machine. Its chips may be read and changed between steps. It is
// not safe for concurrent use.
type Board struct {
	Chips
	memory  z80.Memory
	monitor Monitor
	catches [openFrames]catch // beside the monitor's traces

	tape     Tape
	pcm      PCMTape      // the same, for the bare chip
	bare     *bareProgram // nil on the pitch board
	firmware Firmware
	program  *upd7720.Program
	probes   *probes // nil unless results carry detail
	results  []hw.Result
	activity *Activity // during Trace
	ahead    forecast  // during RunUntil
}

// Options sets up a board.
type Options struct {
	// Detail makes results carry registers, stage cycles and marked values, at
	// some cost in speed.
	Detail bool
}

// NewBoard returns a board just after power-on.
func NewBoard(firmware Firmware, tape Tape, options Options) (*Board, error) {
	b := &Board{tape: tape}
	b.memory.RAMStart, b.memory.RAMSize = HostRAMStart, HostRAMSize
	if options.Detail {
		b.probes = new(probes)
	}
	b.pcm, _ = tape.(PCMTape)
	if firmware.Bare != nil {
		b.Bare.Rate = int32(firmware.Bare.Rate)
	}
	b.DSP.Reset()
	b.CPU.Reset()
	if err := b.Load(firmware); err != nil {
		return nil, err
	}
	return b, nil
}

// Load changes the ROMs and nothing else.
func (b *Board) Load(firmware Firmware) error {
	if err := firmware.check(); err != nil {
		return err
	}
	if firmware.Bare != nil && b.pcm == nil {
		return errors.New("the bare chip needs a tape of 16-bit audio")
	} else if !firmware.Fits(&b.Chips) {
		return errors.New("the firmware is for another board")
	}
	b.firmware = firmware
	for address := range b.memory.Bytes {
		if address < HostRAMStart || address >= HostRAMStart+HostRAMSize {
			b.memory.Bytes[address] = floatingBus
		}
	}
	copy(b.memory.Bytes[:], firmware.Host.Z80)
	var stops []uint16
	if b.probes != nil {
		stops = b.probes.attach(firmware.DSP)
	}
	if firmware.Bare != nil {
		b.bare = newBareProgram(firmware.DSP, stops)
		stops = b.bare.addresses
	}
	b.program = upd7720.Compile(&firmware.DSP.DSP, stops)
	return nil
}

// Firmware returns the programs in the ROMs.
func (b *Board) Firmware() Firmware { return b.firmware }

// State returns a copy of everything that changes as the board runs.
func (b *Board) State() State {
	state := State{Chips: b.Chips, RAM: [HostRAMSize]byte(b.memory.Bytes[HostRAMStart:]), Monitor: b.monitor}
	for i, caught := range b.catches {
		state.catches[i] = string(caught)
	}
	return state
}

// Restore returns the board to a state, and drops results not yet collected.
func (b *Board) Restore(state *State) {
	b.Chips, b.monitor, b.results = state.Chips, state.Monitor, b.results[:0]
	copy(b.memory.Bytes[HostRAMStart:], state.RAM[:])
	for i, caught := range state.catches {
		b.catches[i] = append(b.catches[i][:0], caught...)
	}
}

// Peek reads the Z-80's memory.
func (b *Board) Peek(address uint16) byte { return b.memory.Bytes[address] }

// Poke writes the Z-80's RAM; elsewhere it does nothing.
func (b *Board) Poke(address uint16, value byte) { b.memory.Write(address, value) }

// Results returns, in frame order, the results completed since the last call.
// The slice is valid until the board runs again.
func (b *Board) Results() []hw.Result {
	results := b.results
	b.results = b.results[:0]
	return results
}
