// Package liveview is the console's Live view: one frame's signals, registers
// and cycles, among the results so far.
package liveview

import (
	"slices"
	"strings"

	tea "github.com/charmbracelet/bubbletea"

	"lab7720/hw"
	"lab7720/internal/bench"
	"lab7720/internal/bench/check"
	"lab7720/internal/bench/signal"
	"lab7720/tui/internal/pane"
	"lab7720/tui/internal/screen"
	"lab7720/tui/internal/view"
)

// View answers at a glance whether the board is right and in time.
type View struct {
	pane.Timeline
	plot int // in the Frame pane: 0 for the usual ones, or one more than an index of framePlots
	// flipped means that the pane beside it is not the usual one, which is the
	// pitch or, for a target that has none, the spectrum.
	flipped bool
}

func (*View) Title() string { return "Live" }

func (*View) Explain(c *view.Console) string {
	ticks := "There is no reference to check the results against."
	if c.Status.Reference == check.Expected {
		ticks = "A tick under match means that the frame's signals are as --expect has them."
	} else if c.Status.Reference != "" {
		ticks = "A tick under match means that the raw and smoothed periods equal those of " + c.Status.Reference + "."
	}
	when := "the 7720 offered its result"
	if c.Status.Firmware.Bare != nil {
		when = "the frame ended"
	}
	text := "Every pane shows one frame: the newest, or the one scrolled to. " + ticks +
		" Registers are as " + when + ", highlighted where they differ from the frame before."
	if c.Status.Target.NoPitch {
		return text
	}
	return text + " " + pane.PlotHelp
}

func (v *View) Bindings(c *view.Console) []view.Binding {
	turn := func(pressed int) tea.Cmd {
		count := len(framePlots(c)) + 1
		return v.choose(c, (v.plot+1-2*pressed+count)%count)
	}
	bindings := []view.Binding{
		view.Bind("w W", "", "plot the next, previous signal", turn, "w", "W"),
		view.Bind("s", "signal", "plot a signal, by its name", view.Do(func() { v.askForSignal(c) }), "s").OfferedIf(len(framePlots(c)) > 1),
		view.Bind("f", "", "show its spectrum, or hide it", view.Do(func() { v.flipped = !v.flipped }), "f"),
		view.Bind("p", "", "play it aloud, or stop", view.Start(func() tea.Cmd { return c.ToggleSignal(v.focused(c).signal) }), "p"),
	}
	if c.Status.Target.NoPitch || v.flipped { // no contour is drawn
		return bindings
	}
	return append(bindings, v.ZoomBinding())
}

// chosen returns the plot that has the Frame pane to itself, if any.
func (v *View) chosen(c *view.Console) (plot framePlot, found bool) {
	plots := framePlots(c)
	if v.plot > len(plots) { // it was chosen under another profile
		v.plot = 0
	}
	return plots[max(v.plot-1, 0)], v.plot > 0
}

// focused returns what the spectrum and the loudspeaker give: the chosen plot,
// or else the output of a program with no pitch, or else the input.
func (v *View) focused(c *view.Console) framePlot {
	plot, chosen := v.chosen(c)
	if chosen || !c.Status.Target.NoPitch {
		return plot
	}
	plots, name := framePlots(c), mainSignal(c, recentRows(c, c.Row(c.Cursor)))
	return plots[max(slices.IndexFunc(plots, func(plot framePlot) bool { return plot.signal == name }), 0)]
}

// choose sets the plot. Sound that is on follows it.
func (v *View) choose(c *view.Console, plot int) tea.Cmd {
	v.plot = plot
	if c.Speaker == nil {
		return nil
	}
	return c.Play(v.focused(c).signal)
}

func (v *View) askForSignal(c *view.Console) {
	const input = "input"
	plots, names := framePlots(c), append([]string{input}, c.Status.Target.Signals...)
	complete := func(typed string) []string {
		return slices.DeleteFunc(slices.Clone(names), func(name string) bool { return !strings.HasPrefix(name, typed) })
	}
	c.Ask("signal (tab lists them): ", "", complete, func(typed string) tea.Cmd {
		typed = strings.TrimSpace(typed)
		if typed == "" {
			return v.choose(c, 0)
		}
		name, err := signal.Find(typed, names)
		if err != nil {
			c.Fail(err)
			return nil
		}
		return v.choose(c, 1+max(slices.IndexFunc(plots, func(plot framePlot) bool { return plot.signal == name }), 0))
	})
}

// roomyChipRows is the height inside the boxes of the middle row, given room.
const roomyChipRows = 9

func (v *View) Draw(c *view.Console, area screen.Area) {
	v.ClearPlaces()
	chips := min(pane.ChipRows, area.Height-13)
	if area.Height >= pane.RoomyHeight {
		chips = roomyChipRows
	}
	if chips < 4 { // too low for the chips: the plots and the table matter more
		chips = -1
	}
	top, rest := area.PanesDown((area.Height - 4 - chips) * 3 / 5)
	row := c.Row(c.Cursor)
	v.drawPlots(c, top, row)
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
	v.drawFrames(c, rest)
}

func (v *View) drawPlots(c *view.Console, area screen.Area, row *bench.Row) {
	noPitch := c.Status.Target.NoPitch
	if noPitch && v.flipped {
		v.drawFrame(c, area, row)
		return
	}
	frame, beside := area.PanesAcross(area.Width * 2 / 5)
	v.drawFrame(c, frame, row)
	if noPitch || v.flipped {
		v.drawFocusedSpectrum(c, beside, row)
	} else {
		v.DrawContours(c, beside, pane.MainTracks(c), pane.DoubtMark(c), pane.TroubleMark())
	}
}
