package liveview

import (
	"fmt"
	"slices"

	"lab7720/hw"
	"lab7720/internal/bench"
	"lab7720/internal/bench/profile"
	"lab7720/tui/internal/screen"
	"lab7720/tui/internal/view"
)

// plotStyles are given to the profile's plots in turn.
var plotStyles = [...]screen.Style{screen.Series3, screen.Series4, screen.Series}

// framePlot is one of the things that the Frame pane can show.
type framePlot struct {
	signal       string // view.Input for the input
	label, title string
	style        screen.Style
	drawing      *profile.Plot // nil unless the profile says how
}

// framePlots lists the input, the profile's plots, and then the other signals.
func framePlots(c *view.Console) []framePlot {
	plots := []framePlot{{view.Input, "wave", "waveform", screen.Series, nil}}
	if c.Status.Target.NoPitch {
		plots[0].label, plots[0].title = "input", "input"
	}
	add := func(plot framePlot) {
		plot.style = plotStyles[(len(plots)-1)%len(plotStyles)]
		plots = append(plots, plot)
	}
	program := c.Status.Firmware.DSP
	for _, plot := range c.Status.Profile.Plots {
		if c.Status.Target.NoPitch && program != nil && program.Name != c.Status.Profile.DSP.Name {
			plot.Title = plot.Mark // another program's x or y may mean anything
		}
		if plot.Pointer != nil || plot.FullScale != nil {
			add(framePlot{signal: plot.Mark, label: plot.Label, title: plot.Title, drawing: &plot})
		} else {
			add(framePlot{signal: plot.Mark, label: plot.Label, title: plot.Title})
		}
	}
	for _, name := range c.Status.Target.Signals {
		if !slices.ContainsFunc(plots, func(plot framePlot) bool { return plot.signal == name }) {
			add(framePlot{signal: name, label: name, title: name})
		}
	}
	return plots
}

// usualPlots are those that share the pane until one is chosen: the input, the
// profile's, and whatever a bare program or a text device gives.
func usualPlots(c *view.Console, rows []bench.Row) (usual []framePlot) {
	row := &rows[len(rows)-1]
	everything := c.Status.Target.NoPitch || !hasMarks(row)
	for i, plot := range framePlots(c) {
		profiled := i <= len(c.Status.Profile.Plots) && hasMarks(row)
		if i == 0 && row.HasAudio || i > 0 && (profiled || everything && hasValues(rows, plot.signal)) {
			usual = append(usual, plot)
		}
	}
	if len(usual) == 0 {
		return framePlots(c)[:1]
	}
	return usual
}

func (p framePlot) draw(c *view.Console, area screen.Area, rows []bench.Row, labelled bool) {
	if p.drawing != nil {
		drawMark(area, *p.drawing, rows[len(rows)-1].Detail, p.style)
	} else {
		newTrace(c, rows, p.signal).draw(c, area, p.style, labelled)
	}
}

// latestMarked returns the row or, since a device on a slow line sends its signals
// only now and then, a recent one that has them.
func latestMarked(c *view.Console, row *bench.Row) *bench.Row {
	const oldest = 64
	if row == nil || c.Options.Port.Name == "" || len(c.Status.Profile.Plots) == 0 || hasMarks(row) {
		return row
	}
	for frame := row.Frame - 1; frame >= row.Frame-oldest; frame-- {
		if earlier := c.Row(frame); earlier != nil && hasMarks(earlier) {
			return earlier
		}
	}
	return row
}

func hasMarks(row *bench.Row) bool { return row.Detail != nil && len(row.Detail.Marks) > 0 }

// recentRows returns the rows that end with one, which may be nil.
func recentRows(c *view.Console, row *bench.Row) []bench.Row {
	if row == nil {
		return nil
	}
	return c.Rows(row.Frame-recentFrames+1, row.Frame)
}

