package asm

import (
	"slices"
	"strings"
)

// sourceLine is a line that waits to be read.
type sourceLine struct {
	Position
	text string
}

// reader goes through one file, or one expansion of a macro or repetition.
type reader struct {
	lines      []sourceLine
	rest       string // what follows a backslash on the present line
	first      int    // the present line's first row
	parent     int    // the row that started this reader
	depth      int
	macro      string // empty for a file
	block      *block
	conditions []condition
	exited     bool

	parameters parameters // nil unless names are to be replaced
	arguments  []string
	shifted    bool
}

// line is one statement with its label and operation told apart.
type line struct {
	text      string
	label, op token
	colon     bool
	operands  cursor
	fault     error // of the lexer, which matters only if the operands are read as tokens
}

func (l *line) operandText() string { return textAfter(l.text, l.op) }

// control is a directive that decides what is read, and so acts at once.
type control func(a *assembler, r *reader, l *line) error

func controlFor(name string) control {
	switch name {
	case "INCLUDE":
		return include
	case "INCBIN":
		return includeBinary
	case "MACRO":
		return defineMacro
	case "REPT", "DUP":
		return repeat
	case "IRP", "IRPC":
		return repeatForEach
	case "ENDM", "ENDR", "EDUP", "ENDMACRO":
		return func(_ *assembler, _ *reader, l *line) error {
			return l.op.errorf("%s has no MACRO, REPT or IRP before it", l.op.text)
		}
	case "EXITM":
		return exitMacro
	case "SHIFT":
		return shiftArguments
	case "LOCAL":
		return declareLocals
	case "PROC":
		return beginProcedure
	case "ENDP":
		return endProcedure
	case "DEFINE":
		return defineText
	case "UNDEF", "UNDEFINE":
		return undefineText
	case "ERROR", "WARNING":
		return complain
	}
	return nil
}

// spend counts work against the limits, so that a runaway expansion ends soon.
func (a *assembler) spend(row, bytes int) {
	a.linesRead, a.bytesRead = a.linesRead+1, a.bytesRead+bytes
	if a.linesRead > maxExpandedLines || a.bytesRead > maxExpandedBytes {
		a.abort(token{line: row, column: 1}.errorf("with its macros, repetitions and included files the source passes the limit of %d lines or %d bytes",
			maxExpandedLines, maxExpandedBytes))
	}
}

// nextRow adds a row for the next statement or line, and returns its text.
func (a *assembler) nextRow(r *reader, substitute bool) (number int, text string) {
	p := a.program
	next := &row{parent: r.parent, macro: r.macro, block: r.block, under: a.under}
	number = len(p.rows) + 1
	if r.rest != "" {
		next.Row, next.follows = p.row(r.first).Row, r.first
		text, r.rest = r.rest, ""
	} else {
		source := r.lines[0]
		text, r.lines, r.first = source.text, r.lines[1:], number
		if r.parameters != nil && substitute {
			text = r.parameters.substitute(text, r.arguments)
			a.bytesRead += len(source.text)
		}
		next.Row = Row{source.Position, text, r.macro != "", -1}
	}
	p.rows = append(p.rows, next)
	a.spend(number, len(text))
	return number, text
}

func (r *reader) more() bool { return r.rest != "" || len(r.lines) > 0 }

// read parses all that a reader holds.
func (a *assembler) read(r *reader) {
	outer := r.block
	for r.more() && !r.exited && !a.ended && !a.stopped() {
		number, text := a.nextRow(r, true)
		a.report(a.readStatement(r, number, text))
	}
	if a.ended || a.stopped() || r.exited {
		return
	}
	if len(r.conditions) > 0 && r.macro == "" { // as in pasmo, ENDM also ends a condition
		opening := r.conditions[len(r.conditions)-1].opening
		a.report(opening.errorf("%s has no ENDIF in this file", opening.text))
	}
	if r.block != outer {
		a.report(r.block.opening.errorf("%s has no ENDP", r.block.opening.text))
	}
}

// readWithin reads an included file or an expansion that the token at starts.
func (a *assembler) readWithin(outer, inner *reader, at token) {
	inner.parent, inner.depth = at.line, outer.depth+1
	if inner.depth > maxDepth {
		a.abort(at.errorf("macros, repetitions and included files nest deeper than the limit of %d; does %s use itself without end?", maxDepth, at.text))
	}
	a.spend(at.line, 0)
	a.read(inner)
}

func (a *assembler) readStatement(r *reader, number int, text string) error {
	l := a.parseLine(r, number, text)
	if conditional := conditionalFor(directiveName(l.op)); conditional != nil {
		if r.active() {
			a.addLabel(l)
		}
		return conditional(a, r, l)
	}
	if !r.active() {
		return nil
	}
	a.tokens += len(l.operands.tokens) + 1
	if a.tokens > maxTokens {
		a.abort(l.op.errorf("the source passes the limit of %d names, numbers and signs", maxTokens))
	}
	name := directiveName(l.op)
	if m := a.macros[l.op.key]; m != nil {
		a.addLabel(l)
		return a.useMacro(r, l, m)
	}
	if act := controlFor(name); act != nil {
		if name != "MACRO" {
			a.addLabel(l)
		}
		return act(a, r, l)
	}
	if remarks[name] {
		a.addLabel(l)
		return nil
	}
	a.report(l.fault)
	a.ended = name == "END"
	return a.addStatement(r, l)
}

