package tui

import (
	"fmt"
	"path/filepath"
	"slices"
	"strconv"

	"lab7720/hw"
	"lab7720/hw/serial"
	"lab7720/tui/internal/screen"
)

// maxNoticeLines is how much of the view a long message may cover.
const maxNoticeLines = 8

func (c *console) drawHeader(area screen.Area) {
	position := []screen.Span{c.runState()}
	if c.cursor >= 0 {
		position = append(position,
			screen.Span{Text: "  frame ", Style: screen.Dim},
			screen.Span{Text: strconv.FormatInt(c.cursor, 10)},
			screen.Span{Text: "  " + clock(hw.FrameTime(c.cursor))})
	}
	if log := c.status.Recording; log != "" {
		name := screen.Shorten(filepath.Base(log), area.Width/8)
		position = append(position, screen.Span{Text: "  ● rec " + name, Style: screen.Bad})
	}
	if c.speaker != nil {
		position = append(position, screen.Span{Text: "  ♪", Style: screen.Good})
	}
	width := 0
	for _, span := range position {
		width += screen.Width(span.Text)
	}
	x := area.Text(1, 0, "lab7720", screen.Key)
	x = area.Text(x+2, 0, screen.Shorten(c.status.Target.Name, area.Width/5), screen.Plain)
	x = area.Text(x+2, 0, screen.Shorten(c.status.Source, area.Width-x-width-5), screen.Title)
	x = area.Spans(x+2, 0, position...)
	c.drawScrubber(area.Sub(x+2, 0, area.Width-x-3, 1))
}

func (c *console) runState() screen.Span {
	link, halted := serial.Up, false
	if device := c.live.Device(); device != nil {
		status := device.Status()
		link, halted = status.State, status.Halted
	}
	switch {
	case c.status.Err != nil:
		return screen.Span{Text: "■ failed", Style: screen.Bad}
	case c.status.Debug.Busy != "":
		return screen.Span{Text: "▸ busy, esc stops", Style: screen.Changed}
	case c.status.Ended:
		return screen.Span{Text: "■ ended", Style: screen.Changed}
	case link != serial.Up && link != serial.Ended:
		return screen.Span{Text: "○ " + string(link), Style: screen.Bad}
	case halted:
		return screen.Span{Text: "‖ halted", Style: screen.Changed}
	case c.status.Paused:
		return screen.Span{Text: "‖ paused", Style: screen.Changed}
	case c.status.Target.OwnPace:
		return screen.Span{Text: "▸ live", Style: screen.Good}
	}
	return screen.Span{Text: "▸ " + c.status.Speed.String(), Style: screen.Good}
}

// drawScrubber shows how far the run has got, and where the cursor is in it.
func (c *console) drawScrubber(area screen.Area) {
	const narrowest = 8
	if c.scrubber = (screen.Area{}); c.status.Length <= 0 || area.Width < narrowest {
		return
	}
	column := func(frame int64) int {
		return int(min(max(frame, 0), c.status.Length-1) * int64(area.Width-1) / max(c.status.Length-1, 1))
	}
	area.Fill('─', screen.Dim)
	area.Sub(0, 0, column(c.status.Now)+1, 1).Fill('━', screen.Series)
	for _, event := range c.status.Events {
		if landmark(event) {
			area.Set(column(event.Frame), 0, '◆', screen.Series2)
		}
	}
	c.scrubber = area
	area.Set(column(c.cursor), 0, '●', screen.Key)
}

func (c *console) drawTabs(area screen.Area) {
	c.tabs = c.tabs[:0]
	x := 0
	for index, v := range c.views {
		label := []screen.Span{{Text: fmt.Sprintf(" %d ", index+1), Style: screen.Dim}, {Text: v.title() + " "}}
		if area.Width < 80 && index != c.current {
			label[0].Text = fmt.Sprint(index + 1)
		}
		end := area.Spans(x, 0, label...)
		tab := area.Sub(x, 0, end-x, 1)
		if index == c.current {
			tab.Restyle(screen.Selected)
		}
		c.tabs, x = append(c.tabs, tab), end
	}
}

// drawFooter shows the prompt or the keys. A notice takes the keys' place, and
// grows upwards if it is long.
func (c *console) drawFooter(whole screen.Area) {
	bottom := whole.Height
	if c.prompt != nil {
		bottom--
		c.prompt.draw(whole.Row(bottom))
	} else if c.notice.Text == "" {
		c.drawHints(whole.Row(bottom - 1))
	}
	if c.notice.Text == "" {
		return
	}
	lines := screen.Wrap(c.notice.Text, whole.Width-2)
	if len(lines) > maxNoticeLines {
		lines = append(lines[:maxNoticeLines-1], "…")
	}
	for i, line := range lines {
		row := whole.Row(bottom - len(lines) + i)
		row.Fill(' ', screen.Plain)
		row.Text(1, 0, line, c.notice.Style)
	}
}

// drawHints shows as many keys as fit, and always help and quit, which come last.
func (c *console) drawHints(area screen.Area) {
	const alwaysShown = 2
	hints := slices.DeleteFunc(c.bindings(), func(b binding) bool { return b.hint == "" })
	width := 0
	size := func(b binding) int { return screen.Width(b.Help().Key) + screen.Width(b.hint) + 3 }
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
		x = area.Text(area.Text(x, 0, b.Help().Key, screen.Key)+1, 0, b.hint, screen.Dim) + 2
	}
}
