package asm

import (
	"errors"
	"math"
	"strconv"
	"strings"
)

type operator struct {
	precedence int
	apply      func(x, y int64) int64
}

// truth is all ones, as in pasmo, so that it can serve as a mask.
func truth(condition bool) int64 {
	if condition {
		return -1
	}
	return 0
}

var binaryOperators = map[string]operator{
	"||": {1, func(x, y int64) int64 { return truth(x != 0 || y != 0) }},
	"&&": {2, func(x, y int64) int64 { return truth(x != 0 && y != 0) }},
	"|":  {3, func(x, y int64) int64 { return x | y }},
	"^":  {4, func(x, y int64) int64 { return x ^ y }},
	"&":  {5, func(x, y int64) int64 { return x & y }},
	"==": {6, func(x, y int64) int64 { return truth(x == y) }},
	"!=": {6, func(x, y int64) int64 { return truth(x != y) }},
	"<":  {7, func(x, y int64) int64 { return truth(x < y) }},
	"<=": {7, func(x, y int64) int64 { return truth(x <= y) }},
	">":  {7, func(x, y int64) int64 { return truth(x > y) }},
	">=": {7, func(x, y int64) int64 { return truth(x >= y) }},
	"<<": {8, func(x, y int64) int64 { return x << y }},
	">>": {8, func(x, y int64) int64 { return x >> y }},
	"+":  {9, func(x, y int64) int64 { return x + y }},
	"-":  {9, func(x, y int64) int64 { return x - y }},
	"*":  {10, func(x, y int64) int64 { return x * y }},
	"/":  {10, func(x, y int64) int64 { return x / y }},
	"%":  {10, func(x, y int64) int64 { return x % y }},
}

var operatorSpellings = map[string]string{
	"OR": "|", "XOR": "^", "AND": "&", "SHL": "<<", "SHR": ">>", "MOD": "%",
	"=": "==", "<>": "!=", "EQ": "==", "NE": "!=", "LT": "<", "LE": "<=", "GT": ">", "GE": ">=",
}

var unaryOperators = map[string]func(int64) int64{
	"+":    func(x int64) int64 { return x },
	"-":    func(x int64) int64 { return -x },
	"~":    func(x int64) int64 { return ^x },
	"NOT":  func(x int64) int64 { return ^x },
	"!":    func(x int64) int64 { return truth(x == 0) },
	"HIGH": func(x int64) int64 { return x >> 8 & 0xFF },
	"LOW":  func(x int64) int64 { return x & 0xFF },
}

// expression is an operand that can be evaluated once its symbols are known.
type expression struct {
	cursor
	here *symbol // the value of $
	// condition asks for NOT, = and truth as sources for 16-bit assemblers mean them in an IF.
	condition bool
}

// evaluator computes one expression. Every value it handles fits 32 bits with
// a sign, so no step can overflow unseen.
type evaluator struct {
	expression
	symbols  *symbolTable
	depth    int
	skipping bool // within an operand whose value cannot matter
}

func (table *symbolTable) evaluate(e expression, depth int) (int64, error) {
	v := evaluator{expression: e, symbols: table, depth: depth}
	value, err := v.choice()
	if err != nil {
		return 0, err
	}
	return value, v.expectEnd()
}

// choice reads "x ? y : z", or just x.
func (v *evaluator) choice() (int64, error) {
	x, err := v.binary(1)
	if err != nil || !v.accept("?") {
		return x, err
	}
	y, err := v.unless(!isTrue(x), v.choice)
	if err == nil {
		err = v.expect(":")
	}
	if err != nil {
		return 0, err
	}
	z, err := v.unless(isTrue(x), v.choice)
	if isTrue(x) {
		return y, err
	}
	return z, err
}

// unless reads an operand. If skip is set, it need only be well formed.
func (v *evaluator) unless(skip bool, read func() (int64, error)) (int64, error) {
	was := v.skipping
	v.skipping = was || skip
	value, err := read()
	v.skipping = was
	return value, err
}

// defined reads the "name" or "(name)" after DEFINED.
func (v *evaluator) defined() (int64, error) {
	bracketed := v.accept("(")
	name := v.next()
	if name.kind != nameToken {
		return 0, name.expected("a name")
	}
	value := truth(v.symbols.definedAbove(name))
	if bracketed {
		return value, v.expect(")")
	}
	return value, nil
}

func (v *evaluator) binary(lowest int) (int64, error) {
	x, err := v.unary()
	for err == nil {
		at := v.peek(0)
		name := at.key
		if usual, ok := operatorSpellings[name]; ok {
			name = usual
		}
		op := binaryOperators[name]
		if op.precedence < lowest {
			break
		}
		v.next()
		var y int64
		settled := name == "&&" && x == 0 || name == "||" && x != 0
		y, err = v.unless(settled, func() (int64, error) { return v.binary(op.precedence + 1) })
		if err != nil {
			break
		}
		switch {
		case v.skipping:
			continue
		case v.condition && (name == "==" || name == "!=") && min(x, y) >= math.MinInt16 && max(x, y) <= math.MaxUint16:
			x, y = x&0xFFFF, y&0xFFFF
		case y == 0 && (name == "/" || name == "%"):
			return 0, at.errorf("division by zero")
		case (y < 0 || y > 31) && (name == "<<" || name == ">>"):
			return 0, at.errorf("shift count %d is outside 0..31", y)
		}
		x = op.apply(x, y)
		if x < math.MinInt32 || x > math.MaxInt32 {
			return 0, at.errorf("the result does not fit 32 bits with a sign")
		}
	}
	return x, err
}

