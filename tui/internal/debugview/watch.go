package debugview

import (
	"fmt"
	"slices"
	"strings"

	tea "github.com/charmbracelet/bubbletea"

	"lab7720/internal/debugger"
	"lab7720/tui/internal/screen"
	"lab7720/tui/internal/view"
)

// watchColumnWidth is the least for an expression and its value.
const watchColumnWidth = 34

func (v *View) askForDisplay(c *view.Console) {
	const command = "display "
	firmware := c.Status.Firmware
	complete := func(typed string) (lines []string) {
		for _, line := range debugger.Complete(firmware, command+typed) {
			lines = append(lines, strings.TrimPrefix(line, command))
		}
		return lines
	}
	c.Ask(command, "", complete, func(expression string) tea.Cmd {
		c.Command(command + expression)
		return nil
	})
}

func (v *View) undisplayLast(c *view.Console) {
	if stop := c.Status.Debug.View; stop != nil && len(stop.Displays) > 0 {
		c.Command(fmt.Sprint("undisplay ", stop.Displays[len(stop.Displays)-1].Number))
	} else {
		c.Inform("The watch pane is empty; w adds an expression.")
	}
}

// drawWatch lists the displays down one column and then the next.
func (v *View) drawWatch(area screen.Area) {
	inside, displays := area.Box("Watch"), v.stop.Displays
	if len(displays) == 0 {
		inside.Message("w adds an expression", screen.Dim)
		return
	}
	rows := max(inside.Height, 1)
	columns := max(min((len(displays)+rows-1)/rows, inside.Width/watchColumnWidth), 1)
	if hidden := len(displays) - rows*columns; hidden > 0 {
		displays = displays[hidden:]
		area.Caption(screen.Span{Text: fmt.Sprintf("%d more; :display shows all", hidden), Style: screen.Changed})
	}
	width, longest := inside.Width/columns, 0
	for _, d := range displays {
		longest = max(longest, screen.Width(d.Expression))
	}
	for i, d := range displays {
		cell := inside.Sub(i/rows*width, i%rows, width-1, 1)
		x := cell.Text(0, 0, fmt.Sprintf("%-2d ", d.Number), screen.Dim)
		value := screen.Span{Text: " " + d.Value}
		if d.Failed {
			value.Style = screen.Bad
		} else if v.displayChanged(d) {
			value = screen.Span{Text: changeMark + d.Value, Style: screen.Changed}
		}
		room := max(min(longest, cell.Width-x-screen.Width(value.Text)-1), min(longest, cell.Width/3))
		cell.Text(x, 0, screen.Shorten(d.Expression, room), screen.Plain)
		value.Text = screen.Shorten(value.Text, cell.Width-x-room-1) // never a number cut short unseen
		cell.Spans(x+room+1, 0, value)
	}
}

func (v *View) displayChanged(now debugger.Display) bool {
	return v.before != nil && slices.ContainsFunc(v.before.Displays, func(old debugger.Display) bool {
		return old.Number == now.Number && old.Value != now.Value
	})
}
