package tui

import (
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strings"
	"time"

	tea "github.com/charmbracelet/bubbletea"

	"lab7720/algos"
	"lab7720/hw"
	"lab7720/internal/bench"
	"lab7720/internal/bench/live"
	"lab7720/internal/bench/profile/builtin"
	"lab7720/tui/internal/screen"
	"lab7720/tui/internal/view"
)

// console is the Bubble Tea model: the frame around the views, and the keys
// that work in all of them.
type console struct {
	*view.Console

	tabs     []screen.Area // where each view's tab was last drawn
	scrubber screen.Area
	commands []string // typed so far
	help     *helpPage
	opening  *opening // nil unless another bench is being started

	screen        screen.Screen
	theme         *screen.Theme
	width, height int
}

func newConsole(options bench.Options, views []view.View, colour bool) *console {
	c := &console{Console: view.NewConsole(views), theme: screen.NewTheme(colour)}
	// A program's own model is run by the check, not as a detector.
	models := builtin.References()
	options.Detectors = slices.DeleteFunc(algos.Names(), func(name string) bool { return slices.Contains(models, name) })
	options.AudioOptions.Warn = func(warning string) { c.Post(screen.Changed, "warning: "+warning) }
	options.Firmware.Warn = func(warnings []string) {
		if len(warnings) > 0 { // as one notice, since each replaces the last
			c.Post(screen.Changed, strings.Join(warnings, "\n"))
		}
	}
	options.Baseline.Warn = options.Firmware.Warn
	options.Tell = func(message string) { c.Post(screen.Bad, message) }
	options.Note = func(file, note string) { c.Post(screen.Changed, filepath.Base(file)+": "+note) }
	options.Port.Persist = options.Port.Patience == 0
	options.Event = func(event hw.Event) {
		if event.Kind == hw.EventLink {
			c.Post(screen.Changed, event.Text)
		}
	}
	c.Options, c.Reopen = options, c.reopen
	return c
}

func (c *console) close() error {
	for _, v := range c.Views {
		if closer, ok := v.(io.Closer); ok {
			_ = closer.Close() // views hold nothing that could be lost
		}
	}
	c.Silence()
	return c.Live.Close()
}

func (c *console) Init() tea.Cmd {
	c.Refresh()
	commands := []tea.Cmd{watch(c.Live, 0), c.AwaitNotice}
	for _, v := range c.Views {
		if offerer, ok := v.(view.Offerer); ok {
			commands = append(commands, offerer.Offer(c.Console))
		}
	}
	return tea.Batch(commands...)
}

// watch waits for news from a bench, so that a paused console does no work.
func watch(running *live.Live, rest time.Duration) tea.Cmd {
	return func() tea.Msg {
		time.Sleep(rest)
		if _, open := <-running.Changed(); !open {
			return nil
		}
		return view.Outcome(func(*view.Console) tea.Cmd { return watch(running, view.RedrawInterval) })
	}
}

func (c *console) Update(message tea.Msg) (tea.Model, tea.Cmd) {
	c.Refresh()
	defer c.KeepDebuggerAtCursor()
	switch message := message.(type) {
	case view.Outcome:
		if c.Status.Debug.Quit {
			return c, tea.Quit
		}
		return c, message(c.Console)
	case tea.WindowSizeMsg:
		c.width, c.height = message.Width, message.Height
	case tea.KeyMsg:
		return c, c.typed(message)
	case tea.MouseMsg:
		return c, c.pointed(message)
	}
	return c, nil
}

func (c *console) View() string {
	c.Refresh()
	area := c.screen.Reset(c.width, c.height)
	if c.width < view.MinimumWidth || c.height < view.MinimumHeight {
		area.Message(fmt.Sprintf("The console needs %dx%d; this window is %dx%d. q quits.",
			view.MinimumWidth, view.MinimumHeight, c.width, c.height), screen.Plain)
		return c.screen.Render(c.theme)
	}
	c.drawHeader(area.Row(0))
	c.drawTabs(area.Row(1))
	body := area.Sub(0, 2, c.width, c.height-3)
	if c.help != nil {
		c.help.draw(c, body)
	} else {
		c.Shown().Draw(c.Console, body)
	}
	c.drawFooter(area)
	return c.screen.Render(c.theme)
}

// show switches to a view.
func (c *console) show(index int) tea.Cmd {
	c.Current, c.help = (index+len(c.Views))%len(c.Views), nil
	if v, ok := c.Shown().(view.Enterer); ok {
		return v.Enter(c.Console)
	}
	return nil
}
