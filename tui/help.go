package tui

import (
	tea "github.com/charmbracelet/bubbletea"

	"lab7720/tui/internal/screen"
	"lab7720/tui/internal/view"
)

// helpPage lists the current view's keys, straight from their bindings.
type helpPage struct {
	top int // the first line shown
}

// pressed reports whether the help page used the key. Any other closes it.
func (h *helpPage) pressed(c *console, message tea.KeyMsg) bool {
	switch message.String() {
	case "up", "k", "pgup":
		h.top--
	case "down", "j", "pgdown":
		h.top++
	case "?", "esc", "q", "enter", "f1":
		c.help = nil
	default:
		c.help = nil
		return false
	}
	return true
}

func (h *helpPage) draw(c *console, area screen.Area) {
	const columnWidth, labelWidth = 47, 11
	v := c.Shown()
	inside := area.Box("Help: " + v.Title())
	area.Caption(screen.Span{Text: "↑↓ scroll  esc close", Style: screen.Dim})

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
	h.top = max(min(h.top, len(lines)-inside.Height), 0)
	for y, line := range lines[h.top:] {
		inside.Spans(1, y, line...)
	}
	if h.top+inside.Height < len(lines) {
		inside.TextRight(inside.Width-1, inside.Height-1, "↓ more", screen.Dim)
	}
}
