package compareview

import (
	"fmt"
	"strconv"

	"lab7720/internal/bench"
	"lab7720/tui/internal/pane"
	"lab7720/tui/internal/screen"
	"lab7720/tui/internal/view"
)

const bareExplanation = "The bare chip has no pitch to score. The chart shows each frame's costliest sample against the budget, " +
	"and crosses the frames in trouble. Start with --expect SIGNAL=FILE to check its values."

// drawBare shows whether the bare chip is right and in time.
func (v *View) drawBare(c *view.Console, area screen.Area) {
	const verdictRows = 6
	chart, rest := area.PanesDown(max((area.Height-verdictRows-4)/2+1, 3))
	verdict, table := rest.PanesDown(min(verdictRows, rest.Height-6))
	v.drawLoad(c, chart)
	drawVerdict(c, verdict)
	v.drawTrouble(c, table)
}

func (v *View) drawLoad(c *view.Console, area screen.Area) {
	const labelWidth = 6
	budget := c.Status.Target.Timing.Budget
	chart, times := area.Box("Cycles a sample").SplitTop(area.Height - 3)
	labels, inside := chart.SplitLeft(labelWidth)
	v.SetPlot(inside)
	area.Caption(screen.Span{Text: "budget " + view.Grouped(budget), Style: screen.Dim})
	from, to := c.Span(v.Frames(inside.Width))
	rows, top := c.Rows(from, to), budget
	for i := range rows {
		top = max(top, rows[i].Cycles)
	}
	plot := screen.Plot{Area: inside, Left: float64(from), Right: float64(to), Top: float64(top)}
	for _, cycles := range []int{0, budget} {
		_, y := plot.Cell(0, float64(cycles))
		labels.TextRight(labelWidth-1, y, view.Grouped(cycles), screen.Dim)
	}
	plot.Rule(float64(budget))
	pane.DrawTimeAxis(times, plot, c.Status.Target.Timing.Seconds(1))
	if c.MarksCursor() {
		plot.Upright(float64(c.Cursor), screen.Title)
	}
	for i := range rows {
		plot.Dot(float64(rows[i].Frame), float64(rows[i].Cycles), screen.Series)
		x, _ := plot.Cell(float64(rows[i].Frame), 0)
		v.Place(x, rows[i].Frame)
	}
	for i := range rows {
		if rows[i].Troubled() {
			x, y := plot.Cell(float64(rows[i].Frame), float64(rows[i].Cycles))
			inside.Set(x, y, '×', screen.Bad)
			v.Place(x, rows[i].Frame)
		}
	}
}

func (v *View) drawTrouble(c *view.Console, area screen.Area) {
	inside := area.Box("Frames")
	area.Caption(pane.Verdict(c)...)
	table := pane.DrawRemark(c, inside).Table([]screen.Column{
		{Title: "frame", Width: 6}, {Title: "time", Width: 7}, {Title: "cycles", Width: 9}, {Title: "of budget", Width: 9}, pane.MatchColumn(c, 0),
	})
	budget := float64(c.Status.Target.Timing.Budget)
	v.DrawRows(c, table, func(row *bench.Row) []screen.Span {
		return []screen.Span{
			{Text: strconv.FormatInt(row.Frame, 10)}, {Text: fmt.Sprintf("%.3f", row.Time)}, {Text: view.Grouped(row.Cycles)},
			{Text: fmt.Sprintf("%.0f %%", 100*float64(row.Cycles)/budget)}, pane.MatchCell(row),
		}
	})
}
