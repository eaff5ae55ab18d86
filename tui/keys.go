package tui

import (
	"math"
	"slices"

	tea "github.com/charmbracelet/bubbletea"

	"lab7720/tui/internal/view"
)

// transportBindings move through the run.
func (c *console) transportBindings() []view.Binding {
	move := func(frames int) func(int) tea.Cmd {
		return view.Either(func(direction int) { c.Look(c.Cursor + int64(direction*frames)) })
	}
	pause := "pause"
	if c.Status.Paused || c.Status.Ended {
		pause = "resume"
	}
	canRun := !c.Status.Ended || c.Status.Err == nil && c.Cursor < c.Status.Last
	return []view.Binding{
		view.Bind("space", pause, "pause or resume", view.Do(c.togglePause), " ").OfferedIf(canRun),
		view.Bind("n", "next", "run one frame", view.Do(c.nextFrame), "n").OfferedIf(canRun),
		view.Bind("+/-", "speed", "faster, slower", view.Either(c.changeSpeed), "-", "+", "_", "=").OfferedIf(canRun && !c.Status.Target.OwnPace),
		view.Bind("↑↓", "scroll", "look at the frame before, after", move(1), "up", "down", "k", "j", "left", "right").OfferedIf(c.Status.Last > c.Status.First),
		view.Bind("pgup pgdn", "", "look 25 frames back, on", move(view.PageFrames), "pgup", "pgdown"),
		view.Bind("home end", "", "look at the oldest, newest", move(math.MaxInt32), "home", "end", "g", "G"),
		view.Bind(", .", "", "look a twentieth of the run back, on", view.Either(c.scrub), ",", "."),
		view.Bind("[ ]", "", "previous, next frame in trouble", view.Either(c.findTrouble), "[", "]"),
		view.Bind("{ }", "", "previous, next note or gap", view.Either(c.findNote), "{", "}"),
	}
}

// consoleBindings work in every view.
func (c *console) consoleBindings() []view.Binding {
	digits := c.TabKeys()
	label := "1-" + digits[len(digits)-1]
	if label == "1-0" {
		label = "1-9 0"
	}
	turn := func(pressed int) tea.Cmd { return c.show(c.Current + 1 - 2*pressed) }
	return []view.Binding{
		view.Bind(label, "", "go to a view", c.show, digits...),
		view.Bind("tab", "", "next view; with shift, previous", turn, "tab", "shift+tab"),
		view.Bind("r", "record", "start or stop a session log", view.Start(c.toggleRecording), "r").OfferedIf(!c.Status.Replay),
		view.Bind(":", "command", "type a debugger command", view.Do(c.askForCommand), ":").OfferedIf(c.TakesCommands()),
		view.Bind("m", "", "make a note at this frame", view.Do(c.askForNote), "m"),
		view.Bind("p", "", "play the input aloud, or stop", view.Start(c.ToggleSound), "p"),
		view.Bind("V", "", "hear the target's pitch, through a vocoder", view.Start(c.vocode), "V"),
		view.Bind("o", "open", "open another file", view.Start(c.askForFile), "o"),
		view.Bind("R", "", "restart, rereading the firmware", view.Start(c.restart), "R"),
		view.Bind("?", "help", "this help", view.Do(func() { c.help = new(helpPage) }), "?", "f1"),
		view.Bind("q", "quit", "quit", view.Start(func() tea.Cmd { return tea.Quit }), "q"),
	}
}

// bindingGroups returns the view's keys, then those of the others that it has not taken.
func (c *console) bindingGroups() (own, transport, general []view.Binding) {
	own = c.Shown().Bindings(c.Console)
	taken := func(b view.Binding) bool {
		return slices.ContainsFunc(own, func(o view.Binding) bool { return slices.Contains(o.Keys(), b.Keys()[0]) })
	}
	return own, slices.DeleteFunc(c.transportBindings(), taken), slices.DeleteFunc(append(c.GlobalBindings(), c.consoleBindings()...), taken)
}

// typed splits characters that arrived together, and handles each.
func (c *console) typed(message tea.KeyMsg) tea.Cmd {
	if message.Type != tea.KeyRunes || message.Paste {
		return c.pressed(message)
	}
	var commands []tea.Cmd
	for _, r := range message.Runes {
		commands = append(commands, c.pressed(tea.KeyMsg{Type: tea.KeyRunes, Runes: []rune{r}}))
		c.Refresh()
	}
	return tea.Batch(commands...)
}

func (c *console) pressed(message tea.KeyMsg) tea.Cmd {
	c.Notice.Text = ""
	if message.Type == tea.KeyCtrlZ {
		return c.suspend()
	}
	if c.Prompt != nil {
		return c.Prompt.Pressed(c.Console, message)
	}
	if c.help != nil {
		used := c.help.pressed(c, message)
		if used {
			return nil
		}
	}
	if c.Status.Debug.Busy != "" && (message.Type == tea.KeyEsc || message.Type == tea.KeyCtrlC) {
		c.Live.Abort()
		return nil
	}
	if act := view.Lookup(c.bindings(), message.String()); act != nil {
		return act()
	}
	if message.Type == tea.KeyCtrlC {
		return tea.Quit
	}
	return nil
}

func (c *console) pointed(mouse tea.MouseMsg) tea.Cmd {
	switch {
	case mouse.Button == tea.MouseButtonWheelUp:
		c.scroll(-view.WheelLines)
	case mouse.Button == tea.MouseButtonWheelDown:
		c.scroll(view.WheelLines)
	case mouse.Button == tea.MouseButtonLeft && mouse.Action != tea.MouseActionRelease:
		if x, _, inside := c.scrubber.Locate(mouse.X, mouse.Y); inside {
			c.Look(int64(x) * (c.Status.Length - 1) / int64(c.scrubber.Width-1))
		}
		for index, tab := range c.tabs {
			if _, _, inside := tab.Locate(mouse.X, mouse.Y); inside {
				return c.show(index)
			}
		}
		if v, ok := c.Shown().(view.Clicker); ok && c.help == nil && c.Prompt == nil {
			return v.Click(c.Console, view.Click{X: mouse.X, Y: mouse.Y, Dragged: mouse.Action == tea.MouseActionMotion})
		}
	}
	return nil
}

func (c *console) scroll(lines int) {
	if c.help != nil {
		c.help.top += lines
	} else if v, ok := c.Shown().(view.Scroller); ok {
		v.Scroll(c.Console, lines)
	} else {
		c.Look(c.Cursor + int64(lines))
	}
}

func (c *console) bindings() []view.Binding {
	own, transport, general := c.bindingGroups()
	return slices.Concat(own, transport, general)
}
