package tui

import (
	"fmt"
	"strconv"

	"lab7720/hw"
	"lab7720/internal/bench"
	"lab7720/tui/internal/screen"
)

// energyUnits is how many steps of the firmware's energy make a decibel.
const energyUnits = 64

func (c *console) drawFrames(area screen.Area) {
	inside := area.Box("Frames")
	area.Caption(c.verdict()...)
	tracks := liveTracks(c)
	reference := track{name: "ref", hz: func(*bench.Row) float64 { return 0 }}
	if len(tracks) > 1 {
		reference = tracks[1]
	}
	inside = c.drawRemark(inside)
	table := inside.Table([]screen.Column{
		{Title: "frame", Width: 6}, {Title: "time", Width: 7, Spare: 1},
		{Title: "dB", Width: 4, Spare: 2}, {Title: "ZCR", Width: 3, Spare: 2},
		{Title: "K1", Width: 9, Spare: 3}, {Title: "K2", Width: 9, Spare: 3}, {Title: "cycles", Width: 9, Spare: 3},
		{Title: "V/UV", Width: 4}, {Title: "raw", Width: 3}, {Title: "smoothed", Width: 8}, {Title: "Hz", Width: 6},
		{Title: reference.name, Width: 7}, {Title: "fixed", Width: 7}, {Title: "match", Width: 7},
	})
	c.drawRows(table, func(row *bench.Row) []screen.Span {
		return []screen.Span{
			{Text: strconv.FormatInt(row.Frame, 10)}, {Text: fmt.Sprintf("%.3f", hw.FrameTime(row.Frame))},
			marked(row, "energy", "%.1f", energyUnits), marked(row, "crossings", "%.0f", 1),
			marked(row, "k1", "%+.3f", 1<<15), marked(row, "k2", "%+.3f", 1<<15), count(row.Cycles),
			voicingCell(row), periodCell(row.RawPeriod), periodCell(row.Period), hertz(row.Hz, screen.Series),
			hertz(reference.hz(row), reference.style), expectedCell(row), matchCell(row),
		}
	})
}

// drawRemark takes an area's last line for what there is to say about the
// cursor's frame, if anything, and returns the rest.
func (c *console) drawRemark(area screen.Area) screen.Area {
	var remark screen.Span
	switch row := c.row(c.cursor); {
	case row == nil:
	case row.Fault != "":
		remark = screen.Span{Text: "Fault: " + row.Fault, Style: screen.Bad}
	case row.Mismatch():
		remark = screen.Span{Text: bench.Explain(&row.Row, c.status.Firmware.DSP), Style: screen.Bad}
	}
	for _, event := range c.status.Events {
		if event.Frame == c.cursor && landmark(event) {
			remark = screen.Span{Text: "◆ " + event.Text, Style: screen.Series2}
		}
	}
	if remark.Text == "" {
		return area
	}
	rest, line := area.SplitTop(area.Height - 1)
	line.Text(1, 0, screen.Shorten(remark.Text, line.Width-2), remark.Style)
	return rest
}

// drawRows fills a table with the rows around the cursor.
func (c *console) drawRows(table screen.Table, cells func(*bench.Row) []screen.Span) {
	rows := c.rows(c.span(table.Body().Height))
	for y := range rows {
		table.Row(y, cells(&rows[y])...)
		if rows[y].Frame == c.cursor && (!c.following || c.status.Paused || c.status.Ended) {
			table.Body().Row(y).Restyle(screen.Selected)
		}
	}
}

// verdict says whether the board has been right, and in time, so far.
func (c *console) verdict() (spans []screen.Span) {
	add := func(style screen.Style, format string, args ...any) {
		if len(spans) > 0 {
			format = "  " + format
		}
		spans = append(spans, screen.Span{Text: fmt.Sprintf(format, args...), Style: style})
	}
	trouble := func(tally bench.Tally, what string) bool {
		if tally.Count > 0 {
			add(screen.Bad, "× %s %s from frame %d", grouped(tally.Count), what, tally.First)
		}
		return tally.Count > 0
	}
	trouble(c.status.Faults, "faulted")
	if !trouble(c.status.Overruns, "overran") && c.status.WorstCycles > 0 {
		add(screen.Good, "✓ in time, worst %s", grouped(c.status.WorstCycles))
	}
	if !trouble(c.status.Mismatches, "differ") && c.status.Checked > 0 {
		add(screen.Good, "✓ all %s match sift-fixed", grouped(c.status.Checked))
	}
	return spans
}

func marked(row *bench.Row, name, format string, unit float64) screen.Span {
	if values := row.Detail.Values(name); len(values) > 0 {
		return screen.Span{Text: fmt.Sprintf(format, float64(values[0])/unit)}
	}
	return none
}

func count(value int) screen.Span {
	if value == 0 {
		return none
	}
	return screen.Span{Text: grouped(value)}
}

func voicingCell(row *bench.Row) screen.Span {
	if row.Voiced() {
		return screen.Span{Text: "V"}
	}
	return screen.Span{Text: "UV", Style: screen.Dim}
}

func periodCell(period int) screen.Span {
	if period == hw.Overflowed {
		return screen.Span{Text: "FFh", Style: screen.Changed}
	}
	return count(period)
}

// expectedCell shows the raw and smoothed periods of sift-fixed.
func expectedCell(row *bench.Row) screen.Span {
	if !row.Checked {
		return none
	}
	return screen.Span{Text: periodCell(row.ExpectedRaw).Text + "/" + periodCell(row.ExpectedPeriod).Text, Style: screen.Dim}
}

func matchCell(row *bench.Row) screen.Span {
	switch {
	case row.Overrun:
		return screen.Span{Text: "overrun", Style: screen.Bad}
	case row.Fault != "":
		return screen.Span{Text: "fault", Style: screen.Bad}
	case row.Mismatch():
		return screen.Span{Text: "×", Style: screen.Bad}
	case row.Checked:
		return screen.Span{Text: "✓", Style: screen.Good}
	}
	return none
}