// parseLine takes the first statement of a line, and leaves the rest to the reader.
func (a *assembler) parseLine(r *reader, number int, text string) *line {
	l := a.splitLine(r, number, text)
	name := directiveName(l.op)
	if takesText(name) {
		return l
	}
	var first string
	first, r.rest = cutStatement(text)
	if len(a.texts) > 0 && (r.active() || name == "ELIF" || name == "ELSEIF") && !namesADefinition[name] {
		expanded, err := a.expandTexts(token{line: number, column: 1}, first, nil)
		if err != nil {
			a.abort(err)
		}
		var more string
		first, more = cutStatement(expanded)
		if more != "" && r.rest != "" {
			more += `\` + strings.TrimSpace(r.rest)
		}
		if more != "" {
			r.rest = more
		}
	}
	if first == text {
		return l
	}
	return a.splitLine(r, number, first)
}

func (a *assembler) splitLine(r *reader, number int, text string) *line {
	if isStarComment(text) {
		text = ""
	}
	c, fault := lex(text, number)
	l := &line{text: text, fault: fault}
	if first := c.peek(0); first.column == 1 && first.kind == numberToken && strings.Trim(first.key, "0123456789") == "" && c.peek(1).kind == nameToken {
		c.next() // a line number
	}
	if a.startsWithLabel(r, c) {
		l.label = c.next()
		l.colon = c.accept(":")
		c.accept(":")
	}
	l.op = c.next()
	l.operands = c
	return l
}

// isStarComment knows the comments of older assemblers from "*=8000H" and "*INCLUDE", which do something.
func isStarComment(text string) bool {
	rest, starred := strings.CutPrefix(text, "*")
	return starred && wordSize(rest) == 0 && !strings.HasPrefix(strings.TrimSpace(rest), "=")
}

// startsWithLabel allows a label without its colon before an instruction, a
// directive or a macro, and alone in the first column. A word that is not
// reserved is a label wherever it can be read as one.
func (a *assembler) startsWithLabel(r *reader, c cursor) bool {
	first, second := c.peek(0), c.peek(1)
	name := directiveName(first)
	switch {
	case first.kind != nameToken:
		return false
	case second.key == ":" || isEquate(second):
		return true
	case directiveName(second) == "MACRO" && a.macros[first.key] != nil:
		return true
	case a.isReserved(first):
		return false
	case !isDirective(name):
		return first.column == 1 && (second.kind == endToken || isDirective(directiveName(second))) ||
			a.isReserved(second) || isVariable(second, c.slice(min(2, len(c.tokens)), len(c.tokens)))
	case second.kind == endToken:
		return first.column == 1 && !r.awaits(name)
	case first.column > 1 && first.key[0] == '.', a.isProse(name, c):
		return false
	}
	return a.isReserved(second) && (!r.awaits(name) || name == "SHIFT")
}

// awaits tells whether a word that is otherwise free to be a label ends or steers what is being read.
func (r *reader) awaits(name string) bool {
	switch name {
	case "EXITM", "SHIFT":
		return r.macro != ""
	case "ENDC", "ELIF", "ELSEIF":
		return len(r.conditions) > 0
	}
	return false
}

// isProse tells "TITLE Add two numbers" from "title ADD A,B".
func (a *assembler) isProse(name string, c cursor) bool {
	isWord := func(t token) bool {
		return t.kind == nameToken && operatorSpellings[t.key] == "" && unaryOperators[t.key] == nil
	}
	return remarks[name] && a.program.CPU == Z80 && c.peek(1).key != "END" && isWord(c.peek(2)) && isWord(c.peek(3))
}

func (a *assembler) isReserved(t token) bool {
	return t.kind == nameToken && (a.set.isMnemonic(t.key) || reserved[directiveName(t)] || a.macros[t.key] != nil)
}

// addLabel defines the label of a line that gives no statement of its own.
func (a *assembler) addLabel(l *line) {
	if l.label.kind == nameToken {
		a.pending = append(a.pending, &statement{label: a.declareLabel(l), here: &symbol{}})
	}
}

func (a *assembler) addStatement(r *reader, l *line) error {
	if l.label.kind == endToken && l.op.kind == endToken {
		return nil
	}
	l.moveNameToFront()
	s := &statement{op: l.op, operands: l.operands, here: &symbol{}}
	switch definition := s.expression(l.operands); {
	case l.label.kind == endToken:
	case isVariable(l.op, l.operands) || l.op.key == "=":
		// A second "=" by accident stays an error.
		again := l.op.key != "=" || l.colon || r.macro != "" || mentions(l.operandText(), l.label.key)
		s.op.key, s.label = "EQU", a.declareVariable(l.label, definition, again)
	case isEquate(l.op):
		s.label = a.declare(l.label)
		s.label.define(definition)
	default:
		s.label = a.declareLabel(l)
	}
	a.program.row(l.op.line).statement, _ = cutComment(textFrom(l.text, l.op))
	a.pending = append(a.pending, s)
	return nil
}

// moveNameToFront reads ".equ name,value" and "DEFC name = value" as "name EQU value".
func (l *line) moveNameToFront() {
	name, sign := l.operands.peek(0), l.operands.peek(1)
	if l.label.kind != endToken || name.kind != nameToken || sign.key != "," && sign.key != "=" {
		return
	}
	if slices.Contains([]string{".EQU", ".SET", "DEFC"}, l.op.key) {
		l.label, l.operands = name, l.operands.slice(2, len(l.operands.tokens))
		if l.op.key == "DEFC" {
			l.op.key = "EQU"
		}
	}
}

func complain(a *assembler, _ *reader, l *line) error {
	message, _ := cutComment(l.operandText())
	message = strings.Trim(message, " \t\"'")
	if message == "" {
		message = l.op.text
	}
	if directiveName(l.op) == "WARNING" {
		a.warn(l.op, message)
		return nil
	}
	return l.op.errorf("%s", message)
}