func (v *evaluator) unary() (int64, error) {
	t := v.next()
	v.depth++
	if v.depth > maxNesting {
		return 0, t.errorf("expression nests deeper than the limit of %d", maxNesting)
	}
	defer func() { v.depth-- }()

	s := v.symbols.find(t) // first, so that a label may be called "low"
	switch {
	case s != nil && v.skipping:
		return 0, nil
	case s != nil:
		value, err := v.symbols.resolve(s, t, v.depth)
		if v.condition && !isTrue(value) {
			value = 0
		}
		return value, err
	case t.key == "DEFINED":
		return v.defined()
	case t.key == "NUL":
		blank := v.done()
		v.tokens = nil
		return truth(blank), nil
	case t.key == "NOT" && v.condition:
		x, err := v.binary(binaryOperators["=="].precedence)
		if x == math.MaxUint16 {
			return 0, err
		}
		return ^x, err
	}
	if apply := unaryOperators[t.key]; apply != nil {
		x, err := v.unary()
		return apply(x), err
	}
	return v.primary(t)
}

func (v *evaluator) primary(t token) (int64, error) {
	switch {
	case t.kind == numberToken:
		return parseNumber(t)
	case t.key == "%" && v.peek(0).kind == numberToken, t.key == "&" && v.peek(0).column == t.column+1 && v.peek(0).key != "":
		digits := v.next()
		t.text, t.key = t.text+digits.text, t.key+digits.key
		return parseNumber(t)
	case t.kind == stringToken && len(t.text) == 1:
		return int64(t.text[0]), nil
	case t.kind == stringToken:
		return 0, t.errorf("a string used as a number must hold one character")
	case t.key == "$" && v.skipping:
		return 0, nil
	case t.key == "$":
		return v.symbols.resolve(v.here, t, v.depth)
	case t.key == "(":
		x, err := v.choice()
		if err != nil {
			return 0, err
		}
		return x, v.expect(")")
	case t.kind != nameToken:
		return 0, t.expected("a value")
	}
	if digits, ok := strings.CutPrefix(t.key, "Q"); ok && v.peek(0).key == "(" {
		if bits, err := strconv.Atoi(digits); err == nil && bits <= 15 {
			return v.fixedPoint(t, bits)
		}
	}
	if v.skipping {
		return 0, nil
	}
	if _, err := strconv.ParseUint(strings.TrimSuffix(t.key, "H"), 16, 32); err == nil && strings.HasSuffix(t.key, "H") {
		return 0, t.errorf("%s is not defined; as a hex number it is written 0%s", t.text, t.text)
	}
	if v.condition {
		return 0, t.errorf("%s is not defined above this line; IFDEF asks whether it is", t.text)
	}
	return 0, t.errorf("%s is not defined", t.text)
}

// fixedPoint reads the "(-0.52)" of Q15(-0.52), and rounds it to a 16-bit word.
func (v *evaluator) fixedPoint(name token, fractionBits int) (int64, error) {
	v.next()
	text := ""
	for !v.done() && v.peek(0).key != ")" {
		text += v.next().text
	}
	real, err := strconv.ParseFloat(text, 64)
	if err != nil || math.IsNaN(real) {
		return 0, name.errorf("%s takes one real number, as in %s(-0.25)", name.text, name.text)
	}
	if limit := math.Ldexp(1, 15-fractionBits); real < -limit || real >= limit {
		return 0, name.errorf("%s holds values from %g to just under %g, not %s", name.text, -limit, limit, text)
	}
	return min(int64(math.Round(math.Ldexp(real, fractionBits))), math.MaxInt16), v.expect(")")
}

// radixes is in the order of trial: 0B0H is hex, and so is $1B.
var radixes = []struct {
	prefix, suffix string
	base           int
}{
	{"&H", "", 16}, {"&X", "", 16}, {"&O", "", 8}, {"&", "", 16},
	{"$", "", 16}, {"#0X", "", 16}, {"#", "", 16}, {"0X", "", 16}, {"", "H", 16},
	{"%", "", 2}, {"", "B", 2}, {"0B", "", 2},
	{"", "O", 8}, {"", "Q", 8}, {"", "D", 10}, {"", "", 10},
}

var digitSeparators = strings.NewReplacer("_", "", "$", "")

func parseNumber(t token) (int64, error) {
	for _, radix := range radixes {
		digits, hasPrefix := strings.CutPrefix(t.key, radix.prefix)
		digits, hasSuffix := strings.CutSuffix(digits, radix.suffix)
		if !hasPrefix || !hasSuffix {
			continue
		}
		value, err := strconv.ParseInt(digitSeparators.Replace(digits), radix.base, 32)
		if err == nil {
			return value, nil
		}
		if errors.Is(err, strconv.ErrRange) {
			return 0, t.errorf("%s does not fit 32 bits with a sign", t.text)
		}
		break
	}
	if strings.Contains(t.key, ".") {
		return 0, t.errorf("%s is not a whole number; write a fraction as Q15(%s)", t.text, t.text)
	}
	return 0, t.errorf("%s is not a number", t.text)
}
