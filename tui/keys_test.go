package tui

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	tea "github.com/charmbracelet/bubbletea"

	"lab7720/internal/bench"
	"lab7720/internal/bench/live"
	"lab7720/internal/bench/loader"
)

var namedKeys = map[string]tea.KeyType{
	"up": tea.KeyUp, "down": tea.KeyDown, "left": tea.KeyLeft, "right": tea.KeyRight, "pgup": tea.KeyPgUp, "pgdown": tea.KeyPgDown,
	"home": tea.KeyHome, "end": tea.KeyEnd, "tab": tea.KeyTab, "shift+tab": tea.KeyShiftTab, "enter": tea.KeyEnter,
}

// press sends named keys as they are, and types anything else.
func press(c *console, keys ...string) {
	for _, name := range keys {
		if named, found := namedKeys[name]; found {
			c.Update(tea.KeyMsg{Type: named})
		} else {
			typeKeys(c, name)
		}
	}
	c.Refresh()
}

// expectFrames presses each key at frame 30.
func expectFrames(t *testing.T, c *console, frames map[string]int64) {
	t.Helper()
	for name, want := range frames {
		c.Refresh()
		c.Look(30)
		press(c, name)
		if c.Cursor != want {
			t.Errorf("%s in %s went to frame %d, want %d", name, c.Shown().Title(), c.Cursor, want)
		}
	}
}

func TestPairedKeysLookBackAndOn(t *testing.T) {
	c := endedConsole(t, 60)
	for _, frame := range []int64{5, 20, 44, 50} {
		c.Live.Note(frame, "here", c.PostFailure)
	}
	awaitStatus(t, c, func(s live.Status) bool { return len(s.Events) == 4 })
	expectFrames(t, c, map[string]int64{
		"up": 29, "down": 31, "k": 29, "j": 31, "left": 29, "right": 31, "pgup": 5, "pgdown": 55,
		"home": 0, "end": 59, "g": 0, "G": 59, ",": 28, ".": 32, "{": 20, "}": 44,
	})
	press(c, "4")
	expectFrames(t, c, map[string]int64{"left": 29, "right": 31})
}

func TestBracketsFindThePreviousAndNextTrouble(t *testing.T) {
	stuck := filepath.Join(t.TempDir(), "stuck.asm")
	if err := os.WriteFile(stuck, []byte("stuck: JMP stuck\n"), 0o644); err != nil {
		t.Fatal(err)
	}
	c := endedConsoleWith(t, bench.Options{Frames: 40, Firmware: loader.Files{DSP: stuck}})
	expectFrames(t, c, map[string]int64{"[": 29, "]": 31}) // every frame overruns
	press(c, "3")
	expectFrames(t, c, map[string]int64{"D": 29, "d": 31})

	c = endedConsole(t, 40)
	for name, want := range map[string]string{"[": "before this frame", "]": "after this frame"} {
		expectFrames(t, c, map[string]int64{name: 30})
		if !strings.Contains(c.Notice.Text, want) {
			t.Errorf("%s with no trouble says %q", name, c.Notice.Text)
		}
	}
}

func TestPlusIsFasterAndMinusSlower(t *testing.T) {
	c := endedConsole(t, 1)
	for name, want := range map[string]live.Speed{"+": 1, "-": -1, "=": 1, "_": -1} {
		c.Live.SetSpeed(0)
		press(c, name)
		if c.Status.Speed != want {
			t.Errorf("%s set the speed to %v", name, c.Status.Speed)
		}
	}
}

func TestCapitalsRunTheDebuggerBackwards(t *testing.T) {
	c := endedConsole(t, 3)
	press(c, "2")
	for _, step := range [][2]string{
		{"F", "goto frame 1"}, {"s", "step"}, {"S", "reverse-step"}, {"n", "next"}, {"N", "reverse-next"},
		{"f", "frame"}, {"C", "reverse-continue"}, {"c", "continue"},
	} {
		before := len(c.Live.Status().Debug.Transcript)
		press(c, step[0])
		var typed string
		awaitStatus(t, c, func(s live.Status) bool {
			for _, line := range s.Debug.Transcript[before:] {
				if line.Kind == live.Typed {
					typed = line.Text
				}
			}
			return typed != ""
		})
		if typed != step[1] {
			t.Errorf("%s ran %q, want %q", step[0], typed, step[1])
		}
	}
}

func TestArrowsScrollTheHelpAndRecallCommands(t *testing.T) {
	c := endedConsole(t, 1)
	for name, want := range map[string]int{"up": 4, "down": 6, "k": 4, "j": 6, "pgup": 2, "pgdown": 8} {
		c.help = &helpPage{top: 5, lines: 20, shown: 4}
		press(c, name)
		if c.help.top != want {
			t.Errorf("%s scrolled the help to line %d", name, c.help.top)
		}
	}
	c.help, c.commands = nil, []string{"print 1", "print 2", "print 3"}
	press(c, ":", "up", "up", "up", "down", "enter")
	if last := c.commands[len(c.commands)-1]; last != "print 2" {
		t.Errorf("the arrows recalled %q", last)
	}
}
