package asm

import "lab7720/hw/emu7720/upd7720"

const (
	programSize = len(upd7720.ROM{}.Program)
	dataSize    = len(upd7720.ROM{}.Data)
	ramSize     = 128
	z80Size     = 0x10000

	programMask = 1<<23 - 1
	dataMask    = 1<<13 - 1
)

type segmentID int

const (
	codeSegment segmentID = iota
	romSegment
	ramSegment
)

var segmentNames = map[string]segmentID{"CODE": codeSegment, "ROMDATA": romSegment, "DATA": ramSegment}

// segment is one address space while it is being filled.
type segment struct {
	id      segmentID
	name    string
	kind    SymbolKind // of a label that nothing follows
	cell    bounds
	cells   []uint32
	owners  []int // the row that holds each cell, or 0
	counter int
	top     int // one past the last cell given a value
	full    bool
}

func newSegments(cpu CPU) []*segment {
	build := func(id segmentID, name string, size int, kind SymbolKind, cell bounds) *segment {
		return &segment{id: id, name: name, kind: kind, cell: cell, cells: make([]uint32, size), owners: make([]int, size)}
	}
	if cpu == Z80 {
		return []*segment{build(codeSegment, "memory", z80Size, CodeLabel, byteBounds)}
	}
	return []*segment{
		build(codeSegment, "program ROM", programSize, CodeLabel, bounds{"a program word", -1 << 22, programMask}),
		build(romSegment, "data ROM", dataSize, DataLabel, bounds{"a data ROM word", -4096, dataMask}),
		build(ramSegment, "RAM", ramSize, RAMLabel, wordBounds),
	}
}

func (s *segment) addresses() bounds {
	return bounds{"an address in " + s.name, 0, int64(len(s.cells) - 1)}
}

// claim takes the next size cells for a statement. After a fault the cells are
// scratch, so that the statement can still be checked.
func (s *segment) claim(p *Program, at token, size int) ([]uint32, error) {
	start := s.counter
	s.counter += size
	if s.counter > len(s.cells) {
		if s.full { // said once already
			return make([]uint32, size), nil
		}
		s.full = true
		return make([]uint32, size), at.errorf("%s is full: its last address is %s", s.name, hex(len(s.cells)-1, 2))
	}
	for address := start; address < s.counter; address++ {
		if owner := s.owners[address]; owner != 0 {
			return make([]uint32, size), at.errorf("address %s in %s is already used by %s", hex(address, 2), s.name, p.lineName(owner, at.line))
		}
		s.owners[address] = at.line
	}
	return s.cells[start:s.counter], nil
}
