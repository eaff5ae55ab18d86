package asm

import "strings"

// Datum is the statement that gives or reserves a cell of memory.
type Datum struct {
	Position
	First, Size int // the cells of the whole statement
	// Operand is the cell's value as written, less needless spaces. It is empty unless
	// the statement has one operand for each cell.
	Operand string
}

// Datum finds the source of a cell. For the 7720, kind chooses between the data
// ROM and RAM; the Z-80 has only one memory.
func (p *Program) Datum(kind SymbolKind, address int) (Datum, bool) {
	for _, r := range p.rows {
		s := r.span
		if !s.placed || s.kind == CodeLabel || p.CPU == DSP && s.kind != kind || address < s.address || address >= s.address+s.size {
			continue
		}
		datum := Datum{Position: r.Position, First: s.address, Size: s.size}
		c, _ := lex(r.statement, 0) // it has been assembled
		name := directiveName(c.next())
		if operands := c.split(); len(operands) == s.size && wordLists[name] {
			var text strings.Builder
			for _, t := range operands[address-s.address].tokens {
				text.WriteString(t.spelling())
			}
			datum.Operand = strings.Join(strings.Fields(text.String()), " ")
		}
		return datum, true
	}
	return Datum{}, false
}

var wordLists = wordSet("DW DEFW DATA WORD")

// spelling gives a token so that it can stand next to others with no space.
func (t token) spelling() string {
	if t.kind == stringToken {
		return "'" + t.text + "'"
	}
	if t.kind == nameToken && (operatorSpellings[t.key] != "" || unaryOperators[t.key] != nil) {
		return " " + t.text + " "
	}
	return t.text
}
