package liveview

import (
	"fmt"

	"lab7720/hw"
	"lab7720/internal/bench"
	"lab7720/internal/bench/profile"
	"lab7720/internal/dsp/mulaw"
	"lab7720/tui/internal/pane"
	"lab7720/tui/internal/screen"
	"lab7720/tui/internal/view"
)

// plotStyles are given to the profile's plots in turn.
var plotStyles = [...]screen.Style{screen.Series3, screen.Series4, screen.Series}

// framePlot is one of the things that the Frame pane can show.
type framePlot struct {
	label, title string
	draw         func(screen.Area)
}

func framePlots(c *view.Console, row *bench.Row) []framePlot {
	plots := []framePlot{{"wave", "waveform", func(area screen.Area) { drawWaveform(area, c.Row(row.Frame-1), row) }}}
	for i, plot := range c.Status.Profile.Plots {
		plots = append(plots, framePlot{plot.Label, plot.Title, func(area screen.Area) {
			drawMark(area, plot, row.Detail, plotStyles[i%len(plotStyles)])
		}})
	}
	return plots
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

func (v *View) drawFrame(c *view.Console, area screen.Area, row *bench.Row) {
	const labelWidth, fewestRowsToShare = 5, 3
	title := "Frame"
	if marked := latestMarked(c, row); marked != row && v.plot != 1 {
		row, title = marked, fmt.Sprintf("Frame %d", marked.Frame)
	}
	plots := framePlots(c, row)
	if v.plot > len(plots) { // it was chosen under another profile
		v.plot = 0
	}
	if v.plot > 0 {
		plots = plots[v.plot-1 : v.plot]
		title += ": " + plots[0].title
	}
	inside := area.Box(title)
	if row == nil {
		inside.Message("Waiting for the first frame", screen.Dim)
		return
	}
	for _, plot := range c.Status.Profile.Plots {
		if _, caption, found := pointer(plot, row.Detail); found {
			area.Caption(screen.Span{Text: caption, Style: screen.Series2})
			break
		}
	}
	if len(plots) == 1 || !hasMarks(row) || inside.Height < fewestRowsToShare {
		plots[0].draw(inside)
		return
	}
	plots = plots[:min(len(plots), inside.Height)]
	for i, plot := range plots {
		top, bottom := inside.Height*i/len(plots), inside.Height*(i+1)/len(plots)
		label, strip := inside.Sub(0, top, inside.Width, bottom-top).SplitLeft(labelWidth)
		label.Text(0, (label.Height-1)/2, plot.label, screen.Dim)
		plot.draw(strip)
	}
}

// drawWaveform plots a frame's audio after that of the frame before.
func drawWaveform(area screen.Area, previous, row *bench.Row) {
	if !row.HasAudio {
		area.Message("This device sends no audio", screen.Dim)
		return
	}
	samples := make([]int16, 2*len(row.Audio))
	for i, code := range row.Audio {
		samples[len(row.Audio)+i] = mulaw.Decode(code)
		if previous != nil && previous.HasAudio {
			samples[i] = mulaw.Decode(previous.Audio[i])
		}
	}
	pane.DrawSignal(area, samples, 1000, screen.Series)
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
