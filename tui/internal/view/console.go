package view

import (
	"fmt"
	"io"
	"strings"

	tea "github.com/charmbracelet/bubbletea"

	"lab7720/internal/bench"
	"lab7720/internal/bench/live"
	"lab7720/tui/internal/screen"
)

// Console is what all views share. Only Post and PostFailure may be called off
// the console's own goroutine.
type Console struct {
	Options bench.Options
	Live    *live.Live
	Status  live.Status // as of this message

	// Reopen starts another bench in place of this one.
	Reopen func(bench.Options) tea.Cmd

	Cursor    int64 // the frame that the views show
	Following bool  // the cursor keeps to the playhead

	Views   []View
	Current int       // among Views
	Speaker io.Closer // nil while the input is not played aloud
	Prompt  *Prompt   // nil while nothing is asked
	Notice  screen.Span

	posted    chan screen.Span
	rowBuffer []bench.Row
}

// NewConsole returns a console on the first of some views, with no bench yet.
func NewConsole(views []View) *Console {
	return &Console{Views: views, Following: true, posted: make(chan screen.Span, 16)}
}

// Shown returns the view on the screen.
func (c *Console) Shown() View { return c.Views[c.Current] }

// TabKeys returns the key of each tab. Those after the tenth have none.
func (c *Console) TabKeys() []string {
	const keys = "1234567890"
	return strings.Split(keys[:min(len(c.Views), len(keys))], "")
}

// ShowDebugger brings the debugger's view forward, without entering it: that
// would run a command of its own.
func (c *Console) ShowDebugger() {
	for index, v := range c.Views {
		if _, found := v.(Debugger); found {
			c.Current = index
			return
		}
	}
}

// Seconds returns the time at which a frame of the target starts.
func (c *Console) Seconds(frame int64) float64 {
	if c.Status.Target.Timed {
		return c.timeOfRow(frame)
	}
	return c.Status.Target.Timing.Seconds(frame)
}

// Offerer is a view with something to offer as the console starts.
type Offerer interface {
	Offer(c *Console) tea.Cmd
}

// Post shows a notice from any goroutine.
func (c *Console) Post(style screen.Style, text string) {
	select {
	case c.posted <- screen.Span{Text: text, Style: style}:
	default: // the user has more than enough to read
	}
}

// AwaitNotice is the command that delivers what is posted.
func (c *Console) AwaitNotice() tea.Msg {
	notice := <-c.posted
	return Outcome(func(c *Console) tea.Cmd {
		c.Notice = notice
		return c.AwaitNotice
	})
}

// Refresh takes up the bench's newest state.
func (c *Console) Refresh() {
	status := c.Live.Status()
	if status.Err != nil && c.Status.Err == nil {
		c.Fail(status.Err)
	}
	if status.Debug.Stops > c.Status.Debug.Stops {
		c.ShowDebugger()
		c.Following = true
	}
	c.Status = status
	if c.Following {
		c.Cursor = status.Now
	}
	c.Cursor = min(max(c.Cursor, status.First), status.Last)
}

// Replace puts another bench under the views, and has them forget the last.
func (c *Console) Replace(running *live.Live, options bench.Options) {
	c.Live, c.Options, c.Status, c.Following = running, options, live.Status{}, true
	for _, v := range c.Views {
		if forgetter, ok := v.(Forgetter); ok {
			forgetter.Forget()
		}
	}
	c.Refresh()
}

// Forgetter is a view that keeps something of the bench between two screens.
type Forgetter interface {
	// Forget is called when the bench is replaced, whether or not the view is shown.
	Forget()
}

// KeepDebuggerAtCursor is called after each message, so that no way of pausing or
// of moving the cursor leaves the debugger's view on another frame.
func (c *Console) KeepDebuggerAtCursor() {
	_, shown := c.Shown().(Debugger)
	c.Refresh()
	if shown && c.Status.Debug.Steppable && c.Status.Resting() && c.Status.Debug.Busy == "" {
		c.PauseAtCursor()
	}
	c.Live.SetDebugging(shown)
}

// Inform puts a message in the footer until the next key.
func (c *Console) Inform(format string, args ...any) {
	c.Notice = screen.Span{Text: fmt.Sprintf(format, args...), Style: screen.Title}
}

// Fail does the same for an error.
func (c *Console) Fail(err error) { c.Notice = screen.Span{Text: err.Error(), Style: screen.Bad} }

// Rows returns the rows of frames from..to, valid until the next call.
func (c *Console) Rows(from, to int64) []bench.Row {
	c.rowBuffer = c.Live.Rows(c.rowBuffer[:0], from, min(to, c.Status.Last))
	return c.rowBuffer
}

// Row returns one frame's row, or nil.
func (c *Console) Row(frame int64) *bench.Row {
	if rows := c.Live.Rows(nil, frame, frame); len(rows) > 0 {
		return &rows[0]
	}
	return nil
}

// PostFailure shows an error, if there is one, from any goroutine.
func (c *Console) PostFailure(err error) {
	if err != nil {
		c.Post(screen.Bad, err.Error())
	}
}
