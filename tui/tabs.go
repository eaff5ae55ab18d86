package tui

import (
	"slices"

	"lab7720/tui/internal/screen"
)

// tabLabels returns each tab's key and title. Tight ones have no space about the key.
func (c *console) tabLabels(tight bool) (labels [][]screen.Span) {
	keys := c.TabKeys()
	for index, v := range c.Views {
		prefix := " "
		switch {
		case index >= len(keys):
		case tight && index != c.Current:
			prefix = keys[index]
		default:
			prefix = " " + keys[index] + " "
		}
		labels = append(labels, []screen.Span{{Text: prefix, Style: screen.Dim}, {Text: v.Title() + " "}})
	}
	return labels
}

func labelsWidth(labels [][]screen.Span) (width int) {
	for _, span := range slices.Concat(labels...) {
		width += screen.Width(span.Text)
	}
	return width
}

// drawTabs scrolls the tabs if they do not all fit, to keep the current one in sight.
func (c *console) drawTabs(area screen.Area) {
	labels := c.tabLabels(area.Width < 80)
	if labelsWidth(labels) > area.Width {
		labels = c.tabLabels(true)
	}
	first, x := 0, 0
	for first < c.Current && x+labelsWidth(labels[first:c.Current+1]) >= area.Width {
		first++
		x = area.Text(0, 0, "…", screen.Dim)
	}
	c.tabs = make([]screen.Area, len(labels))
	for index := first; index < len(labels); index++ {
		end := area.Spans(x, 0, labels[index]...)
		c.tabs[index], x = area.Sub(x, 0, end-x, 1), end
	}
	c.tabs[c.Current].Restyle(screen.Selected)
	if x > area.Width {
		area.Set(area.Width-1, 0, '…', screen.Dim)
	}
}
