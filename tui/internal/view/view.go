// Package view says what a view of the console is, and holds what all views
// share: the bench's state, the cursor, key bindings, the prompt and notices.
package view

import (
	"time"

	tea "github.com/charmbracelet/bubbletea"

	"lab7720/tui/internal/screen"
)

const (
	// RedrawInterval is the least time between two screens of something that moves.
	RedrawInterval = 40 * time.Millisecond
	// Below this size the console only asks for more room.
	MinimumWidth, MinimumHeight = 60, 16
)

// View is one tab. A view that holds something to release is also an io.Closer.
type View interface {
	Title() string
	// Bindings lists the view's own keys, which win over the console's.
	Bindings(c *Console) []Binding
	Draw(c *Console, area screen.Area)
}

// Enterer is a view with something to do each time it is shown, or the bench
// under it is replaced.
type Enterer interface {
	Enter(c *Console) tea.Cmd
}

// Scroller is a view in which the mouse wheel moves something other than the frame.
type Scroller interface {
	Scroll(c *Console, lines int)
}

// Explainer is a view with something to say on the help page about its screen.
type Explainer interface {
	Explain(c *Console) string
}

// Debugger is the view that comes forward for a breakpoint or a command's reply.
type Debugger interface {
	ShowsDebugger()
}

// Outcome is the message with which background work ends. It runs on the
// console's own goroutine, and so may change anything.
type Outcome func(c *Console) tea.Cmd
