package asm

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"lab7720/internal/sys/textfile"
)

// textDefinition is what #define puts in place of a name.
type textDefinition struct {
	parameters parameters // nil if it takes no arguments
	text       string
}

// namesADefinition holds the directives whose operand #define must leave alone.
var namesADefinition = wordSet("IFDEF IFNDEF UNDEF UNDEFINE")

// predefine makes a constant of each NAME=VALUE or NAME.
func (a *assembler) predefine(defines []string) error {
	for _, define := range defines {
		s, err := a.parseDefine(define)
		if fault := (Error{}); errors.As(err, &fault) {
			return errors.New(textfile.Printable(fmt.Sprintf("-D %.80s: %s", define, fault.Cause)))
		}
		if earlier := a.symbols.global[s.name.key]; earlier != nil {
			earlier.value = s.value
			continue
		}
		a.symbols.global[s.name.key], a.declared = s, append(a.declared, s)
	}
	return nil
}

func (a *assembler) parseDefine(define string) (*symbol, error) {
	c, err := lex(define, 0)
	name := c.next()
	s := &symbol{name: name, kind: Constant, state: known, value: truth(true)}
	switch {
	case err != nil:
		return nil, err
	case name.kind != nameToken || isDotted(name) || a.set.isRegister(name.key):
		return nil, name.errorf("write NAME=VALUE, with a name that a constant may have")
	case c.done():
		return s, nil
	case !c.accept("="):
		return nil, name.errorf("write NAME=VALUE")
	}
	s.value, err = a.symbols.evaluate(expression{cursor: c, here: &symbol{}}, 0)
	return s, err
}

// UsesDefine tells whether the source mentions the name in one of Options.Defines.
func (p *Program) UsesDefine(define string) bool {
	name, _, _ := strings.Cut(define, "=")
	return slices.Contains(p.usedDefines, strings.ToUpper(strings.TrimSpace(name)))
}

// defineText handles "#define name text" and "#define name(parameters) text".
// Text that is a number also makes a constant, for the lines above and the debugger.
func defineText(a *assembler, _ *reader, l *line) (err error) {
	name := l.operands.next()
	if name.kind != nameToken {
		return name.expected("a name")
	}
	if earlier := a.symbols.global[name.key]; earlier != nil && earlier.name.line == 0 {
		return a.redefinition(name, earlier)
	}
	var d textDefinition
	d.text, _ = cutComment(textAfter(l.text, name))
	if list, takesArguments := strings.CutPrefix(d.text, "("); takesArguments {
		list, text, closed := strings.Cut(list, ")")
		names, fault := lex(list, name.line)
		d.parameters, err = readParameters(names)
		if !closed || fault != nil || err != nil {
			return name.errorf("expected the names of parameters between the parentheses; before a value, leave a space")
		}
		d.text = text
	}
	d.text = strings.TrimSpace(d.text)
	if earlier, found := a.texts[name.key]; found && earlier.text != d.text {
		a.warn(name, name.text+" is given another meaning")
	}
	a.texts[name.key] = d

	s := &symbol{name: name}
	s.define(expression{cursor: l.operands, here: &symbol{}})
	if l.fault != nil || d.parameters != nil || d.text == "" {
		s.state, s.fault = faulty, name.errorf("%s is used as a value above this line, which gives it none", name.text)
	}
	if earlier := a.symbols.texts[name.key]; earlier != nil {
		earlier.later = append(earlier.later, s)
	} else {
		a.symbols.texts[name.key], a.textSymbols = s, append(a.textSymbols, s)
	}
	return nil
}

func undefineText(a *assembler, _ *reader, l *line) error {
	name := l.operands.next()
	if name.kind != nameToken {
		return name.expected("a name")
	}
	if s := a.symbols.texts[name.key]; s != nil && s.last().undefined == 0 {
		s.last().undefined = name.line
	}
	delete(a.texts, name.key)
	return l.operands.expectEnd()
}

// declareTextConstants lists each #define that turns out to be a number.
func (a *assembler) declareTextConstants() {
	for _, s := range a.textSymbols {
		_, err := a.symbols.resolve(s.last(), s.name, 0)
		if err == nil && a.symbols.global[s.name.key] == nil && !a.set.isRegister(s.name.key) && !isDotted(s.name) {
			a.symbols.global[s.name.key], a.declared = s, append(a.declared, s)
		}
	}
}

// expandTexts replaces each name that #define knows, except those being replaced already.
func (a *assembler) expandTexts(at token, text string, within []string) (string, error) {
	var out strings.Builder
	asked := false // the name follows DEFINED
	for text != "" && !a.stopped() {
		piece := text[:pieceSize(text)]
		key := strings.ToUpper(piece)
		text = text[len(piece):]
		d, found := a.texts[key]
		found = found && !asked && !slices.Contains(within, key)
		asked = key == "DEFINED" || asked && strings.Contains(" \t(", piece)
		if list, called := strings.CutPrefix(strings.TrimLeft(text, " \t"), "("); found && d.parameters != nil {
			end := argumentSize(list, ')')
			found = called && end < len(list)
			if found {
				arguments := splitArguments(list[:end])
				if len(arguments) != len(d.parameters) {
					return "", at.errorf("%s takes %d arguments, not %d", piece, len(d.parameters), len(arguments))
				}
				for i := range arguments {
					var err error
					if arguments[i], err = a.expandTexts(at, arguments[i], append(within, "")); err != nil {
						return "", err
					}
				}
				d.text, text = d.parameters.substitute(d.text, arguments), list[end+1:]
			}
		}
		if found {
			a.spend(at.line, len(d.text)+len(text))
			if len(within) >= maxDepth {
				return "", at.errorf("#define nests deeper than the limit of %d", maxDepth)
			}
			var err error
			if piece, err = a.expandTexts(at, d.text, append(within, key)); err != nil {
				return "", err
			}
		}
		out.WriteString(piece)
		if out.Len() > maxLineBytes {
			return "", at.errorf("with #define the line passes the limit of %d bytes", maxLineBytes)
		}
	}
	return out.String(), nil
}
