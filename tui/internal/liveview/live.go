// Package liveview is the console's Live view: one frame's signals, registers
// and cycles, among the results so far.
package liveview

import (
	"lab7720/hw"
	"lab7720/internal/bench"
	"lab7720/tui/internal/pane"
	"lab7720/tui/internal/screen"
	"lab7720/tui/internal/view"
)

// View answers at a glance whether the board is right and in time.
type View struct {
	plot int // in the Frame pane: 0 for all, 1 for the waveform, then those of the profile
}

func (*View) Title() string { return "Live" }

func (*View) Explain(c *view.Console) string {
	check := "There is no reference to check the results against."
	if c.Status.Reference != "" {
		check = "A tick under match means that the raw and smoothed periods equal those of " + c.Status.Reference + "."
	}
	return "Every pane shows one frame: the newest, or the one scrolled to. " + check +
		" Registers are as the 7720 offered its result, highlighted where they differ from the frame before."
}

func (v *View) Bindings(c *view.Console) []view.Binding {
	const longestHelp = 35
	plots := c.Status.Profile.Plots
	help := "plot wave"
	for _, plot := range plots {
		help += ", " + plot.Title
	}
	help += " or all"
	if screen.Width(help) > longestHelp {
		help = "plot the next signal, or all"
	}
	return []view.Binding{view.Bind("w", "", help, view.Do(func() { v.plot = (v.plot + 1) % (len(plots) + 2) }), "w")}
}

// roomyChipRows is the height inside the boxes of the middle row, given room.
const roomyChipRows = 9

func (v *View) Draw(c *view.Console, area screen.Area) {
	chips := min(pane.ChipRows, area.Height-13)
	if area.Height >= pane.RoomyHeight {
		chips = roomyChipRows
	}
	if chips < 4 { // too low for the chips: the plots and the table matter more
		chips = -1
	}
	top, rest := area.PanesDown((area.Height - 4 - chips) * 3 / 5)
	frame, pitch := top.PanesAcross(area.Width * 2 / 5)
	row := c.Row(c.Cursor)
	v.drawFrame(c, frame, row)
	pane.DrawContours(c, pitch, pane.MainTracks(c), (*bench.Row).Troubled)
	if chips > 0 {
		var middle screen.Area
		middle, rest = rest.PanesDown(chips)
		var now, before *hw.Detail
		if row != nil {
			now = row.Detail
		}
		if previous := c.Row(c.Cursor - 1); previous != nil {
			before = previous.Detail
		}
		middle = drawChips(c, middle, pane.RegisterSet{Now: now, Before: before})
		drawCycles(c, middle, row)
	}
	drawFrames(c, rest)
}
