package tui

import (
	"path/filepath"
	"slices"
	"strconv"

	"lab7720/hw/serial"
	"lab7720/tui/internal/screen"
	"lab7720/tui/internal/view"
)

// maxNoticeLines is how much of the view a long message may cover.
const maxNoticeLines = 8

func (c *console) drawHeader(area screen.Area) {
	position := []screen.Span{c.runState()}
	if c.Cursor >= 0 {
		position = append(position,
			screen.Span{Text: "  frame ", Style: screen.Dim},
			screen.Span{Text: strconv.FormatInt(c.Cursor, 10)},
			screen.Span{Text: "  " + view.Clock(c.Seconds(c.Cursor))})
	}
	if log := c.Status.Recording; log != "" {
		name := screen.Shorten(filepath.Base(log), area.Width/8)
		position = append(position, screen.Span{Text: "  ● rec " + name, Style: screen.Bad})
	}
	if c.Speaker != nil {
		position = append(position, screen.Span{Text: "  ♪", Style: screen.Good})
	}
	width := 0
	for _, span := range position {
		width += screen.Width(span.Text)
	}
	x := area.Text(1, 0, "lab7720", screen.Key)
	x = area.Text(x+2, 0, screen.Shorten(c.Status.Target.Name, area.Width/5), screen.Plain)
	x = area.Text(x+2, 0, screen.Shorten(c.Status.Source, area.Width-x-width-5), screen.Title)
	x = area.Spans(x+2, 0, position...)
	c.drawScrubber(area.Sub(x+2, 0, area.Width-x-3, 1))
}

func (c *console) runState() screen.Span {
	link, halted := serial.Up, false
	if device := c.Live.Device(); device != nil {
		status := device.Status()
		link, halted = status.State, status.Halted
	}
	switch {
	case c.Status.Err != nil:
		return screen.Span{Text: "■ failed", Style: screen.Bad}
	case c.Status.Debug.Busy != "":
		return screen.Span{Text: "▸ busy, esc stops", Style: screen.Changed}
	case c.Status.Ended:
		return screen.Span{Text: "■ ended", Style: screen.Changed}
	case link == serial.Connected:
		return screen.Span{Text: "● connected", Style: screen.Good}
	case link != serial.Up && link != serial.Ended:
		return screen.Span{Text: "○ " + string(link), Style: screen.Bad}
	case halted:
		return screen.Span{Text: "‖ halted", Style: screen.Changed}
	case c.Status.Paused:
		return screen.Span{Text: "‖ paused", Style: screen.Changed}
	case c.Status.Target.OwnPace:
		return screen.Span{Text: "▸ live", Style: screen.Good}
	}
	return screen.Span{Text: "▸ " + c.Status.Speed.String(), Style: screen.Good}
}

// drawScrubber shows how far the run has got, and where the cursor is in it.
func (c *console) drawScrubber(area screen.Area) {
	const narrowest = 8
	c.scrubber = screen.Area{}
	if c.Status.Length <= 0 || area.Width < narrowest {
		return
	}
	column := func(frame int64) int {
		return int(min(max(frame, 0), c.Status.Length-1) * int64(area.Width-1) / max(c.Status.Length-1, 1))
	}
	area.Fill('─', screen.Dim)
	area.Sub(0, 0, column(c.Status.Now)+1, 1).Fill('━', screen.Series)
	for _, event := range c.Status.Events {
		if view.Landmark(event) {
			area.Set(column(event.Frame), 0, '◆', screen.Series2)
		}
	}
	c.scrubber = area
	area.Set(column(c.Cursor), 0, '●', screen.Key)
}

// drawFooter shows the prompt or the keys. A notice takes the keys' place, and
// grows upwards if it is long.
func (c *console) drawFooter(whole screen.Area) {
	bottom := whole.Height
	if c.Prompt != nil {
		bottom--
		c.Prompt.Draw(whole.Row(bottom))
	} else if c.Notice.Text == "" {
		c.drawHints(whole.Row(bottom - 1))
	}
	if c.Notice.Text == "" {
		return
	}
	lines := screen.Wrap(c.Notice.Text, whole.Width-2)
	if len(lines) > maxNoticeLines {
		lines = append(lines[:maxNoticeLines-1], "…")
	}
	for i, line := range lines {
		row := whole.Row(bottom - len(lines) + i)
		row.Fill(' ', screen.Plain)
		row.Text(1, 0, line, c.Notice.Style)
	}
}

// drawHints shows as many keys as fit, and always help and quit, which come last.
func (c *console) drawHints(area screen.Area) {
	const alwaysShown = 2
	bindings := c.bindings()
	if c.help != nil {
		bindings = c.help.bindings(c)
	}
	hints := slices.DeleteFunc(bindings, func(b view.Binding) bool { return b.Hint == "" })
	width := 0
	size := func(b view.Binding) int { return screen.Width(b.Help().Key) + screen.Width(b.Hint) + 3 }
	for _, b := range hints {
		width += size(b)
	}
	for width-1 > area.Width && len(hints) > alwaysShown {
		last := len(hints) - alwaysShown - 1
		width -= size(hints[last])
		hints = slices.Delete(hints, last, last+1)
	}
	x := 1
	for _, b := range hints {
		x = area.Text(area.Text(x, 0, b.Help().Key, screen.Key)+1, 0, b.Hint, screen.Dim) + 2
	}
}
