package asm

import "strings"

var directives = map[string]func(*assembler, *statement) error{
	"EQU": equate, "=": equate, "DEFL": equate, "DEFC": equate, "ASET": equate,
	"ALIGN":     align,
	"INCBIN":    placeBinary,
	"ORG":       origin,
	"SEGMENT":   selectSegment,
	"CPU":       checkCPU,
	"ASSERT":    assert,
	"REFERENCE": nameReference,
	"END":       func(*assembler, *statement) error { return nil },
	"DB":        defineBytes, "DEFB": defineBytes, "DEFM": defineBytes, "DM": defineBytes, "BYTE": defineBytes,
	"TEXT": defineBytes, "ASCII": defineBytes, "ASCIZ": defineString, "ASCIIZ": defineString, "DZ": defineString,
	"DW": defineWords, "DEFW": defineWords, "DATA": defineWords, "WORD": defineWords,
	"DS": reserve, "DEFS": reserve, "RES": reserve, "BLOCK": reserve, "SPACE": reserve, "FILL": fill,
	"STAGE": func(a *assembler, s *statement) error { return mark(a, s, &a.program.Stages) },
	"MARK":  func(a *assembler, s *statement) error { return mark(a, s, &a.program.Marks) },
}

// reserved holds the directives that need a colon to be a label. It must not grow,
// since existing sources may use any other word as a label without one.
var reserved = wordSet(`EQU ORG SEGMENT CPU ASSERT END DB DEFB DEFM DW DEFW DATA DS DEFS RES STAGE MARK
	IF IFDEF IFNDEF ELSE ENDIF MACRO ENDM REPT IRP INCLUDE INCBIN DEFL PROC ENDP LOCAL`)

// remarks holds other assemblers' directives for listings and linkers, which change nothing here.
var remarks = wordSet(`TITLE SUBTTL SBTTL NAME PAGE EJECT LIST NOLIST XLIST LALL SALL XALL ECHO PRINTX
	ASEG CSEG Z80 PUBLIC GLOBAL GLOBL`)

func wordSet(words string) map[string]bool {
	set := map[string]bool{}
	for word := range strings.FieldsSeq(words) {
		set[word] = true
	}
	return set
}

// directiveName drops the dot or # that a directive may begin with.
func directiveName(t token) string {
	if t.key != "" && (t.key[0] == '.' || t.key[0] == '#') {
		return t.key[1:]
	}
	return t.key
}

func isDirective(name string) bool {
	return directives[name] != nil || remarks[name] || controlFor(name) != nil || conditionalFor(name) != nil
}

// takesText tells whether a directive has the rest of its line, backslashes and all.
func takesText(name string) bool {
	switch name {
	case "INCLUDE", "INCBIN", "DEFINE", "ERROR", "WARNING", "TITLE", "SUBTTL", "SBTTL", "ECHO", "PRINTX":
		return true
	}
	return false
}

// isVariable tells whether op gives a name a value that may change. With a comma, SET is the Z-80's instruction.
func isVariable(op token, operands cursor) bool {
	name := directiveName(op)
	return name == "DEFL" || name == "ASET" || name == "SET" && len(operands.split()) == 1
}

func isEquate(t token) bool { return t.key == "EQU" || t.key == ".EQU" || t.key == "=" }

func equate(a *assembler, s *statement) error {
	if s.label == nil {
		return s.op.errorf("%s needs a name before it", s.op.text)
	}
	a.fixups = append(a.fixups, func() error {
		_, err := a.symbols.resolve(s.label, s.label.name, 0)
		return err
	})
	return nil
}

func origin(a *assembler, s *statement) error {
	address, err := a.symbols.within(s.expression(s.operands), a.segment.addresses())
	if err != nil {
		return err
	}
	a.segment.counter, a.openLabels = address, nil
	if s.label != nil {
		s.label.value = int64(address)
	}
	return nil
}

func selectSegment(a *assembler, s *statement) error {
	name := s.operands.next()
	id, ok := segmentNames[name.key]
	if !ok {
		return name.expected("CODE, ROMDATA or DATA")
	}
	if int(id) >= len(a.segments) {
		return name.errorf("the Z-80 has one address space; use ORG")
	}
	a.segment, a.openLabels = a.segments[id], nil
	return s.operands.expectEnd()
}

func checkCPU(a *assembler, s *statement) error {
	name := s.operands.next()
	cpu, err := ParseCPU(name.text)
	if err != nil {
		return name.expected("7720 or Z80")
	}
	if cpu != a.program.CPU {
		return name.errorf("this is %s source, but the CPU is %s", cpu, a.program.CPU)
	}
	return s.operands.expectEnd()
}

// nameReference reads a name that may hold hyphens, such as area-fixed.
func nameReference(a *assembler, s *statement) error {
	if a.program.CPU != DSP {
		return s.op.errorf("%s belongs in the 7720's source", s.op.text)
	}
	first := s.operands.next()
	if first.kind != nameToken && (first.kind != stringToken || first.text == "") {
		return first.expected("a name, such as sift-fixed or none")
	}
	name := first.text
	for s.operands.accept("-") {
		part := s.operands.next()
		if part.kind != nameToken && part.kind != numberToken {
			return part.expected("the rest of the name")
		}
		name += "-" + part.text
	}
	name = strings.ToLower(name)
	if earlier := a.program.Reference; earlier != "" && earlier != name {
		return first.errorf("the reference is already %s", earlier)
	}
	a.program.Reference = name
	return s.operands.expectEnd()
}

