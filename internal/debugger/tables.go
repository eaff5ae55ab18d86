package debugger

import (
	"fmt"
	"strconv"
	"strings"

	"lab7720/hw/emu7720"
	"lab7720/hw/emu7720/asm"
	"lab7720/hw/emu7720/upd7720"
)

// romShift is how far left a 13-bit word of the data ROM stands on the 16-bit bus.
const romShift = 3

// tableSize counts the words from a label of the data ROM to the next, or to the first that has no source.
func tableSize(program *asm.Program, first int) int {
	end := upd7720.DataWords
	for _, symbol := range program.Symbols {
		if symbol.Kind == asm.DataLabel && symbol.Value > first {
			end = min(end, symbol.Value)
		}
	}
	for address := first + 1; address < end && len(program.Lines) > 0; address++ {
		if _, found := program.Datum(asm.DataLabel, address); !found {
			return address - first
		}
	}
	return end - first
}

// resolveTable completes a watchpoint on the data ROM. A label alone means its whole table.
func (d *Debugger) resolveTable(b *breakpoint) error {
	if b.event == watchWrite {
		return fmt.Errorf("%s is ROM, which nothing writes; watch %[1]s stops when it is read", b.target)
	}
	b.event, b.words = watchRead, 1
	_, name := d.scope(strings.ToLower(b.target))
	if _, isLabel := d.program(asm.DSP).Symbol(name); isLabel {
		b.words = tableSize(d.program(asm.DSP), int(b.place.address))
	}
	return nil
}

// nextROMRead returns the word of the data ROM that the 7720's next step reads, if any.
func nextROMRead(board *emu7720.Board) (at place, reads bool) {
	rom := &board.Firmware().DSP.DSP
	in := upd7720.Decode(rom.Program[board.DSP.PC%upd7720.ProgramWords])
	reads = (in.Src == upd7720.SrcRO || in.Dst == upd7720.DstKLR) && board.DSP.Next(rom).Reads&upd7720.RegRP != 0
	return place{space: dataROM, address: board.DSP.RP % upd7720.DataWords}, reads
}

// describeROMRead says which word of a watched table was read.
func (d *Debugger) describeROMRead(h hit) string {
	name := h.by.placeName()
	if h.by.words > 1 {
		name = fmt.Sprintf("%s[%d] (%s)", h.by.target, h.place.address-h.by.place.address, h.place)
	}
	return fmt.Sprintf("%s read as %s, written as %s", name, h.place.format(h.value), d.asWritten(h.place.address))
}

// asWritten gives a word of the data ROM as its source has it. An expression comes
// with its value, and a word that has no source is its 13 bits with their sign.
func (d *Debugger) asWritten(address uint16) string {
	program := d.program(asm.DSP)
	value := strconv.Itoa(int(int16(program.DSP.Data[address]<<romShift) >> romShift))
	datum, _ := program.Datum(asm.DataLabel, int(address))
	if datum.Operand == "" {
		return value
	}
	if _, err := parseNumber(strings.ToLower(strings.TrimLeft(datum.Operand, "+-"))); err == nil {
		return datum.Operand
	}
	return datum.Operand + "=" + value
}

// printAsWritten goes under a line of x, each word under its bus value as far as they fit.
func (d *Debugger) printAsWritten(from place, count, cellWidth int) {
	line := " source"
	if len(d.program(asm.DSP).Lines) == 0 {
		line = " 13 bits"
	}
	for i := range count {
		end := len(from.String()) + (i+1)*cellWidth
		line += fmt.Sprintf(" %*s", max(end-len(line)-1, 0), d.asWritten(from.address+uint16(i)))
	}
	d.printf("%s", line)
}

// parseCell reads a label of memory, or a cell such as table[5], and nothing else.
func (d *Debugger) parseCell(text string) (at place, found bool) {
	defer func() { d.evalErr = nil }()
	e, err := d.parse(text, asPlace)
	if err != nil || e.place == nil {
		return at, false
	}
	at = e.place()
	return at, d.evalErr == nil && at.space != nil && at.space != ports
}

// listCell shows the source that gives or reserves a cell, and marks its line.
func (d *Debugger) listCell(at place) error {
	const before, after = 2, 8
	program, kind := d.program(asm.DSP), asm.DataLabel
	switch at.space {
	case dspRAM:
		kind = asm.RAMLabel
	case hostMemory:
		program = d.program(asm.Z80)
	}
	datum, found := program.Datum(kind, int(at.address))
	if !found {
		return fmt.Errorf("there is no source for %s; try x", at)
	}
	if len(program.Files()) > 1 {
		d.printf("%s", program.ShortName(datum.File))
	}
	lines := program.FileLines(datum.File)
	for line := max(datum.Line-before, 1); line <= min(datum.Line+after, len(lines)); line++ {
		mark := "  "
		if line == datum.Line {
			mark = " >"
		}
		d.printf("%s %4d  %s", mark, line, lines[line-1])
	}
	return nil
}
