package tui

import tea "github.com/charmbracelet/bubbletea"

func (c *console) toggleSound() tea.Cmd { return nil }
func (c *console) silence()             {}
