package tui

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	tea "github.com/charmbracelet/bubbletea"
	"github.com/charmbracelet/x/ansi"

	"lab7720/hw"
	"lab7720/internal/bench/profile"
	"lab7720/tui/internal/compareview"
	"lab7720/tui/internal/liveview"
	"lab7720/tui/internal/screen"
	"lab7720/tui/internal/view"
)

// extraView counts the presses of its one key.
type extraView struct {
	name    string
	presses int
}

func (v *extraView) Title() string { return v.name }

func (v *extraView) Bindings(*view.Console) []view.Binding {
	return []view.Binding{view.Bind("x", "count", "count a press", view.Do(func() { v.presses++ }), "x")}
}

func (v *extraView) Draw(_ *view.Console, area screen.Area) {
	area.Message(fmt.Sprintf("%s counts %d", v.name, v.presses), screen.Plain)
}

func expectText(t *testing.T, text string, present bool, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if strings.Contains(ansi.Strip(text), part) != present {
			t.Errorf("want %q to be shown: %t\n%s", part, present, ansi.Strip(text))
		}
	}
}

func TestAViewIsOneMoreRow(t *testing.T) {
	for _, test := range []struct {
		views      int
		keys, help string
	}{{8, "8", "1-8"}, {10, "0", "1-9 0"}, {14, "1 shift+tab", "1-9 0"}} {
		var more []view.View
		for n := len(newViews()) + 1; n <= test.views; n++ {
			more = append(more, &extraView{name: fmt.Sprint("Extra", n)})
		}
		c, name := endedConsole(t, 1, more...), fmt.Sprint("Extra", test.views)
		for i, width := range []int{60, 80, 160} {
			c.Update(tea.WindowSizeMsg{Width: width, Height: 40})
			press(c, append(strings.Fields(test.keys), "x")...)
			expectText(t, c.View(), true, fmt.Sprintf("%s counts %d", name, i+1))
			press(c, "?")
			expectText(t, c.View(), true, "Help: "+name, "count a press", test.help+" ")

			before, _, shown := strings.Cut(strings.Split(ansi.Strip(c.View()), "\n")[1], name)
			c.Current = 0
			c.Update(tea.MouseMsg{Button: tea.MouseButtonLeft, X: screen.Width(before), Y: 1})
			if !shown || c.Shown().Title() != name {
				t.Errorf("at width %d the tab of %s cannot be clicked: %q", width, name, before)
			}
			press(c, "tab")
			if c.Current != 0 {
				t.Errorf("tab went from the last view to view %d", c.Current)
			}
		}
	}
}

func TestACommandShowsTheDebuggerWhereverItsTabIs(t *testing.T) {
	c := endedConsole(t, 1)
	slices.Reverse(c.Views)
	press(c, ":help", "enter")
	if c.Shown().Title() != "Debug" {
		t.Errorf("the reply is behind %s", c.Shown().Title())
	}
}

// drawn draws a view from the console's status as it stands, with no refresh.
func drawn(c *console, v view.View) string {
	v.Draw(c.Console, c.screen.Reset(160, 45))
	return c.screen.Render(c.theme)
}

func TestViewsFollowTheProfileTheReferenceAndTheTiming(t *testing.T) {
	c := endedConsole(t, 40)
	c.Refresh()
	live, compare := new(liveview.View), new(compareview.View)
	own, budget := c.Status.Profile, view.Grouped(c.Status.Target.Timing.Budget)
	ownWords := []string{own.Plots[0].Label + " ", own.Columns[0].Title, "paper", "fixed", "match", c.Status.Reference, "of " + budget}
	expectText(t, drawn(c, live), true, ownWords...)

	c.Status.Verdict.Reference = ""
	c.Status.Profile, c.Status.Reference, c.Status.Target.Timing.Budget = new(profile.Profile), "", 0
	expectText(t, drawn(c, live), false, ownWords...)
	expectText(t, drawn(c, live), true, "no reference", "trouble")
	expectText(t, drawn(c, compare), false, "Against", "match")
	expectText(t, drawn(c, compare), true, "not checked: the values")

	other := new(profile.Profile)
	for n := range 30 {
		other.Plots = append(other.Plots, profile.Plot{Mark: own.Plots[0].Mark, Label: fmt.Sprint("p", n), Title: fmt.Sprint("plot", n)})
		other.Columns = append(other.Columns, profile.Column{Mark: "absent", Title: fmt.Sprint("c", n), Format: "%.0f", Unit: 1, Width: 4, Spare: n})
	}
	c.Status.Profile, c.Status.Reference, c.Status.Verdict.Reference = other, "other-model", "other-model"
	c.Status.Target.Timing = hw.Timing{SampleRate: 1000, FrameSamples: 500, Budget: 99000}
	expectText(t, drawn(c, live), true, "p0 ", "p9 ", "c2 ", " match", "match other-model", "of 99,000")
	expectText(t, drawn(c, compare), true, "equals other-model")
	for range len(other.Plots) + 1 {
		view.Lookup(live.Bindings(c.Console), "w")()
	}
	expectText(t, drawn(c, live), true, "Frame: plot29")
	c.Status.Profile = own // with fewer plots than the one chosen
	expectText(t, drawn(c, live), true, "wave")

	c.drawHeader(c.screen.Reset(160, 1))
	expectText(t, c.screen.Render(c.theme), true, "frame 39  00:19.500")
}
