package debugger

import (
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"
)

const maxNesting = 64

// expr is a parsed expression. An error while computing it is left in evalErr.
type expr struct {
	value      func() int64
	place      func() place // nil unless it names one
	onBoard    bool         // it reads the chips, not just a frame's result
	pointsInto *space       // for a label's address, with or without an offset
	isTruth    bool         // it is 1 or 0, for yes or no
}

func constant(value int64) expr { return expr{value: func() int64 { return value }} }

type operator struct {
	spelling   string
	precedence int
	apply      func(x, y int64) int64
}

func truth(condition bool) int64 {
	if condition {
		return 1
	}
	return 0
}

// equal takes -1 and 0FFFFh for the same word.
func equal(x, y int64) bool {
	isWord := func(v int64) bool { return v >= math.MinInt16 && v <= math.MaxUint16 }
	return x == y || isWord(x) && isWord(y) && uint16(x) == uint16(y)
}

// operators are C's, longer spellings first. The first two are applied lazily.
var operators = []operator{
	{"||", 1, nil},
	{"&&", 2, nil},
	{"==", 6, func(x, y int64) int64 { return truth(equal(x, y)) }},
	{"!=", 6, func(x, y int64) int64 { return truth(!equal(x, y)) }},
	{"<=", 7, func(x, y int64) int64 { return truth(x <= y) }},
	{">=", 7, func(x, y int64) int64 { return truth(x >= y) }},
	{"<<", 8, func(x, y int64) int64 { return x << uint64(y) }},
	{">>", 8, func(x, y int64) int64 { return x >> uint64(y) }},
	{"|", 3, func(x, y int64) int64 { return x | y }},
	{"^", 4, func(x, y int64) int64 { return x ^ y }},
	{"&", 5, func(x, y int64) int64 { return x & y }},
	{"<", 7, func(x, y int64) int64 { return truth(x < y) }},
	{">", 7, func(x, y int64) int64 { return truth(x > y) }},
	{"+", 9, func(x, y int64) int64 { return x + y }},
	{"-", 9, func(x, y int64) int64 { return x - y }},
	{"*", 10, func(x, y int64) int64 { return x * y }},
	{"/", 10, func(x, y int64) int64 { return x / y }},
	{"%", 10, func(x, y int64) int64 { return x % y }},
}

var prefixes = map[byte]func(int64) int64{
	'+': func(x int64) int64 { return x },
	'-': func(x int64) int64 { return -x },
	'~': func(x int64) int64 { return ^x },
}

// reading says what a name stands for.
type reading int

const (
	asValue   reading = iota // a result's variable, or else what a label's RAM holds
	asPlace                  // a label before a variable of the same name
	asAddress                // a label's own value
)

type parser struct {
	d       *Debugger
	rest    string
	reading reading
	depth   int
	// followed is set where an operand of the command may come next, as in set and x.
	followed bool
}

// parse reads the whole of text as one expression.
func (d *Debugger) parse(text string, as reading) (expr, error) {
	p := parser{d: d, rest: text, reading: as}
	e, err := p.choice()
	if rest := strings.TrimSpace(p.rest); err == nil && rest != "" {
		err = fmt.Errorf("unexpected %.20q", rest)
	}
	return e, err
}

// parseFirst reads one expression and returns what follows it.
func (d *Debugger) parseFirst(text string, as reading) (expr, string, error) {
	p := parser{d: d, rest: text, reading: as, followed: true}
	e, err := p.choice()
	return e, strings.TrimSpace(p.rest), err
}

// evaluate parses and computes an expression.
func (d *Debugger) evaluate(text string, as reading) (int64, error) {
	e, err := d.parse(text, as)
	if err != nil {
		return 0, err
	}
	value := e.value()
	return value, d.evalErr
}

// fail notes the first error while computing.
func (d *Debugger) fail(err error) {
	if d.evalErr == nil {
		d.evalErr = err
	}
}

func (p *parser) take(token string) (found bool) {
	p.rest, found = strings.CutPrefix(strings.TrimSpace(p.rest), token)
	return found
}

func (p *parser) binary(above int) (expr, error) {
	left, err := p.unary()
	for err == nil {
		p.rest = strings.TrimSpace(p.rest)
		op, length, found := p.nextOperator()
		if !found || op.precedence <= above {
			break
		}
		p.rest = p.rest[length:]
		var right expr
		right, err = p.binary(op.precedence)
		left = p.d.combine(op, left, right)
	}
	return left, err
}

