package tui

import (
	"lab7720/hw"
	"lab7720/internal/bench"
	"lab7720/tui/internal/screen"
)

// liveView answers at a glance whether the board is right and in time.
type liveView struct {
	signal signal // what the Frame pane plots
}

func (*liveView) title() string { return "Live" }

func (*liveView) explain() string {
	return "Every pane shows one frame: the newest, or the one scrolled to. A tick under match means that the " +
		"raw and smoothed periods equal those of sift-fixed. Registers are as the 7720 offered its result, " +
		"highlighted where they differ from the frame before."
}

func (v *liveView) bindings(*console) []binding {
	return []binding{
		bind("w", "", "plot wave, residual, ACF or all", do(func() { v.signal = (v.signal + 1) % signalChoices }), "w"),
	}
}

// Sizes inside the boxes of the middle row.
const (
	chipRows, roomyChipRows = 7, 9
	roomyWidth, roomyHeight = 130, 32
)

func (v *liveView) draw(c *console, area screen.Area) {
	chips := min(chipRows, area.Height-13)
	if area.Height >= roomyHeight {
		chips = roomyChipRows
	}
	if chips < 4 { // too low for the chips: the plots and the table matter more
		chips = -1
	}
	top, rest := area.PanesDown((area.Height - 4 - chips) * 3 / 5)
	frame, pitch := top.PanesAcross(area.Width * 2 / 5)
	row := c.row(c.cursor)
	v.drawFrame(c, frame, row)
	c.drawContours(pitch, liveTracks(c), (*bench.Row).Troubled)
	if chips > 0 {
		var middle screen.Area
		middle, rest = rest.PanesDown(chips)
		var now, before *hw.Detail
		if row != nil {
			now = row.Detail
		}
		if previous := c.row(c.cursor - 1); previous != nil {
			before = previous.Detail
		}
		middle = c.drawChips(middle, registerSet{now, before})
		c.drawCycles(middle, row)
	}
	c.drawFrames(rest)
}

// liveTracks puts the best reference there is beside the board.
func liveTracks(c *console) []track {
	switch {
	case c.status.Truth != nil:
		return []track{targetTrack(), truthTrack(c.status.Truth)}
	case len(c.status.References) > 0:
		name, hz := c.status.Standard()
		return []track{targetTrack(), {name, screen.Series2, hz}}
	}
	return []track{targetTrack()}
}
