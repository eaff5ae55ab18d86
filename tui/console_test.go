package tui

import (
	"strings"
	"testing"
	"time"

	tea "github.com/charmbracelet/bubbletea"
	"github.com/charmbracelet/x/ansi"
	"pgregory.net/rapid"

	"lab7720/internal/bench"
	"lab7720/internal/testkit/testenv"
)

// endedConsole has run some of the demo to its end, and is not attached to a terminal.
func endedConsole(t testing.TB, frames int64) *console {
	t.Helper()
	c := newConsole(bench.Options{Frames: frames}, true)
	var err error
	if c.live, err = bench.Start(c.options, bench.FlatOut); err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = c.close() })
	awaitStatus(t, c, func(s bench.Status) bool { return s.Ended })
	return c
}

func awaitStatus(t testing.TB, c *console, wanted func(bench.Status) bool) {
	t.Helper()
	for deadline := time.Now().Add(time.Minute); !wanted(c.live.Status()); time.Sleep(time.Millisecond) {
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
			c.prompt = nil
			typeKeys(c, keys.Draw(t, "key"))
			lines := strings.Split(c.View(), "\n")
			for _, line := range lines {
				if len(lines) != height || ansi.StringWidth(line) != width {
					t.Fatalf("%d lines, one of %d columns: %q", len(lines), ansi.StringWidth(line), line)
				}
			}
		}
		if err := c.live.Status().Err; err != nil {
			t.Fatal(err)
		}
	})
}

func TestTheMouseChoosesTabsScrollsAndScrubs(t *testing.T) {
	c := endedConsole(t, 60)
	c.Update(tea.WindowSizeMsg{Width: 100, Height: 30})
	c.View()
	c.Update(tea.MouseMsg{Button: tea.MouseButtonWheelUp})
	if c.cursor != 56 {
		t.Errorf("the wheel went to frame %d", c.cursor)
	}
	header := []rune(ansi.Strip(c.View()))
	c.Update(tea.MouseMsg{Button: tea.MouseButtonLeft, X: len([]rune(strings.Split(string(header), "━")[0]))})
	c.Update(tea.MouseMsg{Button: tea.MouseButtonLeft, X: 22, Y: 1})
	if c.cursor != 0 || c.views[c.current].title() != "Compare" {
		t.Errorf("the clicks went to frame %d of %s", c.cursor, c.views[c.current].title())
	}
}

func TestNoteNames(t *testing.T) {
	for name, want := range map[string]int{"A4": 49, "a#4": 50, "Bb4": 50, "B♭ 4": 50, "b4": 51, "C2": 16, "": 0, "H3": -1, "C7": -1} {
		if key, found := parseNote(name); found != (want >= 0) || found && key != want {
			t.Errorf("%q is key %d, %v", name, key, found)
		}
	}
}

func BenchmarkRedraw(b *testing.B) {
	c := endedConsole(b, 500)
	c.Update(tea.WindowSizeMsg{Width: 160, Height: 48})
	c.command("")
	awaitStatus(b, c, func(s bench.Status) bool { return s.Debug.View != nil })
	for c.current = range 4 { // the others have benchmarks of their own
		b.Run(c.views[c.current].title(), func(b *testing.B) {
			for b.Loop() {
				c.View()
			}
		})
	}
}
