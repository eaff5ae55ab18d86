package asm

type symbolState int

const (
	unplaced  symbolState = iota // a label that the layout has not reached
	deferred                     // an EQU that has not been evaluated
	resolving                    // an EQU that is being evaluated
	known
	faulty // an EQU that has no value
)

type symbol struct {
	name       token
	kind       SymbolKind
	state      symbolState
	value      int64
	definition expression // of an EQU
	fault      error
}

// symbolTable is keyed by upper-case name.
type symbolTable map[string]*symbol

// resolve returns the value of s, which the token use mentions.
func (table symbolTable) resolve(s *symbol, use token, depth int) (int64, error) {
	switch s.state {
	case unplaced:
		return 0, use.errorf("%s has no address yet, and an ORG or a size above it needs one", use.text)
	case resolving:
		return 0, use.errorf("%s is defined in terms of itself", use.text)
	case faulty:
		return 0, s.fault
	case deferred:
		s.state = resolving
		value, err := table.evaluate(s.definition, depth)
		if err != nil {
			s.state, s.fault = faulty, err
			return 0, err
		}
		s.value, s.state = value, known
	}
	return s.value, nil
}

// bounds is the range of values that a place in the code can hold.
type bounds struct {
	what      string
	low, high int64
}

var (
	byteBounds = bounds{"a byte", -128, 0xFF}
	wordBounds = bounds{"a 16-bit word", -32768, 0xFFFF}
)

// within evaluates e and checks its range.
func (table symbolTable) within(e expression, b bounds) (int, error) {
	value, err := table.evaluate(e, 0)
	if err != nil {
		return 0, err
	}
	if value < b.low || value > b.high {
		return 0, e.peek(0).errorf("%d is out of range for %s (%d..%d)", value, b.what, b.low, b.high)
	}
	return int(value), nil
}
