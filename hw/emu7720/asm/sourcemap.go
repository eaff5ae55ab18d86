package asm

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"
)

// Position is a line, counted from 1, of the main source or of an included file.
type Position struct {
	File string // Program.Name, or the Path of an Include
	Line int
}

// Row is one line of the source as it was assembled, with every included file
// and every expansion in its place.
type Row struct {
	Position
	Text     string // with a macro's arguments put in
	Expanded bool   // it comes from a macro or a repetition
	// Address is that of the first instruction that the row gives, includes or
	// expands to, or adds a field to. It is -1 if there is none.
	Address int
}

// row is a Row with what the assembler knows of it. Tokens, spans and segments
// name a place in the source by its row's number, counted from 1.
type row struct {
	Row
	parent    int    // the INCLUDE, macro use or REPT that led here, or 0
	follows   int    // for a statement after a backslash, the first row of its line
	statement string // without label and comment
	macro     string // the name that an expansion goes by in messages
	span      span

	block *block // for the names that LOCAL declares
	under string // the last ordinary label, for the names that begin with a dot
}

func (p *Program) row(number int) *row { return p.rows[number-1] }

// mapRows fills in the tables that lead from lines to addresses.
func (p *Program) mapRows() {
	for i, r := range p.rows {
		if !r.span.placed || r.span.kind != CodeLabel {
			continue
		}
		for at := i + 1; at != 0 && p.row(at).Address < 0; {
			outer := p.row(at)
			outer.Address, at = r.span.address, outer.parent
			if outer.follows != 0 {
				at = outer.follows
			}
		}
	}
	p.addresses = map[Position][]uint16{}
	for _, r := range p.rows {
		if r.Address >= 0 && r.follows == 0 {
			p.addresses[r.Position] = append(p.addresses[r.Position], uint16(r.Address))
		}
	}
}

// mainLine returns the innermost line of the main source that led to a row.
func (p *Program) mainLine(number int) int {
	for ; number != 0; number = p.row(number).parent {
		if r := p.row(number); r.File == p.Name {
			return r.Line
		}
	}
	return 0
}

// Line returns the line of the main source on which the instruction at a program
// address begins, or 0 if there is none. For code from another file it is the
// line that brought it in; Origin has the exact place.
func (p *Program) Line(address uint16) int { return p.mainLine(p.rowAt[address]) }

// Address returns the address of the instruction that a line of the main source is part of.
func (p *Program) Address(line int) (uint16, bool) {
	if all := p.addresses[Position{p.Name, line}]; len(all) > 0 {
		return all[0], true
	}
	return 0, false
}

// Addresses returns a line's first instruction for each time that it was assembled.
func (p *Program) Addresses(line Position) []uint16 { return slices.Clone(p.addresses[line]) }

// Origin returns where the instruction at a program address is written and, if
// that is in a macro or a repetition, the line outside them all that uses it.
// Either has Line 0 if there is none.
func (p *Program) Origin(address uint16) (written, used Position) {
	number := p.rowAt[address]
	if number == 0 {
		return written, used
	}
	r := p.row(number)
	for written = r.Position; r.Expanded; used = r.Position {
		r = p.row(r.parent)
	}
	return written, used
}

// Statement returns the instruction at a program address as the source has it,
// without label or comment, or "" if there is no source for it.
func (p *Program) Statement(address uint16) string {
	number := p.rowAt[address]
	if number == 0 {
		return ""
	}
	text := p.row(number).statement
	for _, r := range p.rows[number:] {
		if r.span.size > 0 || p.CPU == Z80 {
			break
		}
		if r.span.placed && r.span.address == int(address) {
			text += " " + r.statement
		}
	}
	return strings.Join(strings.Fields(text), " ")
}

// Rows returns the source as it was assembled, and for each program address the
// index of the row on which its instruction begins.
func (p *Program) Rows() (rows []Row, rowAt map[uint16]int) {
	indexes := make([]int, len(p.rows))
	for i, r := range p.rows {
		if r.follows != 0 {
			indexes[i] = indexes[r.follows-1]
		} else {
			indexes[i], rows = len(rows), append(rows, r.Row)
		}
	}
	rowAt = map[uint16]int{}
	for address, number := range p.rowAt {
		rowAt[address] = indexes[number-1]
	}
	return rows, rowAt
}

// Files returns the names of the source files, the main one first.
func (p *Program) Files() []string {
	names := []string{p.Name}
	for _, file := range p.included {
		names = append(names, file.name)
	}
	return names
}

// FileLines returns one of Files as written.
func (p *Program) FileLines(name string) []string {
	for _, file := range p.included {
		if file.name == name {
			return file.lines
		}
	}
	if name == p.Name {
		return p.Lines
	}
	return nil
}

// ShortName returns one of Files without its folder, unless another is called the same.
func (p *Program) ShortName(name string) string {
	base := filepath.Base(name)
	for _, other := range p.included {
		if name != p.Name && (strings.EqualFold(base, filepath.Base(p.Name)) ||
			other.name != name && strings.EqualFold(base, filepath.Base(other.name))) {
			if relative, err := filepath.Rel(filepath.Dir(p.Name), name); err == nil {
				return filepath.ToSlash(relative)
			}
			return name
		}
	}
	return base
}

// lineName names one row in a message about another.
func (p *Program) lineName(number, from int) string {
	r := p.row(number)
	if r.File == p.row(from).File {
		return fmt.Sprintf("line %d", r.Line)
	}
	return fmt.Sprintf("line %d of %s", r.Line, r.File)
}

// locate turns a fault that names a row into one that names a file and a line,
// and says how the assembler came there.
func (p *Program) locate(fault Error) Error {
	const shownSteps = 4
	r := p.row(fault.Line)
	fault.File, fault.Line = r.File, r.Line
	fault.Column = writtenColumn(p.FileLines(r.File)[r.Line-1], r.Text, fault.Column)
	var steps []string
	for ; r.parent != 0; r = p.row(r.parent) {
		how, outer := "included from", p.row(r.parent)
		if r.Expanded {
			how = "in " + r.macro + " at"
		}
		steps = append(steps, fmt.Sprintf("%s %s:%d", how, outer.File, outer.Line))
	}
	if len(steps) > shownSteps {
		steps = slices.Replace(steps, shownSteps-2, len(steps)-1, "...")
	}
	if len(steps) > 0 {
		fault.Cause += " (" + strings.Join(steps, ", ") + ")"
	}
	return fault
}

// writtenColumn carries a column of an expanded line back to the line as written.
// One among the changes becomes that of the first change.
func writtenColumn(writtenLine, expandedLine string, column int) int {
	written, expanded := []rune(writtenLine), []rune(expandedLine)
	same := 0
	for same < min(len(written), len(expanded)) && written[same] == expanded[same] {
		same++
	}
	if column <= same+1 || column > len(expanded)+1 {
		return min(column, same+1)
	}
	if tail := expanded[column-1:]; strings.HasSuffix(writtenLine, string(tail)) {
		return len(written) - len(tail) + 1
	}
	return same + 1
}
