package asm

import (
	"slices"
	"strconv"
	"strings"
	"sync"
)

// z80Families describes the instruction set. A family's {list} stands for each
// name in that list of z80Lists, whose position is shifted into the opcode. Lower
// case marks a value: n a byte, nn a word, e a relative target, d a displacement.
// The IX and IY instructions are derived from those on HL.
var z80Families = []struct {
	prefix, opcode byte
	text           string
}{
	{0, 0x00, "NOP"}, {0, 0x08, "EX AF,AF'"}, {0, 0x10, "DJNZ e"}, {0, 0x18, "JR e"}, {0, 0x20, "JR {near},e"},
	{0, 0x01, "LD {pair},nn"}, {0, 0x09, "ADD HL,{pair}"}, {0, 0x03, "INC {pair}"}, {0, 0x0B, "DEC {pair}"},
	{0, 0x02, "LD (BC),A"}, {0, 0x12, "LD (DE),A"}, {0, 0x22, "LD (nn),HL"}, {0, 0x32, "LD (nn),A"},
	{0, 0x0A, "LD A,(BC)"}, {0, 0x1A, "LD A,(DE)"}, {0, 0x2A, "LD HL,(nn)"}, {0, 0x3A, "LD A,(nn)"},
	{0, 0x04, "INC {to}"}, {0, 0x05, "DEC {to}"}, {0, 0x06, "LD {to},n"}, {0, 0x07, "{onA}"},
	{0, 0x76, "HALT"}, {0, 0x40, "LD {to},{from}"}, {0, 0x80, "{alu}{from}"}, {0, 0xC6, "{alu}n"},
	{0, 0xC0, "RET {if}"}, {0, 0xC2, "JP {if},nn"}, {0, 0xC4, "CALL {if},nn"}, {0, 0xC7, "RST {restart}"},
	{0, 0xC9, "RET"}, {0, 0xC3, "JP nn"}, {0, 0xCD, "CALL nn"}, {0, 0xE9, "JP (HL)"},
	{0, 0xC1, "POP {stacked}"}, {0, 0xC5, "PUSH {stacked}"}, {0, 0xF9, "LD SP,HL"},
	{0, 0xD9, "EXX"}, {0, 0xE3, "EX (SP),HL"}, {0, 0xEB, "EX DE,HL"},
	{0, 0xD3, "OUT (n),A"}, {0, 0xDB, "IN A,(n)"}, {0, 0xF3, "DI"}, {0, 0xFB, "EI"},

	{0xCB, 0x00, "{shift} {from}"},
	{0xCB, 0x40, "BIT {bit},{from}"}, {0xCB, 0x80, "RES {bit},{from}"}, {0xCB, 0xC0, "SET {bit},{from}"},

	{0xED, 0x40, "IN {port},(C)"}, {0xED, 0x41, "OUT (C),{port}"},
	{0xED, 0x42, "SBC HL,{pair}"}, {0xED, 0x4A, "ADC HL,{pair}"},
	{0xED, 0x43, "LD (nn),{notHL}"}, {0xED, 0x4B, "LD {notHL},(nn)"},
	{0xED, 0x44, "NEG"}, {0xED, 0x45, "RETN"}, {0xED, 0x4D, "RETI"}, {0xED, 0x46, "IM {mode}"},
	{0xED, 0x47, "LD I,A"}, {0xED, 0x4F, "LD R,A"}, {0xED, 0x57, "LD A,I"}, {0xED, 0x5F, "LD A,R"},
	{0xED, 0x67, "RRD"}, {0xED, 0x6F, "RLD"},
	{0xED, 0xA0, "LD{block}"}, {0xED, 0xA1, "CP{block}"}, {0xED, 0xA2, "IN{block}"},
	{0xED, 0xA3, "OUTI"}, {0xED, 0xAB, "OUTD"}, {0xED, 0xB3, "OTIR"}, {0xED, 0xBB, "OTDR"},
}

var z80Lists = map[string]struct {
	shift int
	names string
}{
	"from":    {0, "B|C|D|E|H|L|(HL)|A"},
	"to":      {3, "B|C|D|E|H|L|(HL)|A"},
	"port":    {3, "B|C|D|E|H|L||A"},
	"pair":    {4, "BC|DE|HL|SP"},
	"notHL":   {4, "BC|DE||SP"},
	"stacked": {4, "BC|DE|HL|AF"},
	"if":      {3, "NZ|Z|NC|C|PO|PE|P|M"},
	"near":    {3, "NZ|Z|NC|C"},
	"alu":     {3, "ADD A,|ADC A,|SUB |SBC A,|AND |XOR |OR |CP "},
	"onA":     {3, "RLCA|RRCA|RLA|RRA|DAA|CPL|SCF|CCF"},
	"shift":   {3, "RLC|RRC|RL|RR|SLA|SRA|SLL|SRL"},
	"bit":     {3, "0|1|2|3|4|5|6|7"},
	"restart": {3, "00H|08H|10H|18H|20H|28H|30H|38H"},
	"mode":    {3, "0||1|2"},
	"block":   {3, "I|D|IR|DR"},
}

