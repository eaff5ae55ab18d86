package pane

import (
	"lab7720/internal/bench"
	"lab7720/tui/internal/screen"
	"lab7720/tui/internal/view"
)

// DrawRemark takes an area's last line for what there is to say about the
// cursor's frame, if anything, and returns the rest.
func DrawRemark(c *view.Console, area screen.Area) screen.Area {
	var remark screen.Span
	switch row := c.Row(c.Cursor); {
	case row == nil:
	case row.Fault != "":
		remark = screen.Span{Text: "Fault: " + row.Fault, Style: screen.Bad}
	case row.Mismatch():
		remark = screen.Span{Text: c.Status.Verdict.Explain(&row.Row), Style: screen.Bad}
	}
	for _, event := range c.Status.Events {
		if event.Frame == c.Cursor && view.Landmark(event) {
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

// DrawRows fills a table with the rows around the cursor.
func (t *Timeline) DrawRows(c *view.Console, table screen.Table, cells func(*bench.Row) []screen.Span) {
	rows := c.Rows(c.Span(table.Body().Height))
	t.table, t.lines = table.Body(), t.lines[:0]
	for y := range rows {
		t.lines = append(t.lines, rows[y].Frame)
		table.Row(y, cells(&rows[y])...)
		if rows[y].Frame == c.Cursor && (c.LookingBack() || c.Status.Resting()) {
			table.Body().Row(y).Restyle(screen.Selected)
		}
	}
}

// MatchColumn heads the cells of MatchCell. With no reference, they show only
// overruns and faults.
func MatchColumn(c *view.Console, spare int) screen.Column {
	if c.Status.Reference == "" {
		return screen.Column{Title: "trouble", Width: 7, Spare: spare}
	}
	return screen.Column{Title: "match", Width: 7, Spare: spare}
}

// MatchCell says whether a frame was right and in time.
func MatchCell(row *bench.Row) screen.Span {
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
	return view.None
}
