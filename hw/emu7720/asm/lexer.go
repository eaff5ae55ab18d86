package asm

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

type tokenKind int

const (
	endToken tokenKind = iota
	nameToken
	numberToken
	stringToken
	symbolToken // punctuation and operators
)

type token struct {
	kind         tokenKind
	text         string // as written; a string's content
	key          string // upper case; empty for a string
	line, column int    // line is a row's number
}

// errorf makes an error that points at the token.
func (t token) errorf(format string, args ...any) error {
	return Error{Line: t.line, Column: t.column, Cause: fmt.Sprintf(format, args...)}
}

// expected makes the error for a token that stands where something else should.
func (t token) expected(what string) error {
	if t.kind == endToken {
		return t.errorf("expected %s", what)
	}
	return t.errorf("expected %s, found %q", what, t.text)
}

// cursor reads a run of tokens, and then its end token for ever.
type cursor struct {
	tokens []token
	end    token
}

func (c *cursor) done() bool { return len(c.tokens) == 0 }

func (c *cursor) peek(ahead int) token {
	if ahead < len(c.tokens) {
		return c.tokens[ahead]
	}
	return c.end
}

func (c *cursor) next() token {
	t := c.peek(0)
	if !c.done() {
		c.tokens = c.tokens[1:]
	}
	return t
}

func (c *cursor) accept(key string) bool {
	found := c.peek(0).key == key
	if found {
		c.next()
	}
	return found
}

func (c *cursor) expect(key string) error {
	if !c.accept(key) {
		return c.peek(0).expected(strconv.Quote(key))
	}
	return nil
}

func (c *cursor) expectEnd() error {
	if !c.done() {
		return c.peek(0).errorf("unexpected %q", c.peek(0).text)
	}
	return nil
}

// slice returns the tokens from one index up to another.
func (c *cursor) slice(from, to int) cursor {
	end := c.peek(to)
	return cursor{c.tokens[from:to], token{line: end.line, column: end.column}}
}

// withOperand returns the tokens with a comma and a number after them.
func (c *cursor) withOperand(number string) cursor {
	comma, value := c.end, c.end
	comma.kind, comma.text, comma.key = symbolToken, ",", ","
	value.kind, value.text, value.key = numberToken, number, number
	return cursor{append(slices.Clip(c.tokens), comma, value), c.end}
}

// split returns the comma-separated operands.
func (c *cursor) split() []cursor {
	if c.done() {
		return nil
	}
	var operands []cursor
	start := 0
	for i, t := range c.tokens {
		if t.key == "," {
			operands = append(operands, c.slice(start, i))
			start = i + 1
		}
	}
	return append(operands, c.slice(start, len(c.tokens)))
}

// lex splits a line into tokens. With an error it returns those before the fault.
func lex(text string, line int) (cursor, error) {
	c := cursor{end: token{line: line, column: 1}}
	if len(text) > maxLineBytes {
		return c, c.end.errorf("line is longer than the limit of %d bytes", maxLineBytes)
	}
	for column := 1; text != "" && !isComment(text); {
		r, size := utf8.DecodeRuneInString(text)
		if unicode.IsSpace(r) {
			text, column = text[size:], column+1
			continue
		}
		t := token{line: line, column: column}
		size, err := t.scan(text)
		if err != nil {
			return c, err
		}
		column += utf8.RuneCountInString(text[:size])
		text = text[size:]
		c.tokens, c.end.column = append(c.tokens, t), column
	}
	return c, nil
}

// scan fills in the token that text starts with, and returns its size in bytes.
func (t *token) scan(text string) (size int, err error) {
	first, _ := utf8.DecodeRuneInString(text)
	switch {
	case first == '\'' || first == '"':
		return t.scanString(text)
	case isDigit(first), (first == '$' || first == '#') && wordSize(text[1:]) > 0,
		first == '.' && len(text) > 1 && isDigit(rune(text[1])):
		t.kind, size = numberToken, 1+wordSize(text[1:])
	case isWordRune(first):
		t.kind, size = nameToken, nameSize(text)
	case len(text) > 1 && (binaryOperators[text[:2]].apply != nil || text[:2] == "<>"):
		t.kind, size = symbolToken, 2
	case strings.ContainsRune("+-*/%&|^~!<>=()[],:$", first):
		t.kind, size = symbolToken, 1
	case first == utf8.RuneError:
		return 0, t.errorf("a character from a legacy code page stands outside a comment; save the file as UTF-8")
	default:
		return 0, t.errorf("unexpected character %q", first)
	}
	t.text, t.key = text[:size], strings.ToUpper(text[:size])
	return size, nil
}

// scanString reads 'text', where a doubled quote is a quote, or "text" with
// backslash escapes.
func (t *token) scanString(text string) (int, error) {
	quote, rest := text[0], text[1:]
	var content []byte
	for rest != "" {
		switch {
		case rest[0] >= utf8.RuneSelf:
			return 0, t.errorf("a string may hold only ASCII; give other bytes as numbers")
		case quote == '\'' && strings.HasPrefix(rest, "''"):
			content, rest = append(content, quote), rest[2:]
		case rest[0] == quote:
			t.kind, t.text = stringToken, string(content)
			return len(text) - len(rest) + 1, nil
		case quote == '"' && rest[0] == '\\':
			r, tail, err := unescape(rest)
			if err != nil || r > 0xFF {
				return 0, t.errorf(`unknown escape in string; use \n, \r, \t, \0, \\, \" or \xHH`)
			}
			content, rest = append(content, byte(r)), tail
		default:
			content, rest = append(content, rest[0]), rest[1:]
		}
	}
	return 0, t.errorf("string has no closing %c", quote)
}

// unescape reads the escape that text begins with: one of C's, or \e.
func unescape(text string) (r rune, tail string, err error) {
	octal := text[1:min(4, len(text))]
	octal = octal[:len(octal)-len(strings.TrimLeft(octal, "01234567"))]
	switch {
	case octal != "":
		value, err := strconv.ParseUint(octal, 8, 8)
		return rune(value), text[1+len(octal):], err
	case strings.HasPrefix(text, `\e`):
		return 0x1B, text[2:], nil
	case strings.HasPrefix(text, `\'`):
		return '\'', text[2:], nil
	}
	r, _, tail, err = strconv.UnquoteChar(text, '"')
	return r, tail, err
}

func isDigit(r rune) bool { return '0' <= r && r <= '9' }

func isWordRune(r rune) bool {
	return isDigit(r) || unicode.IsLetter(r) || strings.ContainsRune("_.?@", r)
}

// wordSize allows a $ within a word, as CP/M's assemblers do.
func wordSize(text string) int {
	if strings.HasPrefix(text, "$") {
		return 0
	}
	return len(text) - len(strings.TrimLeftFunc(text, func(r rune) bool { return isWordRune(r) || r == '$' }))
}

func nameSize(text string) int {
	size := wordSize(text)
	if strings.EqualFold(text[:size], "AF") && strings.HasPrefix(text[size:], "'") {
		size++
	}
	return size
}