func (v *View) drawFrame(c *view.Console, area screen.Area, row *bench.Row) {
	title := "Frame"
	if marked := latestMarked(c, row); marked != row && v.plot != 1 {
		row, title = marked, fmt.Sprintf("Frame %d", marked.Frame)
	}
	rows := recentRows(c, row)
	plot, chosen := v.chosen(c)
	if chosen {
		title += ": " + plot.title
	}
	inside := area.Box(title)
	if len(rows) == 0 {
		inside.Message("Waiting for the first frame", screen.Dim)
		return
	}
	if chosen && plot.drawing == nil && plot.signal != view.Input {
		area.Caption(screen.Span{Text: newTrace(c, rows, plot.signal).caption(), Style: plot.style})
	} else {
		drawPointerCaption(c, area, row)
	}
	if chosen {
		plot.draw(c, inside, rows, true)
	} else {
		drawStrips(c, inside, rows)
	}
}

func drawPointerCaption(c *view.Console, area screen.Area, row *bench.Row) {
	for _, plot := range c.Status.Profile.Plots {
		if _, caption, found := pointer(plot, row.Detail); found {
			area.Caption(screen.Span{Text: caption, Style: screen.Series2})
			return
		}
	}
}

// drawStrips stacks the usual plots, as many as fit.
func drawStrips(c *view.Console, area screen.Area, rows []bench.Row) {
	const widestLabel, fewestRowsToShare = 10, 3
	plots := usualPlots(c, rows)
	if len(plots) == 1 && plots[0].signal == view.Input || area.Height < fewestRowsToShare {
		plots[0].draw(c, area, rows, false)
		return
	}
	plots = plots[:min(len(plots), area.Height)]
	width := 0
	for _, plot := range plots {
		width = min(max(width, screen.Width(plot.label)), widestLabel)
	}
	for i, plot := range plots {
		top, bottom := area.Height*i/len(plots), area.Height*(i+1)/len(plots)
		label, strip := area.Sub(0, top, area.Width, bottom-top).SplitLeft(width + 1)
		label.Text(0, (label.Height-1)/2, screen.Shorten(plot.label, width), screen.Dim)
		plot.draw(c, strip, rows, false)
	}
}

// drawFocusedSpectrum fills the pane beside the frame.
func (v *View) drawFocusedSpectrum(c *view.Console, area screen.Area, row *bench.Row) {
	plot := v.focused(c)
	if plot.signal != view.Input {
		row = latestMarked(c, row)
	}
	rows := recentRows(c, row)
	drawSpectrum(area, "Spectrum: "+plot.title, newTrace(c, rows, plot.signal), newTrace(c, rows, view.Input), plot.style)
}

func pointer(plot profile.Plot, detail *hw.Detail) (index int, caption string, found bool) {
	if plot.Pointer == nil || detail == nil {
		return 0, "", false
	}
	return plot.Pointer(detail)
}

// drawMark plots the values of one mark, as the profile asks.
func drawMark(area screen.Area, plot profile.Plot, detail *hw.Detail, style screen.Style) {
	curve, largest := view.Floats(detail.Values(plot.Mark))
	if len(curve) == 0 {
		area.Message("No values marked "+plot.Mark, screen.Dim)
		return
	}
	height := max(largest, 1)
	if plot.FullScale != nil {
		height = max(largest, plot.FullScale(detail)) + 1
	}
	axes := screen.Plot{Area: area, Left: float64(plot.Origin), Right: float64(plot.Origin + len(curve) - 1), Bottom: -height, Top: height}
	index, _, found := pointer(plot, detail)
	found = found && index >= plot.Origin && index < plot.Origin+len(curve)
	if found {
		axes.Upright(float64(index), screen.Series2)
	}
	axes.Curve(axes.Left, curve, style)
	if found {
		x, y := axes.Cell(float64(index), curve[index-plot.Origin])
		area.Set(x, y, '●', screen.Series2)
	}
}
