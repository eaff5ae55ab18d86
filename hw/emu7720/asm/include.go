package asm

import (
	"errors"
	"fmt"
	"slices"
	"strings"
)

// Include is a file that INCLUDE or INCBIN read.
type Include struct {
	From, Name string // the file that asked for it, and the name as written there
	Path       string // what messages call it; the same for each mention of one file
	Content    []byte
}

type sourceFile struct {
	name  string
	lines []string
}

func (f sourceFile) reader() *reader {
	r := &reader{lines: make([]sourceLine, len(f.lines))}
	for i, text := range f.lines {
		r.lines[i] = sourceLine{Position{f.name, i + 1}, text}
	}
	return r
}

// cutFileName reads a name in quotes, in <> or bare. A backslash in it is no escape.
func cutFileName(l *line) (name, rest string, err error) {
	text := strings.TrimSpace(l.operandText())
	if text == "" || text[0] == ';' {
		return "", "", l.op.errorf("%s needs a file's name", l.op.text)
	}
	if kind := strings.IndexByte(`"'<`, text[0]); kind >= 0 {
		closing := `"'>`[kind:][:1]
		name, rest, closed := strings.Cut(text[1:], closing)
		if !closed {
			return "", "", l.op.errorf("the file's name has no closing %s", closing)
		}
		return name, rest, nil
	}
	end := strings.IndexAny(text+";", " \t;,")
	return text[:end], text[end:], nil
}

// open reads each file once, however often it is asked for.
func (a *assembler) open(l *line, name string) (Include, error) {
	p := a.program
	file := Include{From: p.row(l.op.line).File, Name: name}
	if i := slices.IndexFunc(p.Includes, func(other Include) bool { return other.Name == name && other.From == file.From }); i >= 0 {
		return p.Includes[i], nil
	}
	err := errors.New("this source comes from no folder")
	if len(p.Includes) == maxIncludes {
		err = fmt.Errorf("the source passes the limit of %d included files", maxIncludes)
	} else if a.options.Open != nil {
		file.Path, file.Content, err = a.options.Open(file.From, name)
	}
	if !slices.ContainsFunc(p.Includes, func(other Include) bool { return other.Path == file.Path }) {
		a.fileBytes += len(file.Content)
	}
	if err == nil && a.fileBytes > MaxSourceBytes {
		err = fmt.Errorf("the files together pass the limit of %d bytes", MaxSourceBytes)
	}
	if err != nil {
		return file, l.op.errorf("cannot include %s: %v", name, err)
	}
	p.Includes = append(p.Includes, file)
	return file, nil
}

// include ends the assembly on any fault, since all that the file defines would be missed.
func include(a *assembler, r *reader, l *line) error {
	file, err := a.includedSource(l)
	if err != nil {
		a.abort(err)
		return nil
	}
	inner := file.reader()
	inner.block, a.reading = r.block, append(a.reading, file.name)
	a.readWithin(r, inner, l.op)
	a.reading, a.bytesRead = a.reading[:len(a.reading)-1], a.bytesRead+len(inner.lines)
	return nil
}

func (a *assembler) includedSource(l *line) (sourceFile, error) {
	name, rest, err := cutFileName(l)
	if err != nil {
		return sourceFile{}, err
	}
	if rest, _ = cutComment(rest); strings.TrimSpace(rest) != "" {
		return sourceFile{}, l.op.errorf("unexpected %q after the file's name; a name with spaces goes in quotes", strings.TrimSpace(rest))
	}
	opened, err := a.open(l, name)
	if err != nil {
		return sourceFile{}, err
	}
	// A file may be entered once more while it is open, so that IFNDEF can guard it.
	if first := slices.Index(a.reading, opened.Path); first >= 0 {
		if again := slices.Index(a.reading[first+1:], opened.Path); again >= 0 {
			return sourceFile{}, l.op.errorf("%s includes itself, in a cycle: %s", name, strings.Join(a.reading[first:first+again+2], " -> "))
		}
	}
	file := sourceFile{opened.Path, a.program.FileLines(opened.Path)}
	if file.lines == nil {
		file.lines, err = sourceLines(string(opened.Content))
		if err != nil {
			return file, l.op.errorf("cannot include %s: %v", name, err)
		}
		a.program.included = append(a.program.included, file)
	}
	return file, nil
}

// includeBinary handles "INCBIN file[,offset[,size]]".
func includeBinary(a *assembler, _ *reader, l *line) error {
	if a.program.CPU != Z80 {
		return l.op.errorf("the 7720 has no bytes; INCLUDE a file of DW lines")
	}
	name, rest, err := cutFileName(l)
	if err != nil {
		return err
	}
	file, err := a.open(l, name)
	if err != nil {
		return err
	}
	c, err := lex(rest, l.op.line)
	if err != nil || !c.done() && (!c.accept(",") || len(c.split()) > 2) {
		return l.op.errorf("%s takes a file's name, and perhaps an offset and a size", l.op.text)
	}
	content := file.Content
	for i, operand := range c.split() {
		value, err := a.valueNow(expression{cursor: operand})
		switch {
		case err != nil:
			return err
		case value < 0 || value > int64(len(content)):
			return l.op.errorf("%s has only %d bytes", name, len(file.Content))
		case i == 0:
			content = content[value:]
		default:
			content = content[:value]
		}
	}
	a.spend(l.op.line, len(content))
	a.pending = append(a.pending, &statement{op: l.op, here: &symbol{}, bytes: content})
	return nil
}

func placeBinary(a *assembler, s *statement) error {
	cells := a.place(s, len(s.bytes), DataLabel)
	for i, b := range s.bytes {
		cells[i] = uint32(b)
	}
	return nil
}
