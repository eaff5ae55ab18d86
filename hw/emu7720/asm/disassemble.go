package asm

import (
	"fmt"
	"strings"
)

// hex writes a number as source does: 0FFH.
func hex(value, digits int) string {
	text := fmt.Sprintf("%0*XH", digits, value)
	if !isDigit(rune(text[0])) {
		return "0" + text
	}
	return text
}

// instruction is decoded code.
type instruction struct {
	text   string
	size   int
	target int    // of a jump or call, whose text ends with it; otherwise -1
	remark string // why the text is data
}

// DisassembleDSP returns a 7720 word as one line of source. A word that is
// undefined or forbidden comes out as DW, with the reason as a comment.
func DisassembleDSP(word uint32) string {
	decoded := decodeDSP(word & programMask)
	if decoded.remark != "" {
		return decoded.text + " ; " + decoded.remark
	}
	return decoded.text
}

func decodeDSP(word uint32) instruction {
	raw := func(remark string) instruction { return instruction{"DW " + hex(int(word), 6), 1, -1, remark} }
	destination := destinationField.name(word)
	switch form := formField.get(word); {
	case form == formJP:
		name, target := branchField.name(word), targetField.get(word)
		if name == "" {
			return raw("undefined jump")
		}
		text := name + " " + hex(target, 3)
		if destinationField.get(word) != 0 {
			return raw(text + ", with unused bits set")
		}
		return instruction{text, 1, target, ""}
	case destination == "":
		return raw("undefined destination")
	case form == formLD:
		text := "LDI " + destination + "," + hex(immediateField.get(word), 4)
		if targetField.get(word)&1 != 0 {
			return raw(text + ", with an unused bit set")
		}
		return instruction{text, 1, -1, ""}
	case forbidden(word):
		return raw("forbidden: " + operationText(word))
	}
	return instruction{operationText(word), 1, -1, ""}
}

func operationText(word uint32) string {
	parts := []string{"OP"}
	if destinationField.get(word) != 0 || sourceField.get(word) != 0 {
		parts = append(parts, "MOV", destinationField.name(word)+","+sourceField.name(word))
	}
	switch operation := aluField.name(word); {
	case readsInput(word) || inputField.get(word) != 0:
		parts = append(parts, operation, accumulatorField.name(word)+","+inputField.name(word))
	case aluField.get(word) != 0 || accumulatorField.get(word) != 0:
		parts = append(parts, operation, accumulatorField.name(word))
	case word == 0:
		parts = append(parts, operation)
	}
	for _, field := range modifierFields {
		if field.get(word) != 0 {
			parts = append(parts, field.name(word))
		}
	}
	return strings.Join(parts, " ")
}

// DisassembleZ80 returns the instruction that code begins with, as it reads at
// address, and its size in bytes. Bytes with no spelling of their own, or cut
// short, come out as DB. The size is 0 only if code is empty.
func DisassembleZ80(code []byte, address uint16) (text string, size int) {
	if len(code) == 0 {
		return "", 0
	}
	decoded := decodeZ80(code, address)
	return decoded.text, decoded.size
}

func decodeZ80(code []byte, address uint16) instruction {
	form, size := findZ80Form(code)
	if form == nil || size > len(code) {
		return rawBytes(code[:min(size, len(code))])
	}
	decoded := instruction{size: size, target: -1}
	operands := append([]string(nil), form.operands...)
	for _, v := range form.values {
		mark, value := v.mark, int(code[v.at])
		text := hex(value, 2)
		switch mark {
		case "d":
			mark, text = "+d", fmt.Sprintf("%+d", int8(value))
		case "e":
			decoded.target = int(address + uint16(size) + uint16(int8(value)))
			text = hex(decoded.target, 4)
		case "nn":
			value |= int(code[v.at+1]) << 8
			text = hex(value, 4)
			if form.mnemonic == "JP" || form.mnemonic == "CALL" {
				decoded.target = value
			}
		}
		operands[v.operand] = strings.Replace(operands[v.operand], mark, text, 1)
	}
	decoded.text = joinInstruction(form.mnemonic, operands)
	return decoded
}

// findZ80Form also gives the size of code that has no form.
func findZ80Form(code []byte) (*z80Form, int) {
	var b [4]byte
	copy(b[:], code)
	op, size := z80Opcode{opcode: b[0]}, 1
	switch indexed := b[0] == 0xDD || b[0] == 0xFD; {
	case indexed && b[1] == 0xCB:
		op, size = z80Opcode{b[0], b[1], b[3]}, 4
	case indexed: // before an opcode that ignores it, the prefix stands alone
		op = z80Opcode{b[0], 0, b[1]}
	case b[0] == 0xED && (b[1] == 0x63 || b[1] == 0x6B): // the long LD (nn),HL and LD HL,(nn)
		return nil, 4
	case b[0] == 0xCB || b[0] == 0xED:
		op, size = z80Opcode{0, b[0], b[1]}, 2
	}
	if form := z80Instructions().byOpcode[op]; form != nil {
		return form, len(form.code)
	}
	return nil, size
}

func rawBytes(code []byte) instruction {
	values := make([]string, len(code))
	for i, b := range code {
		values[i] = hex(int(b), 2)
	}
	return instruction{text: joinInstruction("DB", values), size: len(code), target: -1}
}
