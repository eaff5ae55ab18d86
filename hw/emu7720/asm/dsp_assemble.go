package asm

import "slices"

type dspSet struct{}

// dspWord is an OP word whose fields may still be arriving.
type dspWord struct {
	address int
	bits    *uint32
	given   map[string]token // by what the field is
}

func (dspSet) isRegister(string) bool { return false } // never where a value may stand

func (dspSet) isMnemonic(key string) bool {
	_, isJump := branchField.find(key)
	return isJump || leadingField(key) != nil || slices.Contains([]string{"OP", "LD", "LDI"}, key)
}

// leadingField returns the field that a part of an OP word begins with.
func leadingField(key string) *dspField {
	if key == "MOV" {
		return destinationField
	}
	if _, ok := aluField.find(key); ok {
		return aluField
	}
	for _, field := range modifierFields {
		if _, ok := field.find(key); ok {
			return field
		}
	}
	return nil
}

func (dspSet) assemble(a *assembler, s *statement) error {
	if leadingField(s.op.key) != nil {
		return continueWord(a, s)
	}
	address := a.segment.counter
	word := &a.place(s, 1, CodeLabel)[0]
	a.openWord = nil
	if s.op.key == "OP" {
		a.openWord = &dspWord{address, word, map[string]token{}}
		return a.openWord.addFields(a, &s.operands)
	}
	if branch, ok := branchField.find(s.op.key); ok {
		a.later(s.expression(s.operands), a.segment.addresses(), func(target int) {
			*word = formField.put(formJP) | branch | targetField.put(target)
		})
		return nil
	}
	destination, err := readOperands(&s.operands, destinationField)
	if err == nil {
		err = s.operands.expect(",")
	}
	if err == nil {
		a.later(s.expression(s.operands), wordBounds, func(value int) {
			*word = formField.put(formLD) | immediateField.put(value) | destination
		})
	}
	return err
}

func continueWord(a *assembler, s *statement) error {
	word := a.openWord
	if word == nil {
		return s.op.errorf("%s is part of an OP word, and none is open here; write OP %s", s.op.text, s.op.text)
	}
	a.program.row(s.op.line).span = span{placed: true, address: word.address}
	if err := word.addField(a, s.op, &s.operands); err != nil {
		return err
	}
	return word.addFields(a, &s.operands)
}

func (w *dspWord) addFields(a *assembler, c *cursor) error {
	for !c.done() {
		if err := w.addField(a, c.next(), c); err != nil {
			return err
		}
	}
	return nil
}

func (w *dspWord) addField(a *assembler, name token, c *cursor) (err error) {
	field := leadingField(name.key)
	if field == nil {
		return name.expected("MOV, an ALU operation, a pointer change or RET")
	}
	if earlier, ok := w.given[field.what]; ok {
		return name.errorf("this word already has %s, from %s on %s; begin a new word with OP",
			field.what, earlier.text, a.program.lineName(earlier.line, name.line))
	}
	w.given[field.what] = name

	var operands uint32
	bits, _ := field.find(name.key)
	switch field {
	case destinationField:
		bits, err = readOperands(c, destinationField, sourceField)
	case aluField:
		operands, err = readALUOperands(c, bits)
	}
	if err != nil {
		return err
	}
	if cause := conflict(*w.bits | bits | operands); cause != "" {
		return name.errorf("%s", cause)
	}
	if field == destinationField && movesToItself(bits) {
		a.warn(name, "moving "+sourceField.name(bits)+" to itself is listed as forbidden on the 7720; MOV @NON,"+sourceField.name(bits)+" also puts it on the bus")
	}
	*w.bits |= bits | operands
	return nil
}

// readALUOperands also takes operands that the operation ignores: AS wants one
// on CMP, and ROMs in the field have such bits set.
func readALUOperands(c *cursor, operation uint32) (uint32, error) {
	_, hasAccumulator := accumulatorField.find(c.peek(0).key)
	switch {
	case aluField.name(operation) == "NOP" && !hasAccumulator:
		return 0, nil
	case readsInput(operation) || c.peek(1).key == ",":
		return readOperands(c, accumulatorField, inputField)
	}
	return readOperands(c, accumulatorField)
}

// readOperands reads one name for each field, with commas between.
func readOperands(c *cursor, fields ...*dspField) (word uint32, err error) {
	for i, field := range fields {
		if i > 0 && !c.accept(",") {
			return 0, c.peek(0).expected("a comma and " + field.choices())
		}
		name := c.next()
		bits, ok := field.find(name.key)
		if !ok {
			return 0, name.expected(field.choices())
		}
		word |= bits
	}
	return word, nil
}
