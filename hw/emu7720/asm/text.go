package asm

import (
	"strings"
	"unicode/utf8"
)

// Macros and #define work on text, which need not be valid tokens until it is
// assembled. These functions know just enough to leave strings and comments alone.

// pieceSize returns the size of the word, string, comment or character that text begins with.
func pieceSize(text string) int {
	first, size := utf8.DecodeRuneInString(text)
	switch {
	case isComment(text):
		return len(text)
	case first == '\'' || first == '"':
		for i := 1; i < len(text); i++ {
			if first == '"' && text[i] == '\\' {
				i++
			} else if text[i] == text[0] {
				return i + 1
			}
		}
	case first == '$': // so that $FF is not the name FF
		return 1 + wordSize(text[1:])
	case isWordRune(first):
		return nameSize(text)
	}
	return size
}

func isComment(text string) bool { return text[0] == ';' || strings.HasPrefix(text, "//") }

// cutComment returns a line's code and its comment.
func cutComment(text string) (code, comment string) {
	at := 0
	for at < len(text) && !isComment(text[at:]) {
		at += pieceSize(text[at:])
	}
	return text[:at], text[at:]
}

// cutStatement cuts a line at its first backslash. The rest keeps its columns.
func cutStatement(text string) (first, rest string) {
	if !strings.Contains(text, `\`) {
		return text, ""
	}
	for at := 0; at < len(text); at += pieceSize(text[at:]) {
		if text[at] == '\\' {
			return text[:at], strings.Repeat(" ", utf8.RuneCountInString(text[:at+1])) + text[at+1:]
		}
	}
	return text, ""
}

// textAfter returns what follows a token on its line.
func textAfter(text string, t token) string {
	return strings.TrimPrefix(textFrom(text, t), t.text)
}

func textFrom(text string, t token) string {
	column := 1
	for at := range text {
		if column == t.column {
			return text[at:]
		}
		column++
	}
	return ""
}

// splitArguments cuts at commas, except within parentheses or the <> around an argument.
func splitArguments(text string) (arguments []string) {
	text, _ = cutComment(text)
	if strings.TrimSpace(text) == "" {
		return nil
	}
	for {
		text = strings.TrimSpace(text)
		if inner, rest, closed := strings.Cut(text, ">"); closed && text[0] == '<' {
			rest, more := strings.CutPrefix(strings.TrimSpace(rest), ",")
			if more || rest == "" {
				arguments, text = append(arguments, inner[1:]), rest
				if !more {
					return arguments
				}
				continue
			}
		}
		end := argumentSize(text, ',')
		arguments = append(arguments, strings.TrimSpace(text[:end]))
		if end == len(text) {
			return arguments
		}
		text = text[end+1:]
	}
}

// argumentSize returns the size of the text before the first stop outside parentheses.
func argumentSize(text string, stop byte) int {
	depth := 0
	for at := 0; at < len(text); at += pieceSize(text[at:]) {
		switch {
		case text[at] == stop && depth <= 0:
			return at
		case text[at] == '(':
			depth++
		case text[at] == ')':
			depth--
		}
	}
	return len(text)
}

// parameters gives the position of each upper-case name.
type parameters map[string]int

// substitute puts arguments in place of parameters, and joins what ## stands
// between. It gives up once the line is too long to be assembled.
func (p parameters) substitute(text string, arguments []string) string {
	var out []byte
	for text != "" && len(out) <= maxLineBytes {
		if rest, joins := strings.CutPrefix(text, "##"); joins {
			out, text = []byte(strings.TrimRight(string(out), " \t")), strings.TrimLeft(rest, " \t")
			continue
		}
		size := pieceSize(text)
		name := text[:size]
		if name == `\` { // GNU as writes \parameter
			marked := text[1:][:wordSize(text[1:])]
			if _, found := p[strings.ToUpper(marked)]; found {
				name, size = marked, 1+len(marked)
			}
		}
		if position, found := p[strings.ToUpper(name)]; !found {
			out = append(out, text[:size]...)
		} else if position < len(arguments) {
			out = append(out, arguments[position]...)
		}
		text = text[size:]
	}
	return string(out)
}

// mentions tells whether a name stands in text.
func mentions(text, key string) bool {
	for text != "" {
		size := pieceSize(text)
		if strings.EqualFold(text[:size], key) {
			return true
		}
		text = text[size:]
	}
	return false
}
