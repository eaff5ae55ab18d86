package debugger

import (
	"fmt"

	"lab7720/hw/emu7720"
	"lab7720/hw/emu7720/asm"
	"lab7720/hw/emu7720/upd7720"
)

// space is a kind of memory.
type space struct {
	name string // as written before an index
	size int64
	bits int
}

var (
	dspRAM     = &space{"ram", upd7720.RAMWords, 16}
	dataROM    = &space{"rom", upd7720.DataWords, 16}
	hostMemory = &space{"mem", 1 << 16, 8}
	ports      = &space{"port", 1 << 8, 8}
)

// ramOf returns the memory in which a bare address lies.
func ramOf(cpu asm.CPU) *space {
	if cpu == asm.DSP {
		return dspRAM
	}
	return hostMemory
}

// place is a register, or a cell of a space.
type place struct {
	register *register
	space    *space
	address  uint16
}

func (s *space) at(address int64) (place, error) {
	if address < 0 || address >= s.size {
		return place{space: s}, fmt.Errorf("%s[%d] is outside 0 to %d", s.name, address, s.size-1)
	}
	return place{space: s, address: uint16(address)}, nil
}

func (p place) String() string {
	if p.register != nil {
		return p.register.name
	}
	return fmt.Sprintf("%s[%02Xh]", p.space.name, p.address)
}

func (p place) bits() int {
	if p.register != nil {
		return p.register.bits
	}
	return p.space.bits
}

// read looks at a place without disturbing it. The 7720's data is signed.
func (p place) read(board *emu7720.Board) int64 {
	switch p.space {
	case dspRAM:
		return int64(int16(board.DSP.RAM[p.address]))
	case dataROM:
		return int64(int16(board.Firmware().DSP.DSP.Data[p.address] << romShift))
	case hostMemory:
		return int64(board.Peek(p.address))
	case ports:
		return int64(board.PeekPort(byte(p.address)))
	}
	value := p.register.get(&board.Chips)
	if p.register.signed {
		return int64(int16(value))
	}
	return int64(value)
}

func (p place) write(board *emu7720.Board, value int64) error {
	bits := p.bits()
	lowest := int64(0)
	if bits%8 == 0 {
		lowest = -1 << (bits - 1)
	}
	if value < lowest || value >= 1<<bits {
		return fmt.Errorf("%d does not fit the %d bits of %s", value, bits, p)
	}
	inRAM := p.address >= emu7720.HostRAMStart && p.address < emu7720.HostRAMStart+emu7720.HostRAMSize
	switch {
	case p.space == dspRAM:
		board.DSP.RAM[p.address] = uint16(value)
	case p.space == hostMemory && inRAM:
		board.Poke(p.address, byte(value))
	case p.space != nil:
		return fmt.Errorf("%s is not RAM; to change a ROM, edit its source and reload", p)
	case p.register.usedAs&(upd7720.RegM|upd7720.RegN) != 0:
		return fmt.Errorf("%s is always half of 2 * k * l; set one of those", p)
	default:
		p.register.put(&board.Chips, uint16(value))
		product := 2 * int32(int16(board.DSP.K)) * int32(int16(board.DSP.L))
		board.DSP.M, board.DSP.N = uint16(product>>16), uint16(product)
	}
	return nil
}
