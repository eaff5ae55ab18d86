//go:build !unix

package tui

import tea "github.com/charmbracelet/bubbletea"

func suspendOnSignal(*tea.Program) (stop func()) { return func() {} }

func (c *console) suspend() tea.Cmd { return nil }
