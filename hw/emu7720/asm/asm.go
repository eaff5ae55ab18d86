// Package asm assembles and disassembles code for the board's two processors,
// the NEC uPD7720 and the Z-80. One front end serves both, and each instruction
// set is one table that is read in both directions. docs/assembler.md gives the
// syntax.
package asm

import (
	"fmt"
	"slices"
	"strings"

	"lab7720/internal/sys/textfile"
)

// CPU selects an instruction set.
type CPU int

// The processors.
const (
	DSP CPU = iota // NEC uPD7720
	Z80
)

// String returns "7720" or "z80".
func (c CPU) String() string {
	if c == Z80 {
		return "z80"
	}
	return "7720"
}

// ParseCPU reads a processor's name, in the spellings people use.
func ParseCPU(name string) (CPU, error) {
	switch strings.ToLower(name) {
	case "7720", "77p20", "77c20", "upd7720", "dsp":
		return DSP, nil
	case "z80", "z-80":
		return Z80, nil
	}
	return DSP, fmt.Errorf("unknown CPU %q: use 7720 or z80", name)
}

// MaxSourceBytes is the size of the largest source that Assemble takes.
const MaxSourceBytes = 8 << 20

const (
	maxLineBytes = 4096
	maxLines     = 200_000
	maxErrors    = 20
	maxTokens    = 1_000_000
	maxNesting   = 10_000 // parentheses, signs and EQUs that lean on one another
)

// Error is one fault in a source. Line and Column count from 1.
type Error struct {
	File         string
	Line, Column int
	Cause        string
}

// Error returns "file:line:column: cause", safe to print on a terminal.
func (e Error) Error() string {
	return textfile.Printable(fmt.Sprintf("%s:%d:%d: %s", e.File, e.Line, e.Column, e.Cause))
}

// Errors is the error that Assemble returns for a faulty source: at most one
// fault a line, in the order of the lines.
type Errors []Error

// Error returns one fault a line.
func (list Errors) Error() string {
	lines := make([]string, len(list))
	for i, e := range list {
		lines[i] = e.Error()
	}
	if len(list) >= maxErrors {
		lines = append(lines, fmt.Sprintf("stopped after %d errors", maxErrors))
	}
	return strings.Join(lines, "\n")
}

// Assemble translates source, which messages call name.
func Assemble(cpu CPU, name, source string) (*Program, error) {
	lines, err := sourceLines(source)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", textfile.Printable(name), err)
	}
	a := newAssembler(&Program{CPU: cpu, Name: name, Lines: lines})
	a.run()
	if len(a.errors) > 0 {
		slices.SortFunc(a.errors, func(x, y Error) int { return x.Line - y.Line })
		return nil, a.errors
	}
	return a.program, nil
}

func sourceLines(source string) ([]string, error) {
	if len(source) > MaxSourceBytes {
		return nil, fmt.Errorf("larger than the limit of %d bytes", MaxSourceBytes)
	}
	text, err := textfile.Decode([]byte(source))
	if err != nil {
		return nil, err
	}
	text = strings.TrimSuffix(text, "\n")
	if strings.Count(text, "\n") >= maxLines {
		return nil, fmt.Errorf("longer than the limit of %d lines", maxLines)
	}
	return strings.Split(text, "\n"), nil
}
