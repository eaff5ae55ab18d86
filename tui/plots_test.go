package tui

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	tea "github.com/charmbracelet/bubbletea"
	"github.com/charmbracelet/x/ansi"
)

func consoleOfSize(t *testing.T, frames int64, width, height int, keys string) *console {
	c := endedConsole(t, frames)
	c.Update(tea.WindowSizeMsg{Width: width, Height: height})
	for _, key := range keys {
		c.View()
		typeKeys(c, string(key))
	}
	return c
}

func screenLines(c *console) []string { return strings.Split(ansi.Strip(c.View()), "\n") }

// whereIs returns the cell at which some text first stands, from a line on.
func whereIs(t *testing.T, c *console, text string, from int) (x, y int) {
	t.Helper()
	for y, line := range screenLines(c) {
		if before, _, found := strings.Cut(line, text); found && y >= from {
			return ansi.StringWidth(before), y
		}
	}
	t.Fatalf("no %q in\n%s", text, ansi.Strip(c.View()))
	return 0, 0
}

func clickOn(t *testing.T, c *console, text string, from int) {
	t.Helper()
	x, y := whereIs(t, c, text, from)
	c.Update(tea.MouseMsg{Button: tea.MouseButtonLeft, X: x, Y: y})
}

func TestAClickOnTheTimeAxisGoesToThatTimeAtAnyZoom(t *testing.T) {
	for keys, slack := range map[string]float64{"1": 0.04, "3": 0.04, "3z": 0.02, "3Z": 0.07} {
		c := consoleOfSize(t, 120, 80, 24, keys)
		label := "╵1.0"
		if keys == "3Z" {
			label = "╵1 "
		}
		clickOn(t, c, label, 0)
		if at := c.Seconds(c.Cursor); at < 1-slack || at > 1+slack {
			t.Errorf("%s: the click went to %.3f s", keys, at)
		}
	}
}

func TestAClickOnARowGoesToItsFrame(t *testing.T) {
	for _, keys := range []string{"1", "3t"} {
		c := consoleOfSize(t, 60, 80, 24, keys)
		clickOn(t, c, "0.912", 0)
		if c.Cursor != 57 {
			t.Errorf("%s: the click went to frame %d", keys, c.Cursor)
		}
	}
}

func TestADisagreementHasItsOwnMarkAboveTheVoicing(t *testing.T) {
	c := consoleOfSize(t, 120, 80, 24, "3")
	_, strip := whereIs(t, c, "V/U", 0)
	if lines := screenLines(c); strings.Trim(lines[strip], "│V/U _▄") != "" || strings.Contains(lines[strip-1], "×") {
		t.Errorf("the marks and the voicing are\n%s\n%s", lines[strip-1], lines[strip])
	}
	clickOn(t, c, "!", strip-1)
	if row := c.Row(c.Cursor); !c.Status.Disagreement()(row, row.Hz) {
		t.Errorf("the click went to frame %d, which agrees", c.Cursor)
	}
}

func TestTheContourFillsCompareAndALargeWindowAddsASpectrogram(t *testing.T) {
	c := consoleOfSize(t, 60, 80, 24, "3")
	drawn := slices.DeleteFunc(screenLines(c)[3:], func(line string) bool {
		return !strings.ContainsFunc(line, func(r rune) bool { return r > '⠀' && r <= '⣿' })
	})
	if len(drawn) < 4 || strings.Contains(c.View(), "kHz") {
		t.Errorf("the contour has %d rows:\n%s", len(drawn), c.View())
	}
	c.Update(tea.WindowSizeMsg{Width: 160, Height: 48})
	_, top := whereIs(t, c, "kHz", 0)
	if x, _ := whereIs(t, c, "█", top); x < 9 {
		t.Errorf("the spectrogram is dark in column %d, before the voice starts", x)
	}
}

func TestTheFooterLeavesOutKeysThatWouldDoNothing(t *testing.T) {
	c := consoleOfSize(t, 30, 200, 24, "3")
	offered := func() string {
		footer := screenLines(c)[23]
		return fmt.Sprint(strings.Contains(footer, "n next"), strings.Contains(footer, "enter debug"), strings.Contains(footer, "q quit"))
	}
	for _, step := range []struct{ keys, want string }{{"", "false false true"}, {"g", "true false true"}, {"?", "false false false"}} {
		typeKeys(c, step.keys)
		if got := offered(); got != step.want {
			t.Errorf("after %q: %s", step.keys, screenLines(c)[23])
		}
	}
}

func TestEndAndHomeScrollTheHelp(t *testing.T) {
	c := consoleOfSize(t, 5, 80, 24, "?")
	top := c.View()
	c.Update(tea.KeyMsg{Type: tea.KeyEnd})
	if bottom := c.View(); !strings.Contains(top, "↓ more") || strings.Contains(bottom, "↓ more") || !strings.Contains(bottom, "this help") {
		t.Errorf("end shows\n%s", bottom)
	}
	c.Update(tea.KeyMsg{Type: tea.KeyHome})
	if c.View() != top {
		t.Errorf("home shows\n%s", c.View())
	}
}
