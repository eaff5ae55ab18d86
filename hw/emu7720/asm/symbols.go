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

	variable     bool      // DEFL may give it another value
	later        []*symbol // those values, in the order of their rows
	undefined    int       // the row of its #undef, or 0
	private      bool      // to an expansion or a PROC
	withoutColon bool
	repeated     error // to report if it is used
	used         bool
}

func (s *symbol) define(value expression) { s.kind, s.state, s.definition = Constant, deferred, value }

// symbolTable is keyed by upper-case name. A name that -D defines is on row 0.
type symbolTable struct {
	program *Program
	global  map[string]*symbol
	dotted  map[string][]*symbol // the definitions of each .name
	texts   map[string]*symbol   // from #define
	trying  bool
}

func newSymbolTable(p *Program) *symbolTable {
	return &symbolTable{program: p, global: map[string]*symbol{}, dotted: map[string][]*symbol{}, texts: map[string]*symbol{}}
}

// try is evaluate for a value that may not be known yet: a failure leaves no trace.
func (table *symbolTable) try(e expression, depth int) (int64, error) {
	table.trying = true
	defer func() { table.trying = false }()
	return table.evaluate(e, depth)
}

// resolve returns the value of s, which the token use mentions.
func (table *symbolTable) resolve(s *symbol, use token, depth int) (int64, error) {
	if s.repeated != nil {
		return 0, s.repeated
	}
	if s.undefined != 0 && s.undefined < use.line {
		return 0, use.errorf("%s is no longer defined", use.text)
	}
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
			if table.trying {
				s.state = deferred
			}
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
func (table *symbolTable) within(e expression, b bounds) (int, error) {
	value, err := table.evaluate(e, 0)
	if err != nil {
		return 0, err
	}
	if value < b.low || value > b.high {
		return 0, e.peek(0).errorf("%d is out of range for %s (%d..%d)", value, b.what, b.low, b.high)
	}
	return int(value), nil
}
