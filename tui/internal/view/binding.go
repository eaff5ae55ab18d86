package view

import (
	"slices"

	"github.com/charmbracelet/bubbles/key"
	tea "github.com/charmbracelet/bubbletea"
)

// How far the paging keys and one notch of the mouse wheel go.
const (
	PageFrames = 25
	WheelLines = 3
)

// Binding is a key, what the help says of it, and what it does.
type Binding struct {
	key.Binding
	Hint string // for the footer; empty keeps it to the help page
	// Act gets the index of the key that was pressed, among the binding's keys.
	Act func(pressed int) tea.Cmd
}

// Bind makes a binding for the keys, which the help shows as label.
func Bind(label, hint, help string, act func(pressed int) tea.Cmd, keys ...string) Binding {
	return Binding{key.NewBinding(key.WithKeys(keys...), key.WithHelp(label, help)), hint, act}
}

// OfferedIf keeps a key out of the footer while it would do nothing. It can still be pressed, to say why.
func (b Binding) OfferedIf(works bool) Binding {
	if !works {
		b.Hint = ""
	}
	return b
}

// Do adapts an action that needs neither the key nor a command.
func Do(action func()) func(int) tea.Cmd {
	return func(int) tea.Cmd { action(); return nil }
}

// Either adapts an action for pairs of keys: -1 for the first of a pair, +1 for the second.
func Either(action func(direction int)) func(int) tea.Cmd {
	return func(pressed int) tea.Cmd { action(pressed%2*2 - 1); return nil }
}

// Start adapts an action that returns a command.
func Start(action func() tea.Cmd) func(int) tea.Cmd {
	return func(int) tea.Cmd { return action() }
}

// Lookup returns what a key does under the first binding that has it, or nil.
func Lookup(bindings []Binding, pressed string) func() tea.Cmd {
	for _, b := range bindings {
		if index := slices.Index(b.Keys(), pressed); index >= 0 {
			return func() tea.Cmd { return b.Act(index) }
		}
	}
	return nil
}
