package liveview

import (
	"fmt"
	"slices"
	"strconv"

	"lab7720/hw"
	"lab7720/internal/bench"
	"lab7720/internal/bench/check"
	"lab7720/internal/bench/profile"
	"lab7720/internal/bench/signal"
	"lab7720/tui/internal/pane"
	"lab7720/tui/internal/screen"
	"lab7720/tui/internal/view"
)

// tableColumn is a column of the Frames table, and what fills it.
type tableColumn struct {
	screen.Column
	cell func(*bench.Row) screen.Span
}

func tableColumns(c *view.Console) (columns []tableColumn) {
	add := func(title string, width, spare int, cell func(*bench.Row) screen.Span) {
		columns = append(columns, tableColumn{screen.Column{Title: title, Width: width, Spare: spare}, cell})
	}
	add("frame", 6, 0, func(row *bench.Row) screen.Span { return screen.Span{Text: strconv.FormatInt(row.Frame, 10)} })
	add("time", 7, 1, func(row *bench.Row) screen.Span { return screen.Span{Text: fmt.Sprintf("%.3f", row.Time)} })
	for _, column := range c.Status.Profile.Columns {
		// A rank of at least 1 keeps a program's own columns from crowding out the results.
		add(column.Title, column.Width, max(column.Spare, 1), func(row *bench.Row) screen.Span { return markCell(row, column) })
	}
	add("cycles", 9, 3, func(row *bench.Row) screen.Span { return count(row.Cycles) })
	if c.Status.Target.NoPitch && c.Status.Target.Timed { // a text device's signals are fields
		for i, name := range c.Status.Target.Signals {
			add(name, max(screen.Width(name), 9), 1+(i+1)/2, func(row *bench.Row) screen.Span { return fieldCell(row, name) })
		}
		return columns
	}
	if c.Status.Target.NoPitch {
		rows := recentRows(c, c.Row(c.Cursor))
		for i, name := range slices.Backward(c.Status.Target.Signals) { // the ports come last, and matter most
			if hasValues(rows, name) {
				rank := 2 * (len(c.Status.Target.Signals) - i)
				add(name+" values", len(name)+7, rank+3, func(row *bench.Row) screen.Span { return count(len(row.Detail.Values(name))) })
				add(name+" range", max(len(name)+6, 15), rank, func(row *bench.Row) screen.Span { return rangeCell(row, name) })
			}
		}
		return append(columns, tableColumn{pane.MatchColumn(c, 0), pane.MatchCell})
	}
	add("V/UV", 4, 0, voicingCell)
	add("raw", 3, 0, func(row *bench.Row) screen.Span { return periodCell(row.RawPeriod) })
	add("smoothed", 8, 0, func(row *bench.Row) screen.Span { return periodCell(row.Period) })
	add("Hz", 6, 0, func(row *bench.Row) screen.Span { return view.Hertz(row.Hz, screen.Series) })
	beside := pane.Track{Name: "ref", Hz: func(*bench.Row) float64 { return 0 }}
	if tracks := pane.MainTracks(c); len(tracks) > 1 {
		beside = tracks[1]
	}
	add(beside.Name, 7, 0, func(row *bench.Row) screen.Span { return view.Hertz(beside.Hz(row), beside.Style) })
	if c.Status.Reference != "" && c.Status.Reference != check.Expected {
		add("fixed", 7, 0, expectedCell)
	}
	return append(columns, tableColumn{pane.MatchColumn(c, 0), pane.MatchCell})
}

func (v *View) drawFrames(c *view.Console, area screen.Area) {
	inside := area.Box("Frames")
	area.Caption(pane.Verdict(c)...)
	columns := tableColumns(c)
	layout, cells := make([]screen.Column, len(columns)), make([]screen.Span, len(columns))
	for i, column := range columns {
		layout[i] = column.Column
	}
	table := pane.DrawRemark(c, inside).Table(layout)
	v.DrawRows(c, table, func(row *bench.Row) []screen.Span {
		for i, column := range columns {
			cells[i] = column.cell(row)
		}
		return cells
	})
}

func markCell(row *bench.Row, column profile.Column) screen.Span {
	if values := row.Detail.Values(column.Mark); len(values) > 0 {
		return screen.Span{Text: fmt.Sprintf(column.Format, float64(values[0])/column.Unit)}
	}
	return view.None
}

func fieldCell(row *bench.Row, name string) screen.Span {
	values := signal.Append(nil, row.Detail, name)
	if len(values) == 0 {
		return view.None
	}
	return screen.Span{Text: strconv.FormatFloat(values[len(values)-1], 'g', 8, 64)}
}

func rangeCell(row *bench.Row, name string) screen.Span {
	values := row.Detail.Values(name)
	if len(values) == 0 {
		return view.None
	}
	return screen.Span{Text: fmt.Sprintf("%d to %d", slices.Min(values), slices.Max(values))}
}

func count(value int) screen.Span {
	if value == 0 {
		return view.None
	}
	return screen.Span{Text: view.Grouped(value)}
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

// expectedCell shows the raw and smoothed periods of the reference.
func expectedCell(row *bench.Row) screen.Span {
	if !row.Checked {
		return view.None
	}
	return screen.Span{Text: periodCell(row.ExpectedRaw).Text + "/" + periodCell(row.ExpectedPeriod).Text, Style: screen.Dim}
}
