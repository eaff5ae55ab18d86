package tui

import (
	"fmt"
	"path/filepath"
	"strings"
	"testing"

	tea "github.com/charmbracelet/bubbletea"
	"github.com/charmbracelet/x/ansi"

	"lab7720/internal/bench"
	"lab7720/internal/bench/live"
)

// rest waits until the bench has done all that it was asked, and returns the screen.
func rest(t *testing.T, c *console) string {
	t.Helper()
	for range 2 { // the console may ask for more when it hears of that
		awaitStatus(t, c, func(s live.Status) bool { return s.Idle })
		c.Update(tea.WindowSizeMsg{Width: 120, Height: 40})
	}
	return ansi.Strip(c.View())
}

// finish runs a command and takes up its outcome, but nothing that follows from it.
func finish(c *console, command tea.Cmd) { c.Update(command()) }

func TestARestartLeavesNothingOfTheLastBenchInTheDebugView(t *testing.T) {
	for _, drawnBetween := range []bool{true, false} {
		c := endedConsole(t, 20)
		press(c, "2")
		rest(t, c)
		press(c, "1")
		finish(c, c.restart())
		c.ShowDebugger() // as a command does, long before its stop comes
		if drawnBetween {
			expectText(t, c.View(), false, "sift.asm")
		}
		press(c, "b")
		expectText(t, c.Notice.Text, true, "no instruction")
	}
}

func TestTheDebugViewIsOfTheFrameInTheHeader(t *testing.T) {
	c := endedConsole(t, 60)
	press(c, "2", ":goto frame 10", "enter")
	rest(t, c)
	for _, step := range []struct {
		name  string
		act   func()
		frame int
	}{
		{"a frame and a pause", c.Live.StepFrame, 11},
		{"playing to the end", func() { press(c, " ") }, 59},
		{"home", func() { press(c, "home") }, 0},
		{"a look", func() { c.Look(33) }, 33},
	} {
		step.act()
		lines := strings.Split(rest(t, c), "\n")
		if frame := fmt.Sprint("frame ", step.frame, " "); !strings.Contains(lines[0], frame) || !strings.Contains(lines[2], frame+"+") {
			t.Errorf("after %s, want %sin both:\n%s\n%s", step.name, frame, lines[0], lines[2])
		}
	}
}

func TestTheCursorIsMarkedHoweverTheRunWasRewound(t *testing.T) {
	for name, keys := range map[string][]string{
		"a look": {"pgup"}, "a frame from there": {"home", "n"}, "the debugger": {":goto frame 20", "enter"},
	} {
		c := endedConsole(t, 60)
		press(c, "3")
		expectText(t, rest(t, c), false, "┊")
		press(c, keys...)
		rest(t, c)
		for _, tab := range []string{"3", "4"} {
			press(c, tab)
			if shown := rest(t, c); !strings.Contains(shown, "┊") {
				t.Errorf("no cursor after %s:\n%s", name, shown)
			}
		}
	}
}

func TestTheLastOfOverlappingRestartsWins(t *testing.T) {
	c := endedConsole(t, 5)
	first, second := c.reopen(bench.Options{Frames: 6}), c.reopen(bench.Options{Frames: 7})
	third := c.restart() // of what was last asked for, not of what is on show
	for _, command := range []tea.Cmd{third, second, first} {
		finish(c, command)
	}
	rest(t, c)
	if c.Status.Last != 6 {
		t.Errorf("the run ends at frame %d", c.Status.Last)
	}
}

func TestAReplayThatPlaysOnKeepsTheRowsBeingLookedAt(t *testing.T) {
	path := filepath.Join(t.TempDir(), "demo.lab")
	recorded := endedConsoleWith(t, bench.Options{Record: path})
	if err := recorded.close(); err != nil {
		t.Fatal(err)
	}
	c := endedConsoleWith(t, bench.Options{Audio: path})
	rest(t, c)
	c.Live.SetPaused(true)
	c.Live.MoveTo(500)
	rest(t, c)
	c.Look(3)
	c.Live.SetPaused(false)
	rest(t, c)
	if !c.Status.Ended || c.Status.Now != c.Status.Last || c.Cursor != 3 || c.Row(3) == nil {
		t.Errorf("played to %d, with the cursor at %d on the row %v", c.Status.Now, c.Cursor, c.Row(3))
	}
}
