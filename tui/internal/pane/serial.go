package pane

import (
	"lab7720/hw"
	"lab7720/tui/internal/screen"
)

// DrawSerial fills a row with the bare chip's serial registers.
func (s RegisterSet) DrawSerial(area screen.Area) {
	s.drawGrid(area, hw.ChipDSP, []string{"SI", "SO"}, 2)
}
