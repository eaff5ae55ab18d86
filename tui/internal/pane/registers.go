package pane

import (
	"fmt"
	"strconv"
	"strings"

	"lab7720/hw"
	"lab7720/tui/internal/screen"
)

// RegisterSet is some registers, and their earlier values for highlighting.
type RegisterSet struct {
	Now, Before *hw.Detail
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
func (s RegisterSet) read(chip hw.Chip, name string) (value, changed uint16, found bool) {
	value, found = findRegister(s.Now, chip, name)
	if old, had := findRegister(s.Before, chip, name); had {
		changed = old ^ value
	}
	return value, changed, found
}

// ChangeStyle highlights a value if any bit of it changed.
func ChangeStyle(changed uint16) screen.Style {
	if changed != 0 {
		return screen.Changed
	}
	return screen.Plain
}

// drawGrid lays registers out in as many columns as the rows need, with their
// signed values where there is room. It returns the rows used.
func (s RegisterSet) drawGrid(area screen.Area, chip hw.Chip, names []string, columns int) int {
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
		cell.Text(x, 0, fmt.Sprintf("%04X", value), ChangeStyle(changed))
		if width >= signedWidth && chip == hw.ChipDSP {
			cell.TextRight(signedWidth-2, 0, strconv.Itoa(int(int16(value))), screen.Dim)
		}
	}
	return (len(names) + columns - 1) / columns
}

// drawFlags names the flags from the highest bit down, in capitals if they are
// set. Bits with no name are skipped.
func (s RegisterSet) drawFlags(area screen.Area, label string, chip hw.Chip, register string, names []string) {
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
			area.Text(x+1, 0, name, ChangeStyle(changed&bit))
		default:
			area.Text(x+1, 0, strings.ToLower(name), max(ChangeStyle(changed&bit), screen.Dim))
		}
		x += 1 + len(name)
	}
}

// DrawDSP fills the inside of a pane with the 7720's registers, and returns the rows used.
func (s RegisterSet) DrawDSP(area screen.Area, columns int) int {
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

// DrawHost does the same for the Z-80 and its DMA.
func (s RegisterSet) DrawHost(area screen.Area) int {
	y := s.drawGrid(area, hw.ChipHost, []string{"AF", "BC", "DE", "HL", "IX", "IY", "SP", "PC"}, 2)
	s.drawFlags(area.Row(y), "F ", hw.ChipHost, "AF", []string{"S", "Z", "", "H", "", "P", "N", "C"})
	for i, name := range []string{"ADDR", "COUNT"} {
		if value, changed, found := s.read(hw.ChipDMA, name); found {
			area.Text(0, y+1+i, [...]string{"DMA from", "DMA count"}[i], screen.Dim)
			area.Text(11, y+1+i, fmt.Sprintf("%04X", value), ChangeStyle(changed))
		}
	}
	return y + 3
}
