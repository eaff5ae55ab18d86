package liveview

import (
	"fmt"

	"lab7720/hw"
	"lab7720/tui/internal/pane"
	"lab7720/tui/internal/screen"
	"lab7720/tui/internal/view"
)

// drawChips draws the register panes and the memory use, and returns what is
// left of the row.
func drawChips(c *view.Console, area screen.Area, registers pane.RegisterSet) screen.Area {
	roomy := area.Width >= pane.RoomyWidth && area.Height >= roomyChipRows+2
	if registers.Now == nil || len(registers.Now.Registers) == 0 {
		box, rest := area.PanesAcross(area.Width / 3)
		box.Box("Registers").Message(whyNoRegisters(c), screen.Dim)
		return rest
	}
	dspWidth, hostWidth, columns := 24, 16, 3
	if roomy {
		dspWidth, hostWidth, columns = 33, 19, 2
	}
	dsp, rest := area.PanesAcross(dspWidth)
	inside := dsp.Box(string(hw.ChipDSP))
	margin := dspWidth % 2
	used := registers.DrawDSP(inside.Sub(margin, 0, inside.Width, inside.Height), columns)
	if area.Width >= 80 && c.Status.Firmware.Bare != nil {
		var serial screen.Area
		serial, rest = rest.PanesAcross(hostWidth)
		registers.DrawSerial(serial.Box("Serial").Sub(margin, 0, hostWidth, area.Height), 1)
	} else if area.Width >= 80 {
		var host screen.Area
		host, rest = rest.PanesAcross(hostWidth)
		registers.DrawHost(host.Box(string(hw.ChipHost)).Sub(margin, 0, hostWidth, area.Height))
	}
	if !roomy {
		drawMemoryLine(c, inside.Row(used))
		return rest
	}
	memory, rest := rest.PanesAcross(24)
	drawMemory(c, memory.Box("7720 memory, words"))
	return rest
}

func whyNoRegisters(c *view.Console) string {
	switch row := c.Row(c.Cursor); {
	case row == nil:
		return ""
	case row.Overrun:
		return "The 7720 gave no answer in this frame"
	}
	return "No registers came with this frame"
}

// drawMemoryLine has room only for the program ROM and the RAM.
func drawMemoryLine(c *view.Console, area screen.Area) {
	x := 0
	for _, memory := range c.Status.Target.Memory {
		if memory.Name != "data" {
			x = area.Spans(x, 0, screen.Span{Text: memory.Name + " ", Style: screen.Dim},
				screen.Span{Text: fmt.Sprintf("%d/%d ", memory.Used, memory.Size)})
		}
	}
}

func drawMemory(c *view.Console, area screen.Area) {
	for i, memory := range c.Status.Target.Memory {
		block := area.Sub(1, 3*i, area.Width-2, 2)
		block.Text(0, 0, memory.Name, screen.Dim)
		block.TextRight(block.Width, 0, fmt.Sprintf("%d of %d", memory.Used, memory.Size), screen.Plain)
		block.Row(1).Fill('░', screen.Dim)
		block.Row(1).Bar(float64(memory.Used)/float64(memory.Size), screen.Series4)
	}
}