func assert(a *assembler, s *statement) error {
	a.fixups = append(a.fixups, func() error {
		value, err := a.symbols.evaluate(s.expression(s.operands), 0)
		if err == nil && value == 0 {
			return s.op.errorf("assertion failed")
		}
		return err
	})
	return nil
}

func mark(a *assembler, s *statement, list *[]Marker) error {
	name := s.operands.next()
	if name.kind != nameToken {
		return name.expected("a name")
	}
	a.openMarkers = append(a.openMarkers, openMarker{name, list})
	return s.operands.expectEnd()
}

func defineBytes(a *assembler, s *statement) error {
	if a.program.CPU != Z80 {
		return s.op.errorf("the 7720 has no bytes; use DW")
	}
	return define(a, s, byteBounds, 1)
}

// defineString adds a closing zero.
func defineString(a *assembler, s *statement) error {
	s.operands = s.operands.withOperand("0")
	return defineBytes(a, s)
}

func fill(a *assembler, s *statement) error {
	if len(s.operands.split()) == 1 {
		return s.op.errorf("%s needs a count and a value, since assemblers differ on what to fill with", s.op.text)
	}
	return reserve(a, s)
}

// align handles "ALIGN size" and "ALIGN size,fill".
func align(a *assembler, s *statement) error {
	operands := s.operands.split()
	if len(operands) < 1 || len(operands) > 2 {
		return s.op.errorf("%s takes a size, and perhaps a value to fill with", s.op.text)
	}
	size, err := a.symbols.within(s.expression(operands[0]), bounds{"an alignment", 1, int64(len(a.segment.cells))})
	if err != nil {
		return err
	}
	return reserveCells(a, s, (size-a.segment.counter%size)%size, operands)
}

func defineWords(a *assembler, s *statement) error {
	if a.program.CPU == Z80 {
		return define(a, s, wordBounds, 2)
	}
	return define(a, s, a.segment.cell, 1)
}

// define lays down values of width cells each, low byte first. A string gives
// one value a character.
func define(a *assembler, s *statement, b bounds, width int) error {
	if a.segment.id == ramSegment {
		return s.op.errorf("RAM cannot be given values; reserve it with RES, or use SEGMENT ROMDATA")
	}
	var values []cursor
	for _, operand := range s.operands.split() {
		values = append(values, characters(operand)...)
	}
	if s.operands.done() {
		return s.operands.end.expected("a value")
	}
	cells := a.place(s, len(values)*width, a.valueKind())
	if a.segment.full {
		return nil
	}
	for i, value := range values {
		a.later(s.expression(value), b, func(v int) { storeLittleEndian(cells[i*width:][:width], v) })
	}
	return nil
}

// valueKind is the kind of a label on data. In the program ROM data is code.
func (a *assembler) valueKind() SymbolKind {
	if a.program.CPU == Z80 {
		return DataLabel
	}
	return a.segment.kind
}

// characters splits an operand that is just a string, and keeps any other whole.
func characters(operand cursor) []cursor {
	text := operand.peek(0)
	if text.kind != stringToken || len(operand.tokens) > 1 {
		return []cursor{operand}
	}
	each := make([]cursor, len(text.text))
	for i := range each {
		character := text
		character.text = text.text[i : i+1]
		each[i] = cursor{[]token{character}, operand.end}
	}
	return each
}

// storeLittleEndian leaves cutting each cell to its width to finish.
func storeLittleEndian(cells []uint32, value int) {
	for i := range cells {
		cells[i] = uint32(value >> (8 * i))
	}
}

// reserve handles "DS count" and "DS count,fill".
func reserve(a *assembler, s *statement) error {
	operands := s.operands.split()
	if len(operands) < 1 || len(operands) > 2 {
		return s.op.errorf("%s takes a count, and perhaps a value to fill with", s.op.text)
	}
	room := bounds{"what is left of " + a.segment.name, 0, int64(max(len(a.segment.cells)-a.segment.counter, 0))}
	count, err := a.symbols.within(s.expression(operands[0]), room)
	if err != nil {
		return err
	}
	return reserveCells(a, s, count, operands)
}

// reserveCells takes count cells, and fills them if there is a second operand.
func reserveCells(a *assembler, s *statement, count int, operands []cursor) error {
	switch {
	case len(operands) == 1 && a.program.CPU == Z80:
		a.place(s, count, RAMLabel)
	case len(operands) == 1:
		a.place(s, count, a.segment.kind)
	case a.segment.id == ramSegment:
		return operands[1].peek(0).errorf("RAM cannot be given values")
	default:
		cells := a.place(s, count, a.valueKind())
		a.later(s.expression(operands[1]), a.segment.cell, func(value int) {
			for i := range cells {
				cells[i] = uint32(value)
			}
		})
	}
	return nil
}
