package asm

import (
	"fmt"
	"slices"
	"sort"
	"strings"
)

// block holds the names that are private to one expansion or PROC.
type block struct {
	parent    *block
	opening   token
	procedure bool
	arguments []string
	names     map[string]*localName
}

// localName hides other symbols of its name from its row on.
type localName struct {
	row    int
	symbol *symbol // nil until it is defined
}

func (b *block) declare(name token) *localName {
	if b.names == nil {
		b.names = map[string]*localName{}
	}
	local := &localName{row: name.line}
	if isDotted(name) {
		local.row = 0
	}
	b.names[name.key] = local
	return local
}

func isDotted(name token) bool { return len(name.key) > 1 && name.key[0] == '.' }

// local returns the innermost private name that a token can mean, or nil.
func (table *symbolTable) local(name token) *localName {
	if name.line == 0 {
		return nil
	}
	for b := table.program.row(name.line).block; b != nil; b = b.parent {
		if local := b.names[name.key]; local != nil && local.row <= name.line {
			return local
		}
	}
	return nil
}

// key joins a dotted name to the label above it. The space keeps it apart from any written name.
func (table *symbolTable) key(name token) string {
	if isDotted(name) && name.line > 0 {
		return strings.ToUpper(table.program.row(name.line).under) + " " + name.key
	}
	return name.key
}

// find returns the symbol that a name means on its row, or nil.
func (table *symbolTable) find(name token) *symbol {
	if name.kind != nameToken {
		return nil
	}
	if local := table.local(name); local != nil {
		return local.symbol.asOf(name.line)
	}
	s := table.global[table.key(name)]
	if dot := strings.LastIndexByte(name.key, '.'); s == nil && dot > 0 {
		s = table.global[name.key[:dot]+" "+name.key[dot:]]
	}
	// A dotted name with just one definition is known everywhere, as in pasmo.
	if all := table.dotted[name.key]; s == nil && len(all) == 1 {
		s = all[0]
	}
	if s == nil {
		s = table.texts[name.key]
	}
	if s != nil {
		s.used = true
	}
	return s.asOf(name.line)
}

// asOf returns the value that a variable has on a row: the last given above it, or else the last of all.
func (s *symbol) asOf(row int) *symbol {
	if s == nil || len(s.later) == 0 {
		return s
	}
	above := sort.Search(len(s.later), func(i int) bool { return s.later[i].name.line >= row })
	switch {
	case above > 0:
		return s.later[above-1]
	case s.name.line < row:
		return s
	}
	return s.last()
}

func (s *symbol) last() *symbol {
	if len(s.later) > 0 {
		return s.later[len(s.later)-1]
	}
	return s
}

func (table *symbolTable) definedAbove(name token) bool {
	s := table.find(name)
	return s != nil && s.name.line <= name.line && (s.undefined == 0 || s.undefined > name.line)
}

// owner returns the private name that a definition fills, or nil if it is global.
// A dotted name belongs to the expansion that spells it out, and not to one that
// was handed it as an argument.
func (a *assembler) owner(name token) *localName {
	r := a.program.row(name.line)
	if !isDotted(name) || r.block == nil {
		return a.symbols.local(name)
	}
	for ; r.Expanded; r = a.program.row(r.parent) {
		if !mentions(a.program.FileLines(r.File)[r.Line-1], name.key) && r.block.isGiven(name) {
			continue
		}
		if local := r.block.names[name.key]; local != nil {
			return local
		}
		a.warnOfHiddenArgument(r.block, name)
		return r.block.declare(name)
	}
	return a.symbols.local(name)
}

func (b *block) isGiven(name token) bool {
	return slices.ContainsFunc(b.arguments, func(argument string) bool { return mentions(argument, name.key) })
}

func (a *assembler) warnOfHiddenArgument(b *block, name token) {
	if b.isGiven(name) {
		a.warn(b.opening, fmt.Sprintf("the argument %s means the macro's own local name; rename one of them", name.text))
	}
}

