package tui

import (
	"fmt"
	"io"
	"slices"
	"time"

	tea "github.com/charmbracelet/bubbletea"

	"lab7720/algos"
	"lab7720/hw"
	"lab7720/internal/bench"
	"lab7720/tui/internal/screen"
)

const (
	redrawInterval = 40 * time.Millisecond
	// Below this size the console only asks for more room.
	minimumWidth, minimumHeight = 60, 16
)

// debugTab is the place of the Debug view among the tabs.
const debugTab = 1

// view is one tab. A view that holds something to release is also an io.Closer.
type view interface {
	title() string
	// bindings lists the view's own keys, which win over the console's.
	bindings(c *console) []binding
	draw(c *console, area screen.Area)
}

// enterer is a view with something to do each time it is shown, or the bench
// under it is replaced.
type enterer interface {
	enter(c *console) tea.Cmd
}

// scroller is a view in which the mouse wheel moves something other than the frame.
type scroller interface {
	scroll(c *console, lines int)
}

// outcome is the message with which background work ends. It runs on the
// console's own goroutine, and so may change anything.
type outcome func(c *console) tea.Cmd

// console is the Bubble Tea model, and what all views share.
type console struct {
	options bench.Options
	live    *bench.Live
	status  bench.Status // as of this message
	posted  chan screen.Span

	cursor    int64 // the frame that the views show
	following bool  // the cursor keeps to the playhead
	rowBuffer []bench.Row

	views    []view
	current  int
	tabs     []screen.Area // where each view's tab was last drawn
	scrubber screen.Area
	commands []string  // typed so far
	speaker  io.Closer // nil while the input is not played aloud
	help     *helpPage
	prompt   *prompt
	notice   screen.Span

	screen        screen.Screen
	theme         *screen.Theme
	width, height int
}

func newConsole(options bench.Options, colour bool) *console {
	options.References = slices.DeleteFunc(algos.Names(), func(name string) bool { return name == "sift-fixed" }) // the check runs that
	c := &console{
		options:   options,
		posted:    make(chan screen.Span, 16),
		following: true,
		views:     []view{new(liveView), new(debugView), new(compareView), new(tunerView), new(stretchView), new(modelView), new(linkView)},
		theme:     screen.NewTheme(colour),
	}
	c.options.AudioOptions.Warn = func(warning string) { c.post(screen.Changed, "warning: "+warning) }
	c.options.Tell = func(message string) { c.post(screen.Bad, message) }
	c.options.Port.Persist = options.Port.Patience == 0
	c.options.Event = func(event hw.Event) {
		if event.Kind == hw.EventLink {
			c.post(screen.Changed, event.Text)
		}
	}
	return c
}

// post shows a notice from any goroutine.
func (c *console) post(style screen.Style, text string) {
	select {
	case c.posted <- screen.Span{Text: text, Style: style}:
	default: // the user has more than enough to read
	}
}

func (c *console) close() error {
	for _, v := range c.views {
		if closer, ok := v.(io.Closer); ok {
			_ = closer.Close() // views hold nothing that could be lost
		}
	}
	c.silence()
	return c.live.Close()
}

func (c *console) Init() tea.Cmd { return tea.Batch(watch(c.live, 0), c.awaitNotice) }

// watch waits for news from a bench, so that a paused console does no work.
func watch(live *bench.Live, rest time.Duration) tea.Cmd {
	return func() tea.Msg {
		time.Sleep(rest)
		if _, open := <-live.Changed(); !open {
			return nil
		}
		return outcome(func(*console) tea.Cmd { return watch(live, redrawInterval) })
	}
}

func (c *console) awaitNotice() tea.Msg {
	notice := <-c.posted
	return outcome(func(c *console) tea.Cmd {
		c.notice = notice
		return c.awaitNotice
	})
}

func (c *console) Update(message tea.Msg) (tea.Model, tea.Cmd) {
	c.refresh()
	switch message := message.(type) {
	case outcome:
		if c.status.Debug.Quit {
			return c, tea.Quit
		}
		return c, message(c)
	case tea.WindowSizeMsg:
		c.width, c.height = message.Width, message.Height
	case tea.KeyMsg:
		return c, c.typed(message)
	case tea.MouseMsg:
		return c, c.pointed(message)
	}
	return c, nil
}

func (c *console) refresh() {
	status := c.live.Status()
	if status.Err != nil && c.status.Err == nil {
		c.fail(status.Err)
	}
	if status.Debug.Stops > c.status.Debug.Stops {
		c.current, c.following = debugTab, true
	}
	c.status = status
	if c.following {
		c.cursor = status.Now
	}
	c.cursor = min(max(c.cursor, status.First), status.Last)
}

func (c *console) View() string {
	c.refresh()
	area := c.screen.Reset(c.width, c.height)
	if c.width < minimumWidth || c.height < minimumHeight {
		area.Message(fmt.Sprintf("The console needs %dx%d; this window is %dx%d. q quits.",
			minimumWidth, minimumHeight, c.width, c.height), screen.Plain)
		return c.screen.Render(c.theme)
	}
	c.drawHeader(area.Row(0))
	c.drawTabs(area.Row(1))
	body := area.Sub(0, 2, c.width, c.height-3)
	if c.help != nil {
		c.help.draw(c, body)
	} else {
		c.views[c.current].draw(c, body)
	}
	c.drawFooter(area)
	return c.screen.Render(c.theme)
}

// inform and fail put a message in the footer until the next key.
func (c *console) inform(format string, args ...any) {
	c.notice = screen.Span{Text: fmt.Sprintf(format, args...), Style: screen.Title}
}

func (c *console) fail(err error) { c.notice = screen.Span{Text: err.Error(), Style: screen.Bad} }

// rows returns the rows of frames from..to, valid until the next call.
func (c *console) rows(from, to int64) []bench.Row {
	c.rowBuffer = c.live.Rows(c.rowBuffer[:0], from, min(to, c.status.Last))
	return c.rowBuffer
}

// row returns one frame's row, or nil.
func (c *console) row(frame int64) *bench.Row {
	if rows := c.live.Rows(nil, frame, frame); len(rows) > 0 {
		return &rows[0]
	}
	return nil
}

// show switches to a view.
func (c *console) show(index int) tea.Cmd {
	c.current, c.help = (index+len(c.views))%len(c.views), nil
	if v, ok := c.views[c.current].(enterer); ok {
		return v.enter(c)
	}
	return nil
}