// z80Opcode is the fixed bytes of an instruction; an absent prefix is 0.
type z80Opcode struct{ index, prefix, opcode byte }

// z80Value is a value that an instruction carries.
type z80Value struct {
	mark     string // n, nn, e or d
	operand  int
	at, size int // its bytes in the instruction
}

// z80Form is one instruction.
type z80Form struct {
	mnemonic string
	operands []string
	code     []byte // with zeros for the values
	values   []z80Value
	selector int // the number in BIT, RES, SET, RST or IM, otherwise -1
}

type z80Table struct {
	byOpcode  map[z80Opcode]*z80Form
	byShape   map[string][]*z80Form // "LD A,(#)": several only if a selector tells them apart
	mnemonics map[string]bool
}

var z80Instructions = sync.OnceValue(func() *z80Table {
	t := &z80Table{map[z80Opcode]*z80Form{}, map[string][]*z80Form{}, map[string]bool{}}
	for _, family := range z80Families {
		t.expand(z80Opcode{0, family.prefix, family.opcode}, family.text)
	}
	return t
})

func (t *z80Table) expand(op z80Opcode, text string) {
	before, rest, found := strings.Cut(text, "{")
	if found {
		listName, after, _ := strings.Cut(rest, "}")
		list := z80Lists[listName]
		for i, name := range strings.Split(list.names, "|") {
			if name != "" {
				t.expand(z80Opcode{0, op.prefix, op.opcode | byte(i<<list.shift)}, before+name+after)
			}
		}
		return
	}
	if t.byOpcode[op] != nil { // HALT stands where LD (HL),(HL) would
		return
	}
	mnemonic, operandText, _ := strings.Cut(text, " ")
	operands := strings.FieldsFunc(operandText, func(r rune) bool { return r == ',' })
	t.add(op, mnemonic, operands)
	if op.prefix == 0xED || text == "EX DE,HL" {
		return
	}
	for index, register := range map[byte]string{0xDD: "IX", 0xFD: "IY"} {
		if indexed := withIndex(op, mnemonic, operands, register); !slices.Equal(indexed, operands) {
			t.add(z80Opcode{index, op.prefix, op.opcode}, mnemonic, indexed)
		}
	}
}

// withIndex returns the operands as an index prefix changes them.
func withIndex(op z80Opcode, mnemonic string, operands []string, register string) []string {
	changes := map[string]string{"HL": register, "H": register + "H", "L": register + "L"}
	switch {
	case mnemonic == "JP":
		changes = map[string]string{"(HL)": "(" + register + ")"}
	case op.prefix == 0xCB || slices.Contains(operands, "(HL)"):
		changes = map[string]string{"(HL)": "(" + register + "+d)"}
	}
	indexed := slices.Clone(operands)
	for i, operand := range operands {
		if changed, ok := changes[operand]; ok {
			indexed[i] = changed
		}
	}
	return indexed
}

func (t *z80Table) add(op z80Opcode, mnemonic string, operands []string) {
	form := &z80Form{mnemonic: mnemonic, operands: operands, selector: -1}
	for _, prefix := range []byte{op.index, op.prefix} {
		if prefix != 0 {
			form.code = append(form.code, prefix)
		}
	}
	opcodeLast := op.index != 0 && op.prefix != 0 // DD CB d opcode
	if !opcodeLast {
		form.code = append(form.code, op.opcode)
	}
	shapes := slices.Clone(operands)
	for i, operand := range operands {
		if mark := strings.Trim(operand, "()+ABCDEFHILMNOPRSXYZ'"); isDigit(rune(operand[0])) {
			selector, _ := strconv.ParseInt(mark, 16, 8)
			form.selector, shapes[i] = int(selector), "#"
		} else if mark != "" {
			form.values = append(form.values, z80Value{mark, i, len(form.code), len(mark)})
			form.code = append(form.code, make([]byte, len(mark))...)
			shapes[i] = strings.Replace(operand, mark, "#", 1)
		}
	}
	if opcodeLast {
		form.code = append(form.code, op.opcode)
	}
	shape := joinInstruction(mnemonic, shapes)
	t.byOpcode[op], t.byShape[shape], t.mnemonics[mnemonic] = form, append(t.byShape[shape], form), true
}

func joinInstruction(mnemonic string, operands []string) string {
	return strings.TrimSpace(mnemonic + " " + strings.Join(operands, ","))
}
