package asm

import (
	"errors"
	"slices"
	"strings"
)

// instructionSet is what the front end needs from a processor.
type instructionSet interface {
	isMnemonic(key string) bool
	isRegister(key string) bool // a name that a symbol may not take
	assemble(a *assembler, s *statement) error
}

func instructionSetOf(cpu CPU) instructionSet {
	if cpu == Z80 {
		return z80Set{}
	}
	return dspSet{}
}

// statement is one source line: [label] [op operands].
type statement struct {
	label    *symbol
	op       token
	operands cursor
	here     *symbol
}

func (s *statement) expression(c cursor) expression { return expression{c, s.here} }

// assembler works in three steps: it parses every line and declares the
// symbols; lays out the statements, whose sizes never depend on an operand's
// value; and then runs the fixups, which put the values in.
type assembler struct {
	program  *Program
	set      instructionSet
	symbols  symbolTable
	declared []*symbol
	segments []*segment
	segment  *segment
	fixups   []func() error
	errors   Errors

	openLabels  []*symbol    // waiting to learn what kind of thing they label
	openMarkers []openMarker // waiting for their instruction
	openWord    *dspWord     // the OP that later lines may add fields to
}

type openMarker struct {
	name token
	list *[]Marker
}

func newAssembler(p *Program) *assembler {
	a := &assembler{program: p, set: instructionSetOf(p.CPU), symbols: symbolTable{}, segments: newSegments(p.CPU)}
	a.segment = a.segments[codeSegment]
	p.spans, p.lineAt = make([]span, len(p.Lines)), map[uint16]int{}
	return a
}

func (a *assembler) run() {
	for _, s := range a.parse() {
		if !a.stopped() {
			a.report(a.layOut(s))
		}
	}
	for _, marker := range a.openMarkers {
		a.report(marker.name.errorf("no instruction follows %s", marker.name.text))
	}
	for _, fixup := range a.fixups {
		if !a.stopped() {
			a.report(fixup())
		}
	}
	if len(a.errors) == 0 {
		a.finish()
	}
}

func (a *assembler) stopped() bool { return len(a.errors) >= maxErrors }

// report keeps the first fault of each line.
func (a *assembler) report(err error) {
	var fault Error
	if !errors.As(err, &fault) || a.stopped() {
		return
	}
	if !slices.ContainsFunc(a.errors, func(e Error) bool { return e.Line == fault.Line }) {
		fault.File = a.program.Name
		a.errors = append(a.errors, fault)
	}
}

func (a *assembler) parse() []*statement {
	var statements []*statement
	tokens := 0
	for i, text := range a.program.Lines {
		c, err := lex(text, i+1)
		a.report(err)
		tokens += len(c.tokens)
		if tokens > maxTokens {
			a.report(c.peek(0).errorf("the source passes the limit of %d names, numbers and signs", maxTokens))
			return nil
		}
		if c.done() {
			continue
		}
		s := a.parseStatement(c)
		statements = append(statements, s)
		if directiveName(s.op) == "END" || a.stopped() {
			break
		}
	}
	return statements
}

func (a *assembler) parseStatement(c cursor) *statement {
	s := &statement{here: &symbol{}}
	if a.startsWithLabel(c) {
		s.label = a.declare(c.next())
		c.accept(":")
	}
	s.op = c.next()
	s.operands = c
	if s.label != nil && isEquate(s.op) {
		s.label.kind, s.label.state, s.label.definition = Constant, deferred, s.expression(c)
	}
	return s
}

// startsWithLabel allows a label without its colon before an instruction or a
// directive, and alone in the first column.
func (a *assembler) startsWithLabel(c cursor) bool {
	first, second := c.peek(0), c.peek(1)
	if first.kind != nameToken {
		return false
	}
	if second.key == ":" || isEquate(second) {
		return true
	}
	free := !a.isKeyword(first) || directiveName(first) == "REFERENCE"
	return free && (first.column == 1 && second.kind == endToken || a.isKeyword(second))
}

