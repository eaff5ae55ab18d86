package asm

import (
	"slices"
	"strings"
)

type macro struct {
	name       token
	parameters parameters
	body       []sourceLine
}

// readBody takes the lines up to the ENDM that matches an opening directive. As
// in pasmo, a macro's arguments reach a repetition within it, but not a MACRO.
func (a *assembler) readBody(r *reader, opening token) (body []sourceLine, err error) {
	open := []string{directiveName(opening)}
	for r.more() && !a.stopped() {
		number, text := a.nextRow(r, !slices.Contains(open, "MACRO"))
		position := a.program.row(number).Position
		for rest := text; rest != "" && !a.stopped(); {
			statement, size := rest, len(text)-len(strings.TrimLeft(rest, " "))
			l := a.splitLine(r, number, statement)
			name := directiveName(l.op)
			if l.op.kind == endToken && !l.colon {
				name = directiveName(l.label)
			}
			if _, rest = cutStatement(statement); takesText(name) {
				rest = ""
			}
			a.bytesRead += len(rest)
			switch name {
			case "MACRO", "REPT", "DUP", "IRP", "IRPC":
				if l.op.kind != endToken {
					open = append(open, name)
				}
			case "ENDM", "ENDR", "EDUP", "ENDMACRO":
				open = open[:len(open)-1]
			}
			if len(open) == 0 {
				last := text[:size]
				if l.op.kind != endToken && l.label.kind == nameToken {
					last += l.label.text + ":"
				}
				if strings.TrimSpace(last) != "" {
					body = append(body, sourceLine{position, last})
				}
				r.rest = rest
				return body, nil
			}
		}
		if len(open) > maxDepth {
			a.abort(opening.errorf("macros and repetitions nest deeper than the limit of %d", maxDepth))
		}
		body = append(body, sourceLine{position, text})
	}
	return nil, opening.errorf("%s has no ENDM", opening.text)
}

func readParameters(c cursor) (parameters, error) {
	names := parameters{}
	for !c.done() {
		name := c.next()
		if name.kind != nameToken {
			return nil, name.expected("a parameter's name")
		}
		if _, repeated := names[name.key]; repeated {
			return nil, name.errorf("there are two parameters called %s", name.text)
		}
		names[name.key] = len(names)
		c.accept(",")
	}
	return names, nil
}

// defineMacro handles "name MACRO parameters" and "MACRO name, parameters".
func defineMacro(a *assembler, r *reader, l *line) error {
	body, err := a.readBody(r, l.op)
	if err != nil {
		return err
	}
	name := l.label
	if name.kind == endToken {
		name = l.operands.next()
		_ = l.operands.accept(",") || l.operands.accept(":")
	}
	earlier, label := a.macros[name.key], a.symbols.global[name.key]
	switch directive := directiveName(name); {
	case l.fault != nil:
		return l.fault
	case name.kind != nameToken:
		return name.expected("the macro's name")
	case reserved[directive] || conditionalFor(directive) != nil:
		return name.errorf("%s is a directive, so it cannot be a macro", name.text)
	case earlier != nil && a.program.row(earlier.name.line).Position != a.program.row(name.line).Position:
		return name.errorf("the macro %s is already defined on %s", name.text, a.program.lineName(earlier.name.line, name.line))
	case label != nil && label.withoutColon:
		return label.name.errorf("the macro %s is used before its definition on %s", name.text, a.program.lineName(name.line, label.name.line))
	}
	names, err := readParameters(l.operands)
	a.macros[name.key] = &macro{name, names, body}
	return err
}

// expand reads a body once, with names of its own.
func (a *assembler) expand(outer, inner *reader, at token) {
	if inner.block == nil {
		inner.block = &block{}
	}
	inner.block.parent, inner.block.arguments, inner.block.opening = outer.block, inner.arguments, at
	a.readWithin(outer, inner, at)
}

func (a *assembler) useMacro(r *reader, l *line, m *macro) error {
	arguments := splitArguments(l.operandText())
	inner := &reader{lines: m.body, macro: "macro " + m.name.text, parameters: m.parameters, arguments: arguments}
	a.expand(r, inner, l.op)
	if len(arguments) > len(m.parameters) && !inner.shifted {
		a.warn(l.op, m.name.text+" is given more arguments than it has parameters")
	}
	return nil
}

