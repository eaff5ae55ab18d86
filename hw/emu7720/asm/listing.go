package asm

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"lab7720/internal/sys/textfile"
)

// Listing returns the source with each line's number, address and code, then
// the memory in use. Included files and expansions, marked +, stand where they
// are used. For a program with no source it returns Disassemble.
func (p *Program) Listing() string {
	if len(p.rows) == 0 {
		return p.Disassemble()
	}
	prefixes, width := map[string]string{}, 5
	if len(p.included) > 0 {
		for _, file := range p.Files() {
			prefixes[file] = textfile.Printable(p.ShortName(file)) + ":"
			width = max(width, len(prefixes[file])+5)
		}
	}
	var out strings.Builder
	write := func(number, mark, code, source string) {
		out.WriteString(strings.TrimRight(fmt.Sprintf("%*s%1s %-20s  %s", width, number, mark, code, source), " ") + "\n")
	}
	for _, r := range p.rows {
		code, mark := p.codeRows(r.span), ""
		if r.Expanded {
			mark = "+"
		}
		if r.follows == 0 {
			write(prefixes[r.File]+fmt.Sprint(r.Line), mark, code[0], textfile.Printable(expandTabs(r.Text)))
			code = code[1:]
		}
		for _, more := range code {
			if more != "" {
				write("", "", more, "")
			}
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
