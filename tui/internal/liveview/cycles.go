package liveview

import (
	"lab7720/hw"
	"lab7720/internal/bench"
	"lab7720/tui/internal/screen"
	"lab7720/tui/internal/view"
)

func drawCycles(c *view.Console, area screen.Area, row *bench.Row) {
	if row == nil || row.Cycles == 0 {
		inside := area.Box("Cycles")
		if row != nil && c.Status.Target.Timing.PerSample() {
			inside.Message("The 7720 only waited in this frame", screen.Dim)
		} else if row != nil {
			inside.Message("This device does not count its cycles", screen.Dim)
		}
		return
	}
	budget := c.Status.Target.Timing.Budget
	title := "Cycles " + view.Grouped(row.Cycles)
	if budget > 0 {
		title += " of " + view.Grouped(budget)
	}
	if c.Status.Target.Timing.PerSample() {
		title += " a sample"
	}
	inside := area.Box(title)
	chart := cycleChart{budget: budget, full: budget, paper: c.Status.Profile.PaperCycles}
	if len(chart.paper) > 0 {
		area.Caption(screen.Span{Text: "paper", Style: screen.Dim})
	}
	var stages []hw.Stage
	if row.Detail != nil {
		stages = row.Detail.Stages
	}
	sums := []hw.Stage{{Name: "total", Cycles: row.Cycles}, {Name: "worst", Cycles: c.Status.Verdict.WorstCycles}}
	switch {
	case budget == 0:
		chart.full = max(c.Status.Verdict.WorstCycles, row.Cycles)
	case len(stages)+len(sums) > inside.Height: // with the sums out of view, no bar needs the whole budget
		chart.full /= 2
	}
	for y, stage := range stages {
		chart.drawStage(inside.Row(y), stage, screen.Series)
	}
	for y, sum := range sums {
		chart.drawStage(inside.Row(len(stages)+y), sum, chart.sumStyle(sum.Cycles))
	}
}

// cycleChart draws a bar for each stage, beside its published cycles if there are any.
type cycleChart struct {
	budget int // 0 if unknown
	full   int // the cycles of a whole bar
	paper  map[string]int
}

func (chart cycleChart) sumStyle(cycles int) screen.Style {
	switch {
	case chart.budget == 0:
		return screen.Plain
	case cycles > chart.budget:
		return screen.Bad
	}
	return screen.Good
}

func (chart cycleChart) drawStage(area screen.Area, stage hw.Stage, style screen.Style) {
	const nameWidth, numberWidth = 12, 7
	area = area.Sub(min(area.Width/40, 1), 0, area.Width-1-min(area.Width/40, 1), 1)
	end := area.Width // of our own figure
	if len(chart.paper) > 0 {
		end -= numberWidth
	}
	area.Text(0, 0, screen.Shorten(stage.Name, nameWidth-1), screen.Plain)
	bar := area.Sub(nameWidth, 0, end-nameWidth-numberWidth, 1)
	if chart.full == chart.budget {
		bar.Fill('·', screen.Dim)
	}
	bar.Bar(float64(stage.Cycles)/float64(chart.full), style)
	area.TextRight(end, 0, view.Grouped(stage.Cycles), screen.Plain)
	if cycles, known := chart.paper[stage.Name]; known {
		area.TextRight(area.Width, 0, view.Grouped(cycles), screen.Dim)
	}
}
