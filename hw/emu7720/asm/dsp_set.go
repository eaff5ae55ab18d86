package asm

import (
	"slices"
	"strings"
)

// dspField is a run of bits in a 7720 word, with the name of each of its values.
type dspField struct {
	what         string
	shift, width int
	names        []string
}

func (f *dspField) get(word uint32) int  { return int(word>>f.shift) & (1<<f.width - 1) }
func (f *dspField) put(value int) uint32 { return uint32(value&(1<<f.width-1)) << f.shift }

// name is empty for a value that has none.
func (f *dspField) name(word uint32) string {
	if value := f.get(word); value < len(f.names) {
		return f.names[value]
	}
	return ""
}

// find returns the bits that a name stands for.
func (f *dspField) find(name string) (uint32, bool) {
	value := slices.Index(f.names, name)
	return f.put(value), value >= 0 && name != ""
}

func (f *dspField) choices() string {
	return f.what + " (" + strings.Join(strings.Fields(strings.Join(f.names, " ")), ", ") + ")"
}

// The values of formField.
const (
	formOP = iota
	formRT
	formJP
	formLD
)

var (
	formField = &dspField{"form", 21, 2, nil}

	inputField       = &dspField{"an ALU input", 19, 2, strings.Fields("RAM IDB M N")}
	aluField         = &dspField{"an ALU operation", 15, 4, strings.Fields("NOP OR AND XOR SUB ADD SBB ADC DEC INC CMP SHR1 SHL1 SHL2 SHL4 XCHG")}
	accumulatorField = &dspField{"an accumulator", 14, 1, strings.Fields("ACCA ACCB")}
	sourceField      = &dspField{"a source", 4, 4, strings.Fields("NON A B TR DP RP RO SGN DR DRNF SR SIM SIL K L MEM")}
	destinationField = &dspField{"a destination", 0, 4, strings.Split("@NON @A @B @TR @DP @RP @DR @SR @SOL @SOM @K @KLR @KLM @L  @MEM", " ")}

	// modifierFields take no operands.
	modifierFields = []*dspField{
		{"a DPL change", 12, 2, strings.Fields("DPNOP DPINC DPDEC DPCLR")},
		{"a DPH change", 9, 3, strings.Fields("M0 M1 M2 M3 M4 M5 M6 M7")},
		{"an RP change", 8, 1, strings.Fields("RPNOP RPDEC")},
		{"a return", 21, 1, []string{"", "RET"}},
	}

	branchField    = &dspField{"a jump", 13, 8, branchNames()}
	targetField    = &dspField{"a target", 4, 9, nil}
	immediateField = &dspField{"a value", 5, 16, nil}
)

func branchNames() []string {
	names := make([]string, 256)
	names[0x80], names[0xA0] = "JMP", "CALL"
	copy(names[0x40:], strings.Fields(`
		JNCA JCA JNCB JCB JNZA JZA JNZB JZB
		JNOVA0 JOVA0 JNOVB0 JOVB0 JNOVA1 JOVA1 JNOVB1 JOVB1
		JNSA0 JSA0 JNSB0 JSB0 JNSA1 JSA1 JNSB1 JSB1
		JDPL0 JDPLF JNSIAK JSIAK JNSOAK JSOAK JNRQM JRQM`))
	return names
}

// readsInput tells whether the word's ALU operation, OR to ADC, has a second operand.
func readsInput(word uint32) bool {
	code := aluField.get(word)
	return 1 <= code && code <= 7
}

// forbidden tells whether the chip does not allow an OP or RT word.
func forbidden(word uint32) bool { return movesToItself(word) || conflict(word) != "" }

func movesToItself(word uint32) bool {
	source := sourceField.name(word)
	return destinationField.name(word) == "@"+source && source != "NON"
}

// conflict says why the parts of an OP or RT word cannot go together, or returns "".
func conflict(word uint32) string {
	source, destination := sourceField.name(word), destinationField.name(word)
	switch {
	case (destination == "@KLR" || destination == "@KLM") && (source == "K" || source == "L"):
		return "the 7720 cannot load " + destination + " from " + source
	case destination == "@MEM" && readsInput(word) && inputField.name(word) == "RAM":
		return "the 7720 cannot use RAM in the ALU and write @MEM in one word"
	}
	return ""
}
