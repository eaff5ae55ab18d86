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

	maxExpandedLines = 400_000
	maxExpandedBytes = 2 * MaxSourceBytes
	maxDepth         = 300 // of macros, repetitions and included files
	maxRepeats       = 65_536
	maxIncludes      = 1000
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
// fault a line, in the order in which the lines are read.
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

// Options is what a source may draw on besides its own text.
type Options struct {
	// Defines are constants, each NAME=VALUE, or just NAME for true.
	Defines []string
	// Open finds and reads the file that a line of the file from calls name.
	// If it is nil, nothing can be included.
	Open func(from, name string) (path string, content []byte, err error)
}

// Assemble translates source, which messages call name. It reads no file.
func Assemble(cpu CPU, name, source string) (*Program, error) {
	return Options{}.Assemble(cpu, name, source)
}

// Assemble translates source, which messages call name, and all that it includes.
func (o Options) Assemble(cpu CPU, name, source string) (*Program, error) {
	lines, err := sourceLines(source)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", textfile.Printable(name), err)
	}
	a := newAssembler(&Program{CPU: cpu, Name: name, Lines: lines, Defines: slices.Clone(o.Defines)}, o)
	a.fileBytes = len(source)
	if err := a.predefine(o.Defines); err != nil {
		return nil, err
	}
	a.run()
	if len(a.errors) > 0 {
		return nil, a.located(a.errors)
	}
	a.program.Warnings = a.located(a.warnings)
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