// repeat handles "REPT count[,counter[,first[,step]]]".
func repeat(a *assembler, r *reader, l *line) error {
	body, err := a.readBody(r, l.op)
	operands := l.operands.split()
	switch {
	case err != nil:
		return err
	case l.fault != nil:
		return l.fault
	case len(operands) < 1 || len(operands) > 4:
		return l.op.errorf("%s takes a count, and perhaps a counter's name, first value and step", l.op.text)
	}
	var counter token
	values := [4]int64{3: 1}
	for i, operand := range operands {
		if i != 1 {
			values[i], err = a.valueNow(expression{cursor: operand})
		} else if counter = operand.peek(0); counter.kind != nameToken || len(operand.tokens) > 1 {
			err = counter.expected("the counter's name")
		}
		if err != nil {
			return err
		}
	}
	count, first, step := values[0], values[2], values[3]
	if count < 0 || count > maxRepeats {
		return operands[0].peek(0).errorf("%d is out of range for a count of repetitions (0..%d)", count, maxRepeats)
	}
	if last := first + max(count-1, 0)*step; last != int64(int32(last)) {
		return counter.errorf("the counter does not fit 32 bits with a sign")
	}
	for i := range count {
		inner := &reader{lines: body, macro: "REPT", block: &block{}}
		if counter.kind == nameToken {
			inner.block.declare(counter).symbol = &symbol{name: counter, kind: Constant, state: known, value: first + i*step, variable: true}
		}
		a.expand(r, inner, l.op)
		if inner.exited || a.ended || a.stopped() {
			break
		}
	}
	return nil
}

// repeatForEach handles "IRP name,arguments" and "IRPC name,characters".
func repeatForEach(a *assembler, r *reader, l *line) error {
	body, err := a.readBody(r, l.op)
	if err != nil {
		return err
	}
	name, comma := l.operands.next(), l.operands.next()
	if name.kind != nameToken {
		return name.expected("a parameter's name")
	}
	if comma.key != "," {
		return comma.expected("a comma and the arguments")
	}
	list := textAfter(l.text, comma)
	arguments := splitArguments(list)
	if directiveName(l.op) == "IRPC" {
		arguments = strings.Split(strings.Trim(strings.Join(arguments, ","), `"'`), "")
	} else if len(arguments) == 1 && strings.HasPrefix(strings.TrimSpace(list), "<") {
		arguments = splitArguments(arguments[0])
	}
	for _, argument := range arguments {
		inner := &reader{lines: body, macro: directiveName(l.op), parameters: parameters{name.key: 0}, arguments: []string{argument}}
		a.expand(r, inner, l.op)
		if inner.exited || a.ended || a.stopped() {
			break
		}
	}
	return nil
}

func exitMacro(_ *assembler, r *reader, l *line) error {
	if r.macro == "" {
		return l.op.errorf("%s stands outside any MACRO, REPT or IRP", l.op.text)
	}
	r.exited = true
	return l.operands.expectEnd()
}

func shiftArguments(_ *assembler, r *reader, l *line) error {
	if r.parameters == nil {
		return l.op.errorf("%s must stand directly in a MACRO", l.op.text)
	}
	r.arguments, r.shifted = r.arguments[min(1, len(r.arguments)):], true
	return l.operands.expectEnd()
}

func declareLocals(a *assembler, r *reader, l *line) error {
	if r.block == nil {
		return l.op.errorf("%s stands outside any MACRO, REPT, IRP or PROC", l.op.text)
	}
	for {
		name := l.operands.next()
		if name.kind != nameToken {
			return name.expected("a name")
		}
		if r.block.names[name.key] == nil {
			r.block.declare(name)
			a.warnOfHiddenArgument(r.block, name)
		}
		if !l.operands.accept(",") {
			a.report(l.fault)
			return l.operands.expectEnd()
		}
	}
}

func beginProcedure(a *assembler, r *reader, l *line) error {
	r.block = &block{parent: r.block, opening: l.op, procedure: true}
	a.procedures++
	if a.procedures > maxDepth {
		a.abort(l.op.errorf("procedures nest deeper than the limit of %d", maxDepth))
	}
	return l.operands.expectEnd()
}

func endProcedure(a *assembler, r *reader, l *line) error {
	if r.block == nil || !r.block.procedure || r.block.opening.line <= r.parent {
		return l.op.errorf("%s has no PROC before it", l.op.text)
	}
	r.block = r.block.parent
	a.procedures--
	return nil
}
