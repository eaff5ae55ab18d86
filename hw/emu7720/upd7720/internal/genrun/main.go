// Command genrun writes the inner loop of State.Run: loop.tmpl, with one case
// for each move and each ALU operation. Go has no macros, and does not inline
// into a function this large, so the cases are expanded as text.
package main

import (
	"bytes"
	_ "embed"
	"go/format"
	"log"
	"os"
	"text/template"
)

//go:embed loop.tmpl
var loop string

const outputName = "loop_gen.go"

// part is the Go code for one value of a field, and that value's constant.
type part struct{ Name, Code string }

// operation is an ALU operation on q and p. Bit 16 of its result is the carry out.
type operation struct {
	Name, Code  string
	Carry       string // the operator that takes in the other accumulator's carry
	Sum, Binary bool
}

type accumulator struct{ Name, Other string }

type fields struct {
	Sources, Dests, Operands []part
	Conditions, Endings      []part
	Operations               []operation
	Accumulators             []accumulator
}

var chip = fields{
	Sources: []part{
		{"srcArgument", "prog.arg[at]"},
		{"srcBus", "bus"},
		{"SrcA", "s.A"},
		{"SrcB", "s.B"},
		{"SrcTR", "s.TR"},
		{"SrcDP", "uint16(dp)"},
		{"SrcRP", "s.RP"},
		{"SrcRO", "prog.rom.constant(s.RP)"},
		{"SrcSGN", "Flags(flagsA).saturation()"},
		{"SrcDRNF", "s.DR"},
		{"SrcK", "s.K"},
		{"SrcL", "s.L"},
		{"SrcMEM", "s.RAM[dp&dpMask]"},
	},
	Dests: []part{
		{"DstNON", ""},
		{"DstA", "s.A = bus"},
		{"DstB", "s.B = bus"},
		{"DstTR", "s.TR = bus"},
		{"DstDP", "dp = uint(bus & dpMask)"},
		{"DstRP", "s.RP = bus & rpMask"},
		{"DstDR", "s.DR = bus"},
		{"DstK", "s.K = bus"},
		{"DstKLR", "s.K, s.L = bus, prog.rom.constant(s.RP)"},
		{"DstKLM", "s.K, s.L = s.RAM[dp&dpMask|klmRow], bus"},
		{"DstL", "s.L = bus"},
		{"DstMEM", "s.RAM[dp&dpMask] = bus"},
	},
	Operands: []part{
		{"OperandRAM", "uint32(s.RAM[dp&dpMask])"},
		{"OperandIDB", "uint32(bus)"},
		{"OperandM", "product(s.K, s.L) >> 16"},
		{"OperandN", "product(s.K, s.L) & 0xFFFF"},
	},
	Operations: []operation{
		{Name: "ALUOr", Code: "q | p", Binary: true},
		{Name: "ALUAnd", Code: "q & p", Binary: true},
		{Name: "ALUXor", Code: "q ^ p", Binary: true},
		{Name: "ALUSub", Code: "q - p", Binary: true, Sum: true},
		{Name: "ALUAdd", Code: "q + p", Binary: true, Sum: true},
		{Name: "ALUSbb", Code: "q - p", Binary: true, Sum: true, Carry: "-"},
		{Name: "ALUAdc", Code: "q + p", Binary: true, Sum: true, Carry: "+"},
		{Name: "ALUDec", Code: "q - 1", Sum: true},
		{Name: "ALUInc", Code: "q + 1", Sum: true},
		{Name: "ALUCmp", Code: "q ^ 0xFFFF"},
		{Name: "ALUShr1", Code: "q&1<<16 | q&0x8000 | q>>1"},
		{Name: "ALUShl1", Code: "q<<1", Carry: "|"},
		{Name: "ALUShl2", Code: "q<<2&0xFFFF | 0x3"},
		{Name: "ALUShl4", Code: "q<<4&0xFFFF | 0xF"},
		{Name: "ALUXchg", Code: "q<<8&0xFFFF | q>>8"},
	},
	Conditions: []part{
		{"opJumpIfClearA", "flagsA&prog.mask[at] == 0"},
		{"opJumpIfClearB", "flagsB&prog.mask[at] == 0"},
		{"opJumpIfSetA", "flagsA&prog.mask[at] != 0"},
		{"opJumpIfSetB", "flagsB&prog.mask[at] != 0"},
		{"opJumpIfNoRQM", "s.SR&SRRQM == 0"},
		{"opJumpIfRQM", "s.SR&SRRQM != 0"},
		{"opJumpIfDPL", "dp&dplMask == uint(prog.detail[at])"},
	},
	Endings: []part{
		{"", ""},
		{" + thenPointers", `dp = uint(dpAfter[prog.detail[at]%(1<<rpDecBit)][dp&dpMask])
			s.RP = (s.RP - uint16(prog.detail[at]>>rpDecBit)) & rpMask`},
	},
	Accumulators: []accumulator{{"A", "B"}, {"B", "A"}},
}

func generate() ([]byte, error) {
	parsed, err := template.New("loop").Parse(loop)
	if err != nil {
		return nil, err
	}
	var source bytes.Buffer
	if err := parsed.Execute(&source, chip); err != nil {
		return nil, err
	}
	return format.Source(source.Bytes())
}

func main() {
	source, err := generate()
	if err == nil {
		err = os.WriteFile(outputName, source, 0o644)
	}
	if err != nil {
		log.Fatal(err)
	}
}