func (a *assembler) isKeyword(t token) bool {
	name := directiveName(t)
	return a.set.isMnemonic(t.key) || directives[name] != nil || unsupported[name]
}

func (a *assembler) declare(name token) *symbol {
	s := &symbol{name: name}
	switch earlier := a.symbols[name.key]; {
	case earlier != nil:
		a.report(name.errorf("%s is already defined on line %d", name.text, earlier.name.line))
	case a.set.isRegister(name.key):
		a.report(name.errorf("%s is a register or condition, so it cannot be a symbol", name.text))
	default:
		a.symbols[name.key] = s
		a.declared = append(a.declared, s)
	}
	return s
}

func (a *assembler) layOut(s *statement) error {
	s.here.value, s.here.state = int64(a.segment.counter), known
	if s.label != nil && !isEquate(s.op) {
		s.label.value, s.label.state, s.label.kind = s.here.value, known, a.segment.kind
		a.openLabels, a.openWord = append(a.openLabels, s.label), nil
	}
	name := directiveName(s.op)
	switch {
	case s.op.kind == endToken:
		return nil
	case a.set.isMnemonic(s.op.key):
		if a.segment.id != codeSegment {
			return s.op.errorf("an instruction cannot go in %s; write SEGMENT CODE first", a.segment.name)
		}
		return a.set.assemble(a, s)
	case directives[name] != nil:
		a.openWord = nil
		return directives[name](a, s)
	case unsupported[name]:
		return s.op.errorf("%s is not supported: there are no macros, conditions or included files", s.op.text)
	case s.op.kind != nameToken:
		return s.op.expected("an instruction")
	}
	return a.unknownInstruction(s.op)
}

func (a *assembler) unknownInstruction(op token) error {
	for _, other := range []CPU{DSP, Z80} {
		if instructionSetOf(other).isMnemonic(op.key) {
			return op.errorf("%s is a %s instruction, but the CPU is %s", op.text, other, a.program.CPU)
		}
	}
	return op.errorf("unknown instruction %s", op.text)
}

// place gives a statement its cells, and its kind to the labels before it.
func (a *assembler) place(s *statement, size int, kind SymbolKind) []uint32 {
	address, line := a.segment.counter, s.op.line
	cells, err := a.segment.claim(s.op, size)
	a.report(err)
	a.program.spans[line-1] = span{true, a.segment.id, kind, address, size}
	for _, label := range a.openLabels {
		label.kind = kind
	}
	a.openLabels = nil
	if kind != RAMLabel && size > 0 {
		a.segment.top = max(a.segment.top, a.segment.counter)
	}
	if kind == CodeLabel {
		for _, marker := range a.openMarkers {
			*marker.list = append(*marker.list, Marker{strings.ToLower(marker.name.text), uint16(address), line})
		}
		a.openMarkers = nil
	}
	return cells
}

// later checks a value and hands it to store, once all labels are known.
func (a *assembler) later(e expression, b bounds, store func(value int)) {
	a.fixups = append(a.fixups, func() error {
		value, err := a.symbols.within(e, b)
		if err == nil {
			store(value)
		}
		return err
	})
}

// finish copies the results into the program.
func (a *assembler) finish() {
	p, code := a.program, a.segments[codeSegment]
	for _, s := range a.declared {
		p.Symbols = append(p.Symbols, Symbol{s.name.text, int(s.value), s.kind})
	}
	used := [...]*int{CodeLabel: &p.ProgramWords, DataLabel: &p.DataWords, RAMLabel: &p.RAMWords}
	for _, s := range p.spans {
		*used[s.kind] += s.size
	}
	for address, line := range code.owners {
		if line != 0 && p.spans[line-1].kind == CodeLabel {
			p.lineAt[uint16(address)] = line
		}
	}
	if p.CPU == Z80 {
		p.Z80 = make([]byte, code.top)
		for i := range p.Z80 {
			p.Z80[i] = byte(code.cells[i])
		}
		return
	}
	copy(p.DSP.Program[:], code.cells)
	for i, cell := range a.segments[romSegment].cells {
		p.DSP.Data[i] = uint16(cell & dataMask)
	}
}