// defined returns what a definition of name would collide with, or nil.
func (a *assembler) defined(name token, local *localName) *symbol {
	if local != nil {
		return local.symbol
	}
	return a.symbols.global[a.symbols.key(name)]
}

func (a *assembler) declare(name token) *symbol {
	local := a.owner(name)
	s := &symbol{name: name, private: local != nil}
	switch earlier := a.defined(name, local); {
	case earlier != nil:
		a.report(a.redefinition(name, earlier))
		return s
	case a.set.isRegister(name.key):
		a.report(name.errorf("%s is a register or condition, so it cannot be a symbol", name.text))
		return s
	case local != nil:
		local.symbol = s
	default:
		a.symbols.global[a.symbols.key(name)] = s
		if isDotted(name) {
			a.symbols.dotted[name.key] = append(a.symbols.dotted[name.key], s)
		}
	}
	a.declared = append(a.declared, s)
	return s
}

func (a *assembler) redefinition(name token, earlier *symbol) error {
	p := a.program
	switch {
	case earlier.name.line == 0:
		return name.errorf("%s is already defined by -D; to give it a default, put this line between IFNDEF %[1]s and ENDIF", name.text)
	case p.row(earlier.name.line).Position != p.row(name.line).Position:
		return name.errorf("%s is already defined on %s", name.text, p.lineName(earlier.name.line, name.line))
	case p.row(name.line).Expanded:
		return name.errorf("%s is defined again by each expansion; declare it LOCAL, or begin it with a dot", name.text)
	}
	return name.errorf("%s is already defined by this same line; is the file included twice?", name.text)
}

func (a *assembler) declareLabel(l *line) *symbol {
	name := l.label
	alone := !l.colon && l.op.kind == endToken
	// A word such as NOLIST, alone in the first column, is a label that may repeat until something uses it.
	if earlier := a.symbols.global[a.symbols.key(name)]; alone && earlier != nil && remarks[directiveName(name)] {
		earlier.repeated = a.redefinition(name, earlier)
		return &symbol{name: name}
	}
	if l.colon && a.set.isMnemonic(name.key) && !strings.HasPrefix(textAfter(l.text, name), ":") {
		a.warn(name, name.text+` is taken for a label; between statements write \`)
	}
	s := a.declare(name)
	s.withoutColon = !l.colon
	if !isDotted(name) && !s.private {
		a.under = name.text
		a.program.row(name.line).under = name.text
	}
	return s
}

// declareVariable gives a name a value that a later line may replace.
func (a *assembler) declareVariable(name token, definition expression, again bool) *symbol {
	const shallow = maxNesting - 64
	s := &symbol{name: name}
	if earlier := a.defined(name, a.owner(name)); earlier != nil && earlier.variable && again {
		earlier.later = append(earlier.later, s)
	} else {
		s = a.declare(name)
	}
	s.variable = true
	s.define(definition)
	// Settling the easy ones now keeps a counter from becoming one long chain.
	if slices.ContainsFunc(definition.tokens, isDotted) {
		return s
	}
	if value, err := a.symbols.try(definition, shallow); err == nil {
		s.value, s.state = value, known
	}
	return s
}

// listSymbols gives every symbol a name of its own: a dotted name that repeats
// gets its label before it, and a private one a number after it.
func (a *assembler) listSymbols() {
	p, uses := a.program, map[string]int{}
	p.aliases = map[string]int{}
	for _, s := range a.declared {
		name, last := s.name.text, s.last()
		if last.state != known || s.private && last.kind == Constant {
			continue
		}
		full := name
		if isDotted(s.name) && !s.private {
			full = p.row(s.name.line).under + name
			p.aliases[strings.ToUpper(full)] = len(p.Symbols)
		}
		if s.private || len(a.symbols.dotted[s.name.key]) > 1 {
			name = full
			for key := strings.ToUpper(full); s.private && name == full || a.symbols.global[strings.ToUpper(name)] != nil; {
				uses[key]++
				name = fmt.Sprintf("%s?%d", full, uses[key])
			}
		}
		p.Symbols = append(p.Symbols, Symbol{name, int(last.value), last.kind})
	}
}
