package asm

import "strings"

// condition is an IF that has not met its ENDIF.
type condition struct {
	opening token
	taking  bool // the present branch is assembled
	settled bool // no later branch can be
	sawElse bool
}

func (r *reader) active() bool {
	return len(r.conditions) == 0 || r.conditions[len(r.conditions)-1].taking
}

// conditionalFor returns the directives that count even among skipped lines.
func conditionalFor(name string) control {
	switch name {
	case "IF", "IFDEF", "IFNDEF", "IFB", "IFNB", "COND":
		return beginCondition
	case "ELSE", "ELSEIF", "ELIF":
		return nextBranch
	case "ENDIF", "ENDC":
		return endCondition
	}
	return nil
}

func beginCondition(a *assembler, r *reader, l *line) (err error) {
	c := condition{opening: l.op, settled: true}
	if r.active() {
		c.taking, err = a.holds(l)
		c.settled = c.taking || err != nil
	}
	r.conditions = append(r.conditions, c)
	return err
}

func nextBranch(a *assembler, r *reader, l *line) (err error) {
	if len(r.conditions) == 0 {
		return l.op.errorf("%s has no IF before it", l.op.text)
	}
	c := &r.conditions[len(r.conditions)-1]
	if c.sawElse {
		return l.op.errorf("the %s on %s already has its ELSE", c.opening.text, a.program.lineName(c.opening.line, l.op.line))
	}
	c.taking, c.sawElse = !c.settled, directiveName(l.op) == "ELSE"
	if c.sawElse {
		err = l.operands.expectEnd()
	} else if c.taking {
		c.taking, err = a.holds(l)
	}
	c.settled = c.settled || c.taking || err != nil
	return err
}

func endCondition(_ *assembler, r *reader, l *line) error {
	if len(r.conditions) == 0 {
		return l.op.errorf("%s has no IF before it", l.op.text)
	}
	r.conditions = r.conditions[:len(r.conditions)-1]
	return nil
}

func (a *assembler) holds(l *line) (bool, error) {
	switch name := directiveName(l.op); {
	case name == "IFB" || name == "IFNB":
		blank := strings.TrimSpace(strings.Join(splitArguments(l.operandText()), "")) == ""
		return blank == (name == "IFB"), nil
	case l.fault != nil:
		return false, l.fault
	case name == "IFDEF" || name == "IFNDEF":
		asked := l.operands.next()
		if asked.kind != nameToken {
			return false, asked.expected("a name")
		}
		return a.symbols.definedAbove(asked) == (name == "IFDEF"), l.operands.expectEnd()
	}
	value, err := a.valueNow(expression{cursor: l.operands, condition: true})
	return isTrue(value), err
}

// isTrue takes NOT 0FFFFH for false, as an assembler that counts in 16 bits does.
func isTrue(value int64) bool { return value != 0 && value != ^0xFFFF }

// valueNow evaluates an operand that decides what is read next. Addresses are
// laid out early only if it needs one, since an ORG may wait for a later EQU.
func (a *assembler) valueNow(e expression) (int64, error) {
	e.here = &symbol{}
	value, err := a.symbols.try(e, 0)
	if err == nil {
		return value, nil
	}
	a.pending = append(a.pending, &statement{here: e.here})
	a.layOutPending()
	return a.symbols.evaluate(e, 0)
}
