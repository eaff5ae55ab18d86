package view

import tea "github.com/charmbracelet/bubbletea"

// Clicker is a view that takes clicks and drags of the left button. The position
// is the screen's: keep the screen.Area that was drawn, and ask its Locate.
type Clicker interface {
	Click(c *Console, click Click) tea.Cmd
}

// Click is the left button going down at a cell of the screen.
type Click struct {
	X, Y int
	// Dragged is set when the button was already down, and the mouse has moved.
	// Whatever toggles should ignore it.
	Dragged bool
}
