package tui

import (
	"fmt"
	"strconv"
	"strings"

	"lab7720/hw"
	"lab7720/tui/internal/screen"
)

// registerSet is some registers, and their earlier values for highlighting.
type registerSet struct {
	now, before *hw.Detail
}

func findRegister(detail *hw.Detail, chip hw.Chip, name string) (uint16, bool) {
	if detail != nil {
		for _, register := range detail.Registers {
			if register.Chip == chip && register.Name == name {
				return register.Value, true
			}
		}
	}
	return 0, false
}

// read returns a register's value and the bits of it that changed.
func (s registerSet) read(chip hw.Chip, name string) (value, changed uint16, found bool) {
	value, found = findRegister(s.now, chip, name)
	if old, had := findRegister(s.before, chip, name); had {
		changed = old ^ value
	}
	return value, changed, found
}

func changeStyle(changed uint16) screen.Style {
	if changed != 0 {
		return screen.Changed
	}
	return screen.Plain
}

// drawGrid lays registers out in as many columns as the rows need, with their
// signed values where there is room. It returns the rows used.
func (s registerSet) drawGrid(area screen.Area, chip hw.Chip, names []string, columns int) int {
	const signedWidth = 16
	width := area.Width / columns
	for i, name := range names {
		cell := area.Sub(i%columns*width, i/columns, width, 1)
		x := max(cell.Text(0, 0, name, screen.Dim), 2) + 1
		value, changed, found := s.read(chip, name)
		if !found {
			cell.Text(x, 0, "----", screen.Dim)
			continue
		}
		cell.Text(x, 0, fmt.Sprintf("%04X", value), changeStyle(changed))
		if width >= signedWidth && chip == hw.ChipDSP {
			cell.TextRight(signedWidth-2, 0, strconv.Itoa(int(int16(value))), screen.Dim)
		}
	}
	return (len(names) + columns - 1) / columns
}

// drawFlags names the flags from the highest bit down, in capitals if they are
// set. Bits with no name are skipped.
func (s registerSet) drawFlags(area screen.Area, label string, chip hw.Chip, register string, names []string) {
	value, changed, found := s.read(chip, register)
	if !found {
		return
	}
	x := area.Text(0, 0, label, screen.Dim)
	for i, name := range names {
		bit := uint16(1) << (len(names) - 1 - i)
		switch {
		case name == "":
			continue
		case value&bit != 0:
			area.Text(x+1, 0, name, changeStyle(changed&bit))
		default:
			area.Text(x+1, 0, strings.ToLower(name), max(changeStyle(changed&bit), screen.Dim))
		}
		x += 1 + len(name)
	}
}

// drawDSP fills the inside of a pane with the 7720's registers, and returns the rows used.
func (s registerSet) drawDSP(area screen.Area, columns int) int {
	names := []string{"A", "K", "DP", "B", "L", "RP", "TR", "M", "PC", "DR", "N", "SR"}
	if columns == 2 {
		names = []string{"A", "B", "K", "L", "M", "N", "TR", "DR", "DP", "RP", "PC", "SR"}
	}
	y := s.drawGrid(area, hw.ChipDSP, names, columns)
	flags := []string{"S1", "S0", "C", "Z", "OV1", "OV0"}
	s.drawFlags(area.Row(y), "FA", hw.ChipDSP, "FA", flags)
	s.drawFlags(area.Row(y+1), "FB", hw.ChipDSP, "FB", flags)
	return y + 2
}

// drawHost does the same for the Z-80 and its DMA.
func (s registerSet) drawHost(area screen.Area) int {
	y := s.drawGrid(area, hw.ChipHost, []string{"AF", "BC", "DE", "HL", "IX", "IY", "SP", "PC"}, 2)
	s.drawFlags(area.Row(y), "F ", hw.ChipHost, "AF", []string{"S", "Z", "", "H", "", "P", "N", "C"})
	for i, name := range []string{"ADDR", "COUNT"} {
		if value, changed, found := s.read(hw.ChipDMA, name); found {
			area.Text(0, y+1+i, [...]string{"DMA from", "DMA count"}[i], screen.Dim)
			area.Text(11, y+1+i, fmt.Sprintf("%04X", value), changeStyle(changed))
		}
	}
	return y + 3
}

// drawChips draws the register panes and the memory use, and returns what is
// left of the row.
func (c *console) drawChips(area screen.Area, registers registerSet) screen.Area {
	roomy := area.Width >= roomyWidth && area.Height >= roomyChipRows+2
	if registers.now == nil || len(registers.now.Registers) == 0 {
		pane, rest := area.PanesAcross(area.Width / 3)
		pane.Box("Registers").Message(c.whyNoRegisters(), screen.Dim)
		return rest
	}
	dspWidth, hostWidth, columns := 24, 16, 3
	if roomy {
		dspWidth, hostWidth, columns = 33, 19, 2
	}
	dsp, rest := area.PanesAcross(dspWidth)
	inside := dsp.Box(string(hw.ChipDSP))
	margin := dspWidth % 2
	used := registers.drawDSP(inside.Sub(margin, 0, inside.Width, inside.Height), columns)
	if area.Width >= 80 {
		var host screen.Area
		host, rest = rest.PanesAcross(hostWidth)
		registers.drawHost(host.Box(string(hw.ChipHost)).Sub(margin, 0, hostWidth, area.Height))
	}
	if !roomy {
		c.drawMemoryLine(inside.Row(used))
		return rest
	}
	memory, rest := rest.PanesAcross(24)
	c.drawMemory(memory.Box("7720 memory, words"))
	return rest
}

func (c *console) whyNoRegisters() string {
	switch row := c.row(c.cursor); {
	case row == nil:
		return ""
	case row.Overrun:
		return "The 7720 gave no answer in this frame"
	}
	return "No registers came with this frame"
}

// drawMemoryLine has room only for the program ROM and the RAM.
func (c *console) drawMemoryLine(area screen.Area) {
	x := 0
	for _, memory := range c.status.Target.Memory {
		if memory.Name != "data" {
			x = area.Spans(x, 0, screen.Span{Text: memory.Name + " ", Style: screen.Dim},
				screen.Span{Text: fmt.Sprintf("%d/%d ", memory.Used, memory.Size)})
		}
	}
}

func (c *console) drawMemory(area screen.Area) {
	for i, memory := range c.status.Target.Memory {
		block := area.Sub(1, 3*i, area.Width-2, 2)
		block.Text(0, 0, memory.Name, screen.Dim)
		block.TextRight(block.Width, 0, fmt.Sprintf("%d of %d", memory.Used, memory.Size), screen.Plain)
		block.Row(1).Fill('░', screen.Dim)
		block.Row(1).Bar(float64(memory.Used)/float64(memory.Size), screen.Series4)
	}
}
