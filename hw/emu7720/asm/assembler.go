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

// statement is [label] [op operands].
type statement struct {
	label    *symbol
	op       token
	operands cursor
	here     *symbol
	bytes    []byte // of INCBIN
}

func (s *statement) expression(c cursor) expression { return expression{cursor: c, here: s.here} }

// assembler works in three steps: it reads every line, expanding macros and
// declaring the symbols; lays out the statements, whose sizes never depend on a
// later address; and then runs the fixups, which put the values in.
type assembler struct {
	program  *Program
	set      instructionSet
	options  Options
	symbols  *symbolTable
	declared []*symbol
	segments []*segment
	segment  *segment
	fixups   []func() error

	errors, warnings Errors // their Line is a row, until they are located
	aborted          bool

	macros      map[string]*macro
	texts       map[string]textDefinition
	textSymbols []*symbol
	pending     []*statement // read, but not yet laid out
	reading     []string     // the files that are open, outermost first
	under       string       // the last ordinary label
	ended       bool

	tokens, linesRead, bytesRead, fileBytes, procedures int // counted against the limits

	openLabels  []*symbol    // waiting to learn what kind of thing they label
	openMarkers []openMarker // waiting for their instruction
	openWord    *dspWord     // the OP that later lines may add fields to
}

type openMarker struct {
	name token
	list *[]Marker
}

func newAssembler(p *Program, options Options) *assembler {
	a := &assembler{
		program: p, set: instructionSetOf(p.CPU), options: options, symbols: newSymbolTable(p), segments: newSegments(p.CPU),
		macros: map[string]*macro{}, texts: map[string]textDefinition{}, reading: []string{p.Name},
	}
	a.segment = a.segments[codeSegment]
	return a
}

func (a *assembler) run() {
	main := sourceFile{a.program.Name, a.program.Lines}.reader()
	a.read(main)
	for main.more() && !a.stopped() { // what follows END is still listed
		a.nextRow(main, false)
	}
	a.layOutPending()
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

func (a *assembler) stopped() bool { return a.aborted || len(a.errors) >= maxErrors }

// add keeps the first fault of each written line, however often that is expanded.
func (a *assembler) add(list *Errors, err error) {
	if err == nil || a.stopped() || len(*list) >= maxErrors {
		return
	}
	var fault Error
	errors.As(err, &fault)
	position := a.program.row(fault.Line).Position
	if !slices.ContainsFunc(*list, func(e Error) bool { return a.program.row(e.Line).Position == position }) {
		*list = append(*list, fault)
	}
}

func (a *assembler) report(err error) { a.add(&a.errors, err) }

func (a *assembler) warn(at token, cause string) { a.add(&a.warnings, at.errorf("warning: %s", cause)) }

// abort reports a fault after which there is no sense in going on.
func (a *assembler) abort(err error) {
	a.report(err)
	a.aborted = true
}

func (a *assembler) located(faults Errors) Errors {
	slices.SortFunc(faults, func(x, y Error) int { return x.Line - y.Line })
	for i, fault := range faults {
		faults[i] = a.program.locate(fault)
	}
	return faults
}

func (a *assembler) layOutPending() {
	for _, s := range a.pending {
		if !a.stopped() {
			a.report(a.layOut(s))
		}
	}
	a.pending = nil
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
	if m := a.macros[op.key]; m != nil {
		return op.errorf("the macro %s is used before its definition on %s", op.text, a.program.lineName(m.name.line, op.line))
	}
	return op.errorf("unknown instruction %s", op.text)
}

// place gives a statement its cells, and its kind to the labels before it.
func (a *assembler) place(s *statement, size int, kind SymbolKind) []uint32 {
	address, line := a.segment.counter, s.op.line
	cells, err := a.segment.claim(a.program, s.op, size)
	a.report(err)
	a.program.row(line).span = span{true, a.segment.id, kind, address, size}
	for _, label := range a.openLabels {
		label.kind = kind
	}
	a.openLabels = nil
	if kind != RAMLabel && size > 0 {
		a.segment.top = max(a.segment.top, a.segment.counter)
	}
	if kind == CodeLabel {
		for _, marker := range a.openMarkers {
			*marker.list = append(*marker.list, Marker{strings.ToLower(marker.name.text), uint16(address), a.program.mainLine(line)})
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
		if s.name.line == 0 && s.used {
			p.usedDefines = append(p.usedDefines, s.name.key)
		}
	}
	a.declareTextConstants()
	a.listSymbols()
	p.mapRows()
	used := [...]*int{CodeLabel: &p.ProgramWords, DataLabel: &p.DataWords, RAMLabel: &p.RAMWords}
	for _, r := range p.rows {
		*used[r.span.kind] += r.span.size
	}
	p.rowAt = map[uint16]int{}
	for address, number := range code.owners {
		if number != 0 && p.row(number).span.kind == CodeLabel {
			p.rowAt[uint16(address)] = number
		}
	}
	if p.CPU == Z80 {
		p.Z80 = make([]byte, code.top)
		for i := range p.Z80 {
			p.Z80[i] = byte(code.cells[i])
		}
		return
	}
	for i, cell := range code.cells {
		p.DSP.Program[i] = cell & programMask
	}
	for i, cell := range a.segments[romSegment].cells {
		p.DSP.Data[i] = uint16(cell & dataMask)
	}
}
