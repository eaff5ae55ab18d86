package tui

import (
	"math"
	"slices"

	"github.com/charmbracelet/bubbles/key"
	tea "github.com/charmbracelet/bubbletea"
)

const (
	pageFrames = 25
	wheelLines = 3
)

// binding is a key, what the help says of it, and what it does.
type binding struct {
	key.Binding
	hint string // for the footer; empty keeps it to the help page
	// act gets the index of the key that was pressed, among the binding's keys.
	act func(pressed int) tea.Cmd
}

// bind makes a binding for the keys, which the help shows as label.
func bind(label, hint, help string, act func(pressed int) tea.Cmd, keys ...string) binding {
	return binding{key.NewBinding(key.WithKeys(keys...), key.WithHelp(label, help)), hint, act}
}

// do adapts an action that needs neither the key nor a command.
func do(action func()) func(int) tea.Cmd {
	return func(int) tea.Cmd { action(); return nil }
}

// either adapts an action for pairs of keys: -1 for the first of a pair, +1 for the second.
func either(action func(direction int)) func(int) tea.Cmd {
	return func(pressed int) tea.Cmd { action(pressed%2*2 - 1); return nil }
}

// start adapts an action that returns a command.
func start(action func() tea.Cmd) func(int) tea.Cmd {
	return func(int) tea.Cmd { return action() }
}

// transportBindings move through the run.
func (c *console) transportBindings() []binding {
	move := func(frames int) func(int) tea.Cmd {
		return either(func(direction int) { c.look(c.cursor + int64(direction*frames)) })
	}
	pause := "pause"
	if c.status.Paused {
		pause = "resume"
	}
	return []binding{
		bind("space", pause, "pause or resume", do(c.togglePause), " "),
		bind("n", "next", "run one frame", do(c.nextFrame), "n"),
		bind("+/-", "speed", "faster, slower", either(c.changeSpeed), "-", "+", "_", "="),
		bind("↑↓", "scroll", "look at the frame before, after", move(1), "up", "down", "k", "j", "left", "right"),
		bind("pgup pgdn", "", "look 25 frames back, on", move(pageFrames), "pgup", "pgdown"),
		bind("home end", "", "look at the oldest, newest", move(math.MaxInt32), "home", "end", "g", "G"),
		bind(", .", "", "look a twentieth of the run back, on", either(c.scrub), ",", "."),
		bind("[ ]", "", "previous, next frame in trouble", either(c.findTrouble), "[", "]"),
		bind("{ }", "", "previous, next note or gap", either(c.findNote), "{", "}"),
	}
}

// consoleBindings work in every view.
func (c *console) consoleBindings() []binding {
	digits := []string{"1", "2", "3", "4", "5", "6", "7"}[:len(c.views)]
	turn := func(pressed int) tea.Cmd { return c.show(c.current + 1 - 2*pressed) }
	return []binding{
		bind("1-"+digits[len(digits)-1], "", "go to a view", c.show, digits...),
		bind("tab", "", "next view; with shift, previous", turn, "tab", "shift+tab"),
		bind("r", "record", "start or stop a session log", start(c.toggleRecording), "r"),
		bind(":", "command", "type a debugger command", do(c.askForCommand), ":"),
		bind("m", "", "make a note at this frame", do(c.askForNote), "m"),
		bind("p", "", "play the input aloud, or stop", start(c.toggleSound), "p"),
		bind("o", "open", "open another file", start(c.askForFile), "o"),
		bind("R", "", "restart, rereading the firmware", start(c.restart), "R"),
		bind("?", "help", "this help", do(func() { c.help = new(helpPage) }), "?", "f1"),
		bind("q", "quit", "quit", start(func() tea.Cmd { return tea.Quit }), "q"),
	}
}

// bindingGroups returns the view's keys, then those of the others that it has not taken.
func (c *console) bindingGroups() (own, transport, general []binding) {
	own = c.views[c.current].bindings(c)
	taken := func(b binding) bool {
		return slices.ContainsFunc(own, func(o binding) bool { return slices.Contains(o.Keys(), b.Keys()[0]) })
	}
	return own, slices.DeleteFunc(c.transportBindings(), taken), slices.DeleteFunc(c.consoleBindings(), taken)
}

// typed splits characters that arrived together, and handles each.
func (c *console) typed(message tea.KeyMsg) tea.Cmd {
	if message.Type != tea.KeyRunes || message.Paste {
		return c.pressed(message)
	}
	var commands []tea.Cmd
	for _, r := range message.Runes {
		commands = append(commands, c.pressed(tea.KeyMsg{Type: tea.KeyRunes, Runes: []rune{r}}))
		c.refresh()
	}
	return tea.Batch(commands...)
}

func (c *console) pressed(message tea.KeyMsg) tea.Cmd {
	c.notice.Text = ""
	switch {
	case c.prompt != nil:
		return c.prompt.pressed(c, message)
	case c.help != nil && c.help.pressed(c, message):
		return nil
	case c.status.Debug.Busy != "" && (message.Type == tea.KeyEsc || message.Type == tea.KeyCtrlC):
		c.live.Abort()
		return nil
	}
	for _, b := range c.bindings() {
		if index := slices.Index(b.Keys(), message.String()); index >= 0 {
			return b.act(index)
		}
	}
	if message.Type == tea.KeyCtrlC {
		return tea.Quit
	}
	return nil
}

func (c *console) pointed(mouse tea.MouseMsg) tea.Cmd {
	switch {
	case mouse.Button == tea.MouseButtonWheelUp:
		c.scroll(-wheelLines)
	case mouse.Button == tea.MouseButtonWheelDown:
		c.scroll(wheelLines)
	case mouse.Button == tea.MouseButtonLeft && mouse.Action != tea.MouseActionRelease:
		if x, _, inside := c.scrubber.Locate(mouse.X, mouse.Y); inside {
			c.look(int64(x) * (c.status.Length - 1) / int64(c.scrubber.Width-1))
		}
		for index, tab := range c.tabs {
			if _, _, inside := tab.Locate(mouse.X, mouse.Y); inside {
				return c.show(index)
			}
		}
	}
	return nil
}

func (c *console) scroll(lines int) {
	if c.help != nil {
		c.help.top += lines
	} else if v, ok := c.views[c.current].(scroller); ok {
		v.scroll(c, lines)
	} else {
		c.look(c.cursor + int64(lines))
	}
}

func (c *console) bindings() []binding {
	own, transport, general := c.bindingGroups()
	return slices.Concat(own, transport, general)
}
