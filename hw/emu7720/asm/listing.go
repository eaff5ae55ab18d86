package asm

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"lab7720/internal/sys/textfile"
)

// Listing returns the source with each line's number, address and code, then
// the memory in use. For a program with no source it returns Disassemble.
func (p *Program) Listing() string {
	if len(p.spans) == 0 {
		return p.Disassemble()
	}
	var out strings.Builder
	row := func(number, code, source string) {
		out.WriteString(strings.TrimRight(fmt.Sprintf("%5s  %-20s  %s", number, code, source), " ") + "\n")
	}
	for i, line := range p.Lines {
		rows := p.codeRows(p.spans[i])
		row(fmt.Sprint(i+1), rows[0], textfile.Printable(expandTabs(line)))
		for _, more := range rows[1:] {
			row("", more, "")
		}
	}
	return out.String() + "\n" + p.Usage() + "\n"
}

// codeRows returns at least one row of address and contents.
func (p *Program) codeRows(s span) []string {
	if s.size == 0 {
		return []string{""}
	}
	place, cell, perRow := "  %03X", func(a int) string { return fmt.Sprintf(" %06X", p.DSP.Program[a]) }, 2
	switch {
	case p.CPU == Z80:
		place, cell, perRow = " %04X", func(a int) string { return fmt.Sprintf(" %02X", p.Z80[a]) }, 4
	case s.segment == romSegment:
		place, cell, perRow = "D:%03X", func(a int) string { return fmt.Sprintf(" %04X", p.DSP.Data[a]) }, 3
	case s.segment == ramSegment:
		place = "R:%03X"
	}
	if s.kind == RAMLabel {
		return []string{fmt.Sprintf(place, s.address)}
	}
	var rows []string
	for i := range s.size {
		if i%perRow == 0 {
			rows = append(rows, fmt.Sprintf(place, s.address+i))
		}
		rows[i/perRow] += cell(s.address + i)
	}
	return rows
}

func expandTabs(line string) string {
	var out []rune
	for _, r := range line {
		if r == '\t' {
			out = append(out, []rune(strings.Repeat(" ", 8-len(out)%8))...)
		} else {
			out = append(out, r)
		}
	}
	return string(out)
}

// Usage says in one line how much memory the program takes.
func (p *Program) Usage() string {
	if p.CPU == Z80 {
		return fmt.Sprintf("image %d bytes; code %d, data %d, reserved %d", len(p.Z80), p.ProgramWords, p.DataWords, p.RAMWords)
	}
	return fmt.Sprintf("program %d of %d words, data ROM %d of %d, RAM %d of %d",
		p.ProgramWords, programSize, p.DataWords, dataSize, p.RAMWords, ramSize)
}

// SymbolTable returns the symbols as EQU lines, by kind and then by value.
func (p *Program) SymbolTable() string {
	symbols := slices.Clone(p.Symbols)
	slices.SortStableFunc(symbols, func(x, y Symbol) int {
		return cmp.Or(cmp.Compare(x.Kind, y.Kind), cmp.Compare(x.Value, y.Value))
	})
	var out strings.Builder
	for _, s := range symbols {
		value := fmt.Sprint(s.Value)
		if s.Value >= 0 {
			value = hex(s.Value, 4)
		}
		fmt.Fprintf(&out, "%-23s EQU %-8s ; %s\n", textfile.Printable(s.Name), value, s.Kind)
	}
	return out.String()
}
