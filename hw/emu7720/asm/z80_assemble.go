package asm

import (
	"slices"
	"strings"
)

type z80Set struct{}

var z80Registers = strings.Fields("A B C D E H L I R AF AF' BC DE HL SP IX IY IXH IXL IYH IYL NZ Z NC PO PE P M")

func (z80Set) isMnemonic(key string) bool { return z80Instructions().mnemonics[key] }
func (z80Set) isRegister(key string) bool { return slices.Contains(z80Registers, key) }

func (set z80Set) assemble(a *assembler, s *statement) error {
	operands := s.operands.split()
	shapes, values := make([]string, len(operands)), make([]expression, len(operands))
	for i, operand := range operands {
		if operand.done() {
			return operand.end.expected("an operand")
		}
		shape, value := set.classify(operand, s.op.key)
		shapes[i], values[i] = shape, s.expression(value)
	}
	shape := joinInstruction(s.op.key, shapes)
	forms := z80Instructions().byShape[shape]
	if forms == nil {
		shapes, values = zilogOperands(s.op.key, shapes, values)
		forms = z80Instructions().byShape[joinInstruction(s.op.key, shapes)]
	}
	if forms == nil {
		return s.op.errorf("the Z-80 has no instruction %s", strings.ReplaceAll(shape, "#", "n"))
	}
	cells := a.place(s, len(forms[0].code), CodeLabel)
	next := a.segment.counter
	a.fixups = append(a.fixups, func() error { return encodeZ80(a.symbols, forms, values, cells, next) })
	return nil
}

// zilogOperands turns other assemblers' spellings of an instruction into Zilog's.
func zilogOperands(mnemonic string, shapes []string, values []expression) ([]string, []expression) {
	switch written := strings.Join(shapes, ","); {
	case len(shapes) == 1 && slices.Contains([]string{"ADD", "ADC", "SBC"}, mnemonic):
		return []string{"A", shapes[0]}, []expression{{}, values[0]}
	case len(shapes) == 2 && shapes[0] == "A" && slices.Contains([]string{"SUB", "AND", "OR", "XOR", "CP"}, mnemonic):
		return shapes[1:], values[1:]
	case written == "A" && (mnemonic == "NEG" || mnemonic == "CPL"):
		return nil, nil
	case mnemonic == "EX" && written == "AF,AF":
		return []string{"AF", "AF'"}, values
	case mnemonic == "EX" && len(shapes) == 2:
		return []string{shapes[1], shapes[0]}, values
	case mnemonic == "JP" && slices.Contains([]string{"HL", "IX", "IY"}, written):
		return []string{"(" + written + ")"}, values
	case mnemonic == "IN" && written == "A,#":
		return []string{"A", "(#)"}, values
	case mnemonic == "OUT" && written == "#,A":
		return []string{"(#)", "A"}, values
	}
	return shapes, values
}

// classify returns an operand's shape, with # for its value, and that value.
func (set z80Set) classify(operand cursor, mnemonic string) (string, cursor) {
	count := len(operand.tokens)
	if first := operand.peek(0); count == 1 && set.isRegister(first.key) {
		return first.key, cursor{}
	}
	bracketed := operand.peek(0).key == "[" && operand.peek(count-1).key == "]"
	if !bracketed && !isParenthesised(operand.tokens) {
		return "#", operand
	}
	inner := operand.slice(1, count-1)
	register, sign := inner.peek(0), inner.peek(1)
	isIndex := register.key == "IX" || register.key == "IY"
	switch {
	case isIndex && (sign.key == "+" || sign.key == "-"):
		return "(" + register.key + "+#)", inner.slice(1, len(inner.tokens))
	case !set.isRegister(register.key) || sign.kind != endToken:
		return "(#)", inner
	case isIndex && mnemonic != "JP":
		return "(" + register.key + "+#)", cursor{tokens: []token{{kind: numberToken, key: "0"}}}
	}
	return "(" + register.key + ")", cursor{}
}

// isParenthesised tells (1+2) from (1)+(2).
func isParenthesised(tokens []token) bool {
	depth := 0
	for i, t := range tokens {
		switch t.key {
		case "(":
			depth++
		case ")":
			depth--
		}
		if depth <= 0 {
			return depth == 0 && i > 0 && i == len(tokens)-1
		}
	}
	return false
}

var z80Bounds = map[string]bounds{
	"n": byteBounds, "nn": wordBounds, "e": wordBounds, "d": {"a displacement", -128, 127},
}

// encodeZ80 fills the cells of an instruction that ends before the address next.
func encodeZ80(symbols *symbolTable, forms []*z80Form, operands []expression, cells []uint32, next int) error {
	form, err := selectForm(symbols, forms, operands)
	if err != nil {
		return err
	}
	for i, b := range form.code {
		cells[i] = uint32(b)
	}
	for _, v := range form.values {
		operand := operands[v.operand]
		value, err := symbols.within(operand, z80Bounds[v.mark])
		if err != nil {
			return err
		}
		if v.mark == "e" {
			value = int(int16(value - next))
			if value < -128 || value > 127 {
				return operand.peek(0).errorf("the target is %d bytes away, and %s reaches -128..127", value, form.mnemonic)
			}
		}
		storeLittleEndian(cells[v.at:][:v.size], value)
	}
	return nil
}

func selectForm(symbols *symbolTable, forms []*z80Form, operands []expression) (*z80Form, error) {
	if forms[0].selector < 0 {
		return forms[0], nil
	}
	value, err := symbols.evaluate(operands[0], 0)
	if err != nil {
		return nil, err
	}
	var choices []string
	for _, form := range forms {
		if int64(form.selector) == value {
			return form, nil
		}
		choices = append(choices, form.operands[0])
	}
	return nil, operands[0].peek(0).errorf("%s takes one of %s, not %d", forms[0].mnemonic, strings.Join(choices, ", "), value)
}
