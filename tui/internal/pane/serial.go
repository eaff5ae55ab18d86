package pane

import (
	"lab7720/hw"
	"lab7720/tui/internal/screen"
)

// DrawSerial shows the bare chip's serial registers, in one column or two.
func (s RegisterSet) DrawSerial(area screen.Area, columns int) {
	s.drawGrid(area, hw.ChipDSP, []string{"SI", "SO"}, columns)
}
