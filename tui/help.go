package tui

import (
	tea "github.com/charmbracelet/bubbletea"

	"lab7720/tui/internal/screen"
	"lab7720/tui/internal/view"
)

// helpPage lists the current view's keys, straight from their bindings.
type helpPage struct {
	top          int // the first line shown
	lines, shown int // as last drawn
}

func (h *helpPage) bindings(c *console) []view.Binding {
	move := func(lines int) func(int) tea.Cmd {
		return view.Either(func(direction int) { h.top = max(min(h.top+direction*lines, h.lines-h.shown), 0) })
	}
	scrolls := h.lines > h.shown
	return []view.Binding{
		view.Bind("↑↓", "scroll", "", move(1), "up", "down", "k", "j").OfferedIf(scrolls),
		view.Bind("pgup pgdn", "page", "", move(max(h.shown-1, 1)), "pgup", "pgdown").OfferedIf(scrolls),
		view.Bind("home end", "top, bottom", "", move(h.lines), "home", "end", "g", "G").OfferedIf(scrolls),
		view.Bind("esc", "close", "", view.Do(func() { c.help = nil }), "esc", "?", "q", "enter", "f1"),
	}
}

// pressed reports whether the help page used the key. Any other closes it.
func (h *helpPage) pressed(c *console, message tea.KeyMsg) bool {
	act := view.Lookup(h.bindings(c), message.String())
	if act == nil {
		c.help = nil
		return false
	}
	act()
	return true
}

func (h *helpPage) draw(c *console, area screen.Area) {
	const columnWidth, labelWidth = 47, 11
	v := c.Shown()
	inside := area.Box("Help: " + v.Title())

	var lines [][]screen.Span
	if v, ok := v.(view.Explainer); ok {
		for _, line := range screen.Wrap(v.Explain(c.Console)+"\n", min(inside.Width-2, 2*columnWidth)) {
			lines = append(lines, []screen.Span{{Text: line}})
		}
	}
	keys := c.bindings()
	columns := max(min(inside.Width/columnWidth, 2), 1)
	rows := (len(keys) + columns - 1) / columns
	for row := range rows {
		var line []screen.Span
		for i := row; i < len(keys); i += rows {
			line = append(line,
				screen.Span{Text: view.Pad(keys[i].Help().Key, labelWidth), Style: screen.Key},
				screen.Span{Text: view.Pad(keys[i].Help().Desc, columnWidth-labelWidth)})
		}
		lines = append(lines, line)
	}
	h.lines, h.shown = len(lines), inside.Height
	h.top = max(min(h.top, len(lines)-inside.Height), 0)
	for y, line := range lines[h.top:] {
		inside.Spans(1, y, line...)
	}
	if h.top+inside.Height < len(lines) {
		inside.TextRight(inside.Width-1, inside.Height-1, "↓ more", screen.Dim)
	}
}