func (d *Debugger) combine(op operator, left, right expr) expr {
	e := expr{onBoard: left.onBoard || right.onBoard}
	switch op.spelling {
	case "||", "&&", "==", "!=", "<", "<=", ">", ">=":
		e.isTruth = true
	case "+", "-":
		if right.pointsInto == nil {
			e.pointsInto = left.pointsInto
		} else if left.pointsInto == nil && op.spelling == "+" {
			e.pointsInto = right.pointsInto
		}
	case "&":
		e.isTruth = left.isTruth || right.isTruth
	case "|", "^":
		e.isTruth = left.isTruth && right.isTruth
	}
	switch op.spelling {
	case "||":
		e.value = func() int64 { return truth(left.value() != 0 || right.value() != 0) }
	case "&&":
		e.value = func() int64 { return truth(left.value() != 0 && right.value() != 0) }
	default:
		e.value = func() int64 {
			x, y := left.value(), right.value()
			if y == 0 && (op.spelling == "/" || op.spelling == "%") {
				d.fail(errors.New("division by zero"))
				return 0
			}
			return op.apply(x, y)
		}
	}
	return e
}

func (e expr) through(apply func(int64) int64) expr {
	return expr{value: func() int64 { return apply(e.value()) }, onBoard: e.onBoard}
}

func (e expr) negated() expr {
	e = e.through(func(x int64) int64 { return truth(x == 0) })
	e.isTruth = true
	return e
}

func (p *parser) unary() (expr, error) {
	p.depth++
	if p.depth > maxNesting {
		return expr{}, fmt.Errorf("the expression nests more than %d deep", maxNesting)
	}
	defer func() { p.depth-- }()
	p.rest = strings.TrimSpace(p.rest)
	if p.rest == "" {
		return expr{}, errors.New("the expression ends where a value should be")
	}
	switch first := p.rest[0]; {
	case prefixes[first] != nil:
		p.rest = p.rest[1:]
		e, err := p.unary()
		return e.through(prefixes[first]), err
	case p.take("!"):
		e, err := p.unary()
		return e.negated(), err
	case p.take("&"):
		return p.addressOrNumber()
	case first == '%' || first == '#':
		p.rest = p.rest[1:]
		return assembled(string(first) + p.word())
	case characterLiteral.MatchString(p.rest):
		literal := characterLiteral.FindString(p.rest)
		p.rest = p.rest[len(literal):]
		return assembled(literal)
	case p.take("("):
		return p.closedBy(")", p.reading)
	case first >= '0' && first <= '9':
		return parseNumber(p.word())
	case isNamePart(first):
		return p.nameOrOperator(p.word())
	}
	return expr{}, fmt.Errorf("unexpected %.20q", p.rest)
}

// within parses something in which names are read another way.
func (p *parser) within(as reading, parse func() (expr, error)) (expr, error) {
	outer := p.reading
	p.reading = as
	defer func() { p.reading = outer }()
	return parse()
}

func (p *parser) closedBy(closer string, as reading) (expr, error) {
	followed := p.followed
	p.followed = false
	e, err := p.within(as, p.choice)
	p.followed = followed
	if err == nil && !p.take(closer) {
		err = fmt.Errorf("a %q is missing", closer)
	}
	return e, err
}

func isNamePart(c byte) bool {
	return c >= 'a' && c <= 'z' || c >= 'A' && c <= 'Z' || c >= '0' && c <= '9' || strings.IndexByte("_.$'", c) >= 0
}

func (p *parser) word() (word string) {
	end := 0
	for end < len(p.rest) && isNamePart(p.rest[end]) {
		end++
	}
	word, p.rest = strings.ToLower(p.rest[:end]), p.rest[end:]
	return word
}

func parseNumber(word string) (expr, error) {
	digits, base := word, 10
	if hex, found := strings.CutSuffix(word, "h"); found {
		digits, base = hex, 16
	} else if hex, found := strings.CutPrefix(word, "0x"); found {
		digits, base = hex, 16
	} else if binary, found := strings.CutPrefix(word, "0b"); found {
		digits, base = binary, 2
	}
	value, err := strconv.ParseInt(digits, base, 64)
	if err == nil {
		return constant(value), nil
	}
	if numberForm.MatchString(word) {
		if e, err := assembled(word); err == nil {
			return e, nil
		}
	}
	return expr{}, fmt.Errorf("%.40q is not a whole number such as 12, 0Ch or 0x0C; write a fraction as q15(0.5)", word)
}
