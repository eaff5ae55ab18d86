package debugger

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"lab7720/hw/emu7720/asm"
)

// Expressions take the assembler's spellings as well as C's. Where one text could
// be either, as with $a or &10, it has C's meaning, on which scripts depend.

var operatorSpellings = map[string]string{
	"or": "|", "xor": "^", "and": "&", "shl": "<<", "shr": ">>", "mod": "%",
	"=": "==", "<>": "!=", "eq": "==", "ne": "!=", "lt": "<", "le": "<=", "gt": ">", "ge": ">=",
}

// prefixWords are the assembler's unary operators. A label of the same name wins.
var prefixWords = map[string]func(expr) expr{
	"high": func(e expr) expr { return e.through(func(x int64) int64 { return x >> 8 & 0xFF }) },
	"low":  func(e expr) expr { return e.through(func(x int64) int64 { return x & 0xFF }) },
	"not": func(e expr) expr {
		if e.isTruth { // true is 1 here, and its complement would be true too
			return e.negated()
		}
		return e.through(prefixes['~'])
	},
}

var (
	comparisonWord   = regexp.MustCompile(`(?i)\s(eq|ne|lt|le|gt|ge)\s`)
	characterLiteral = regexp.MustCompile(`^('([^']|'')*'|"([^"\\]|\\.)*")`)
	fixedPointName   = regexp.MustCompile(`^q([0-9]|1[0-4])$`)
	numberForm       = regexp.MustCompile(`^[0-9$#%&][0-9a-z_$]*$`)
	hashNumber       = regexp.MustCompile(`(?i)^#(0x)?[0-9a-f]+\b`)
	// awaitsValue matches a command that would be incomplete if it ended here.
	awaitsValue = regexp.MustCompile(`(?i)([-+*/%&|^~!<>=(\[?:]|\s(or|xor|and|shl|shr|mod|eq|ne|lt|le|gt|ge)|^(p|print|x|display|assert)(/\w+)?)$`)
)

// startsNumber reports whether a # that follows some text begins a number, not a comment.
func startsNumber(before, rest string) bool {
	if !hashNumber.MatchString(rest) {
		return false
	}
	name, _ := firstWord(before)
	name, _, _ = strings.Cut(name, "/")
	c, err := findCommand(name)
	takesText := err != nil || c.group == other || c.names[0] == "trace"
	return !takesText && awaitsValue.MatchString(strings.TrimSpace(before))
}

// assembled has the assembler itself read a number, so that the two cannot differ.
func assembled(text string) (expr, error) {
	program, err := asm.Assemble(asm.DSP, "", "value EQU "+text)
	if err != nil {
		return expr{}, fmt.Errorf("%.40q is not a number that the assembler takes", text)
	}
	symbol, _ := program.Symbol("value")
	return constant(int64(symbol.Value)), nil
}

// isName reports whether the firmware or the board has something of this name.
func (d *Debugger) isName(word string) bool {
	return slices.ContainsFunc(knownNames(d.board.Firmware()), func(name string) bool { return strings.EqualFold(name, word) })
}

// nextOperator finds the binary operator that comes next, and the length of its spelling.
func (p *parser) nextOperator() (op operator, length int, found bool) {
	ahead := *p
	written := ahead.word()
	switch {
	case strings.HasPrefix(p.rest, "<>"):
		written = "<>"
	case strings.HasPrefix(p.rest, "=") && !strings.HasPrefix(p.rest, "=="):
		written = "="
	}
	spelling, respelt := operatorSpellings[written]
	if respelt && p.followed && (written == "=" || p.d.isName(written)) {
		return op, 0, false
	}
	for _, op := range operators {
		if respelt && op.spelling == spelling {
			return op, len(written), true
		} else if !respelt && strings.HasPrefix(p.rest, op.spelling) {
			return op, len(op.spelling), true
		}
	}
	return op, 0, false
}

// choice reads "x ? y : z", or just x.
func (p *parser) choice() (expr, error) {
	condition, err := p.binary(0)
	if err != nil || !p.take("?") {
		return condition, err
	}
	p.depth++ // unary enforces the limit
	defer func() { p.depth-- }()
	yes, err := p.closedBy(":", p.reading)
	if err != nil {
		return yes, err
	}
	no, err := p.choice()
	pick := func() int64 {
		if condition.value() != 0 {
			return yes.value()
		}
		return no.value()
	}
	return expr{value: pick, onBoard: condition.onBoard || yes.onBoard || no.onBoard, isTruth: yes.isTruth && no.isTruth}, err
}

// addressOrNumber reads what follows an &: a name or, failing that, digits as in &HFF.
func (p *parser) addressOrNumber() (expr, error) {
	start := *p
	e, err := p.within(asAddress, p.unary)
	if err == nil {
		return e, nil
	}
	digits := start.word()
	number, numberErr := assembled("&" + digits)
	if digits == "" || numberErr != nil {
		return e, err
	}
	p.rest = start.rest
	return number, nil
}

// nameOrOperator reads what begins with a word.
func (p *parser) nameOrOperator(word string) (expr, error) {
	switch apply := prefixWords[word]; {
	case word == "$":
		return p.name("pc")
	case apply != nil && !p.d.isName(word):
		e, err := p.unary()
		return apply(e), err
	case word == "defined" && !p.d.isName(word):
		return p.defined()
	case fixedPointName.MatchString(word) && p.take("("):
		text, rest, closed := strings.Cut(p.rest, ")")
		if !closed || strings.ContainsAny(text, "\\;\r\n") {
			return expr{}, fmt.Errorf("%s takes one number, as in %[1]s(0.5)", word)
		}
		p.rest = rest
		return assembled(word + "(" + text + ")")
	}
	rest := p.rest
	e, err := p.name(word)
	if err != nil && word[0] == '$' {
		if number, numberErr := assembled(word); numberErr == nil {
			p.rest = rest
			return number, nil
		}
	}
	return e, err
}

// defined reads the "name" or "(name)" after DEFINED.
func (p *parser) defined() (expr, error) {
	bracketed := p.take("(")
	p.rest = strings.TrimSpace(p.rest)
	cpus, name := p.d.scope(p.word())
	if name == "" || bracketed && !p.take(")") {
		return expr{}, errors.New("defined takes one name, as in defined(taps)")
	}
	e := constant(truth(slices.ContainsFunc(cpus, func(cpu asm.CPU) bool {
		_, found := p.d.program(cpu).Symbol(name)
		return found
	})))
	e.isTruth = true
	return e, nil
}
