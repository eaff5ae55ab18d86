package tui

import (
	"fmt"

	"lab7720/hw"
	"lab7720/internal/bench"
	"lab7720/tui/internal/screen"
)

// paperCycles is Table 3 of Lee and Lee (1985), by our firmware's stage names.
var paperCycles = map[string]int{
	"prefilter": 29454, "inverse": 6377, "window": 1226, "correlate": 22968,
	"peak": 226, "interpolate": 290, "voicing": 48, "total": 60661,
}

func (c *console) drawCycles(area screen.Area, row *bench.Row) {
	if row == nil || row.Cycles == 0 {
		inside := area.Box("Cycles")
		if row != nil {
			inside.Message("This device does not count its cycles", screen.Dim)
		}
		return
	}
	inside := area.Box(fmt.Sprintf("Cycles %s of %s", grouped(row.Cycles), grouped(hw.CycleBudget)))
	area.Caption(screen.Span{Text: "paper", Style: screen.Dim})
	var stages []hw.Stage
	if row.Detail != nil {
		stages = row.Detail.Stages
	}
	sums := []hw.Stage{{Name: "total", Cycles: row.Cycles}, {Name: "worst", Cycles: c.status.WorstCycles}}
	// With the sums in view, the bars show shares of the budget; without, of half of it.
	full := hw.CycleBudget
	if len(stages)+len(sums) > inside.Height {
		full /= 2
	}
	for y, stage := range stages {
		drawStage(inside.Row(y), stage, full, screen.Series)
	}
	for y, sum := range sums {
		style := screen.Good
		if sum.Cycles > hw.CycleBudget {
			style = screen.Bad
		}
		drawStage(inside.Row(len(stages)+y), sum, full, style)
	}
}

func drawStage(area screen.Area, stage hw.Stage, full int, style screen.Style) {
	const nameWidth, numberWidth = 12, 7
	area = area.Sub(min(area.Width/40, 1), 0, area.Width-1-min(area.Width/40, 1), 1)
	area.Text(0, 0, screen.Shorten(stage.Name, nameWidth-1), screen.Plain)
	bar := area.Sub(nameWidth, 0, area.Width-nameWidth-2*numberWidth, 1)
	if full == hw.CycleBudget {
		bar.Fill('·', screen.Dim)
	}
	bar.Bar(float64(stage.Cycles)/float64(full), style)
	area.TextRight(area.Width-numberWidth, 0, grouped(stage.Cycles), screen.Plain)
	if cycles, known := paperCycles[stage.Name]; known {
		area.TextRight(area.Width, 0, grouped(cycles), screen.Dim)
	}
}
