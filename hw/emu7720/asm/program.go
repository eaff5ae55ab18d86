package asm

import (
	"strings"

	"lab7720/hw/emu7720/upd7720"
)

// Program is assembled code, with what a debugger needs to show it. A program
// loaded from a ROM image has no Lines and no source map.
type Program struct {
	CPU   CPU
	Name  string
	Lines []string // the main source as written; Lines[0] is line 1

	// With Lines, these are all that it takes to assemble the program again.
	Includes []Include
	Defines  []string

	Warnings []Error // each Cause begins with "warning: "

	DSP upd7720.ROM // for the DSP
	Z80 []byte      // for the Z-80: from address 0 to the last byte given a value

	Symbols       []Symbol // in the order of definition
	Stages, Marks []Marker // in the order of the source

	// Reference is the name, in lower case, that a REFERENCE directive gives to the
	// model that the program must equal. It is empty if there is no such directive.
	Reference string

	// Words in use in the program ROM, data ROM and RAM. For the Z-80 they count
	// the bytes of instructions, of data, and reserved by DS.
	ProgramWords, DataWords, RAMWords int

	included    []sourceFile
	rows        []*row
	rowAt       map[uint16]int // by program address
	addresses   map[Position][]uint16
	aliases     map[string]int // LABEL.LOCAL, to an index of Symbols
	usedDefines []string
}

// SymbolKind tells what a symbol's value means.
type SymbolKind int

// The kinds of symbol. ROM images store these numbers.
const (
	CodeLabel SymbolKind = iota // a program address
	DataLabel                   // a data ROM address, or Z-80 bytes given by DB or DW
	RAMLabel                    // a 7720 RAM address, or Z-80 bytes reserved by DS
	Constant                    // defined by EQU
)

// String returns "code", "data", "ram" or "constant".
func (k SymbolKind) String() string {
	switch k {
	case CodeLabel:
		return "code"
	case DataLabel:
		return "data"
	case RAMLabel:
		return "ram"
	}
	return "constant"
}

// Symbol is a label or a constant, spelled as in its definition.
type Symbol struct {
	Name  string
	Value int
	Kind  SymbolKind
}

// Marker is a STAGE or MARK directive. Address and Line are those of the
// instruction that follows it, as Program.Line gives it.
type Marker struct {
	Name    string
	Address uint16
	Line    int
}

// span is the memory that one row fills. A row that adds fields to a
// 7720 word has that word's address and no size.
type span struct {
	placed        bool
	segment       segmentID
	kind          SymbolKind
	address, size int
}

// Symbol finds a symbol, whatever its letter case.
func (p *Program) Symbol(name string) (Symbol, bool) {
	for _, symbol := range p.Symbols {
		if strings.EqualFold(symbol.Name, name) {
			return symbol, true
		}
	}
	if index, found := p.aliases[strings.ToUpper(name)]; found && index < len(p.Symbols) {
		return p.Symbols[index], true
	}
	return Symbol{}, false
}
