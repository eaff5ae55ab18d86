package asm

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// minimumGap is the shortest run of zeros that Disassemble skips with ORG.
const minimumGap = 8

// Disassemble returns source that assembles to the same ROM contents. Jump
// targets get labels, from the program's symbols where it has them.
func (p *Program) Disassemble() string {
	w := &sourceWriter{program: p, taken: map[string]bool{}, set: instructionSetOf(p.CPU)}
	if p.CPU == Z80 { // no CPU line, so that other assemblers take it too
		decode := func(address int) instruction { return decodeZ80(p.Z80[address:], uint16(address)) }
		w.writeCode(decodeAll(p.Z80, len(p.Z80), "% X", decode))
	} else {
		w.line("CPU 7720", "")
		if p.Reference != "" {
			w.line("REFERENCE "+strconv.QuoteToASCII(p.Reference), "")
		}
		words := p.DSP.Program[:]
		decode := func(address int) instruction { return decodeDSP(words[address] & programMask) }
		w.writeCode(decodeAll(words, usedLength(words), "%06X", decode))
		w.writeData()
	}
	w.line("END", "")
	return w.String()
}

func usedLength[T uint16 | uint32](cells []T) int {
	for len(cells) > 0 && cells[len(cells)-1] == 0 {
		cells = cells[:len(cells)-1]
	}
	return len(cells)
}

type located struct {
	instruction
	address int
	code    string // in hex
}

// decodeAll sweeps the first size cells. It skips long runs of zeros, but never
// the last cell, which fixes the length of a Z-80 image.
func decodeAll[T byte | uint32](cells []T, size int, cellFormat string, decode func(address int) instruction) []located {
	var code []located
	for address := 0; address < size; {
		end := address
		for end < size-1 && cells[end] == 0 {
			end++
		}
		if end-address >= minimumGap {
			address = end
		}
		decoded := decode(address)
		inHex := strings.Trim(fmt.Sprintf(cellFormat, cells[address:][:decoded.size]), "[]")
		code = append(code, located{decoded, address, inHex})
		address += decoded.size
	}
	return code
}

type sourceWriter struct {
	strings.Builder
	program *Program
	set     instructionSet
	taken   map[string]bool // upper-case labels
}

func (w *sourceWriter) line(text, comment string) {
	if comment != "" {
		text = fmt.Sprintf("%-39s ; %s", text, comment)
	}
	w.WriteString("        " + text + "\n")
}

// isName guards against whatever a ROM image may give as a name.
func isName(text string) bool {
	c, err := lex(text, 1)
	name := c.peek(0)
	return err == nil && name.kind == nameToken && name.text == text && !isEquate(name)
}

// claim reserves a label, if it is a usable one.
func (w *sourceWriter) claim(name string) bool {
	key := strings.ToUpper(name)
	if !isName(name) || name == "?" || w.taken[key] || w.set.isRegister(key) {
		return false
	}
	w.taken[key] = true
	return true
}

// symbolLabels returns the first usable symbol of a kind at each address.
func (w *sourceWriter) symbolLabels(kind SymbolKind) map[int]string {
	labels := map[int]string{}
	for _, s := range w.program.Symbols {
		if s.Kind == kind && labels[s.Value] == "" && w.claim(s.Name) {
			labels[s.Value] = s.Name
		}
	}
	return labels
}

// codeLabels names the addresses at which an instruction begins.
func (w *sourceWriter) codeLabels(code []located) map[int]string {
	targets := map[int]bool{}
	for _, c := range code {
		targets[c.target] = true
	}
	symbols, labels := w.symbolLabels(CodeLabel), map[int]string{}
	for _, c := range code {
		if name := symbols[c.address]; name != "" {
			labels[c.address] = name
		} else if targets[c.address] {
			name = fmt.Sprintf("L%04X", c.address)
			claimed := w.claim(name)
			if claimed {
				labels[c.address] = name
			}
		}
	}
	return labels
}

func (w *sourceWriter) markerLines() map[int][]string {
	lines := map[int][]string{}
	add := func(directive string, markers []Marker) {
		for _, m := range markers {
			if isName(m.Name) {
				lines[int(m.Address)] = append(lines[int(m.Address)], directive+" "+m.Name)
			}
		}
	}
	add("STAGE", w.program.Stages)
	add("MARK", w.program.Marks)
	return lines
}

func (w *sourceWriter) writeCode(code []located) {
	labels, markers, next := w.codeLabels(code), w.markerLines(), 0
	for i, c := range code {
		if i == 0 || c.address != next {
			w.line("ORG "+hex(c.address, 4), "")
		}
		if label := labels[c.address]; label != "" {
			w.WriteString(label + ":\n")
		}
		for _, marker := range markers[c.address] {
			w.line(marker, "")
		}
		text := c.text
		if label := labels[c.target]; label != "" {
			text = text[:strings.LastIndexAny(text, " ,")+1] + label
		}
		w.line(text, strings.TrimSpace(fmt.Sprintf("%04X  %s  %s", c.address, c.code, c.remark)))
		next = c.address + c.size
	}
}

func (w *sourceWriter) writeData() {
	const perRow = 8
	words := w.program.DSP.Data[:]
	size := usedLength(words)
	if size == 0 {
		return
	}
	w.WriteString("\n")
	w.line("SEGMENT ROMDATA", "")
	labels := w.symbolLabels(DataLabel)
	for start, next := 0, 0; start < size; {
		end := start + 1
		for end < size && end%perRow != 0 && labels[end] == "" {
			end++
		}
		row := words[start:end]
		if labels[start] != "" || slices.Max(row) != 0 {
			if start != next {
				w.line("ORG "+hex(start, 4), "")
			}
			w.writeDataRow(labels[start], start, row)
			next = end
		}
		start = end
	}
}

func (w *sourceWriter) writeDataRow(label string, address int, row []uint16) {
	if label != "" {
		w.WriteString(label + ":\n")
	}
	values := make([]string, len(row))
	for i, word := range row {
		values[i] = hex(int(word&dataMask), 4)
	}
	w.line(joinInstruction("DW", values), fmt.Sprintf("%04X", address))
}
