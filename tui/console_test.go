package tui

import (
	"strings"
	"testing"
	"time"

	tea "github.com/charmbracelet/bubbletea"
	"github.com/charmbracelet/x/ansi"
	"pgregory.net/rapid"

	"lab7720/internal/bench"
	"lab7720/internal/bench/live"
	"lab7720/internal/testkit/testenv"
	"lab7720/tui/internal/view"
)

// endedConsole has run some of the demo to its end, and is not attached to a terminal.
func endedConsole(t testing.TB, frames int64, more ...view.View) *console {
	t.Helper()
	return endedConsoleWith(t, bench.Options{Frames: frames}, more...)
}

func endedConsoleWith(t testing.TB, options bench.Options, more ...view.View) *console {
	t.Helper()
	c := newConsole(options, append(newViews(), more...), true)
	var err error
	c.Live, err = live.Start(c.Options, live.FlatOut)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = c.close() })
	awaitStatus(t, c, func(s live.Status) bool { return s.Ended })
	return c
}

func awaitStatus(t testing.TB, c *console, wanted func(live.Status) bool) {
	t.Helper()
	for deadline := time.Now().Add(time.Minute); !wanted(c.Live.Status()); time.Sleep(time.Millisecond) {
		if time.Now().After(deadline) {
			t.Fatalf("the bench is stuck:\n%s", c.View())
		}
	}
}

func typeKeys(c *console, keys string) { c.Update(tea.KeyMsg{Type: tea.KeyRunes, Runes: []rune(keys)}) }

func TestAnyKeysAtAnySizeFillTheWindowExactly(t *testing.T) {
	c := endedConsole(t, 60)
	keys := rapid.SampledFrom(strings.Split("1 2 3 4 5 6 7 ? w v n N s S f F z b i t < > j k g G , . [ ] { } d D 0 + -", " "))
	testenv.Check(t, func(t *rapid.T) {
		width, height := rapid.IntRange(1, 220).Draw(t, "width"), rapid.IntRange(1, 70).Draw(t, "height")
		c.Update(tea.WindowSizeMsg{Width: width, Height: height})
		for range 4 {
			c.Prompt = nil
			typeKeys(c, keys.Draw(t, "key"))
			lines := strings.Split(c.View(), "\n")
			for _, line := range lines {
				if len(lines) != height || ansi.StringWidth(line) != width {
					t.Fatalf("%d lines, one of %d columns: %q", len(lines), ansi.StringWidth(line), line)
				}
			}
		}
		if err := c.Live.Status().Err; err != nil {
			t.Fatal(err)
		}
	})
}

func TestTheMouseChoosesTabsScrollsAndScrubs(t *testing.T) {
	c := endedConsole(t, 60)
	c.Update(tea.WindowSizeMsg{Width: 100, Height: 30})
	c.View()
	c.Update(tea.MouseMsg{Button: tea.MouseButtonWheelUp})
	if c.Cursor != 56 {
		t.Errorf("the wheel went to frame %d", c.Cursor)
	}
	header := []rune(ansi.Strip(c.View()))
	c.Update(tea.MouseMsg{Button: tea.MouseButtonLeft, X: len([]rune(strings.Split(string(header), "━")[0]))})
	c.Update(tea.MouseMsg{Button: tea.MouseButtonLeft, X: 22, Y: 1})
	if c.Cursor != 0 || c.Shown().Title() != "Compare" {
		t.Errorf("the clicks went to frame %d of %s", c.Cursor, c.Shown().Title())
	}
}

// showLoaded shows a view, and runs its background work to the end.
func showLoaded(c *console, index int) {
	c.Refresh()
	for command := c.show(index); command != nil; {
		_, command = c.Update(command())
		if strings.Contains(c.View(), "▸ playing") {
			typeKeys(c, " ")
		}
	}
}

func BenchmarkRedraw(b *testing.B) {
	c := endedConsole(b, 500)
	c.Update(tea.WindowSizeMsg{Width: 160, Height: 48})
	c.Command("")
	awaitStatus(b, c, func(s live.Status) bool { return s.Debug.View != nil })
	for index, v := range c.Views {
		showLoaded(c, index)
		b.Run(v.Title(), func(b *testing.B) {
			for b.Loop() {
				c.View()
			}
		})
	}
}
