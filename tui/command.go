package tui

import (
	"strings"

	tea "github.com/charmbracelet/bubbletea"

	"lab7720/internal/debugger"
)

func (c *console) askForCommand() {
	var complete func(string) []string
	if firmware := c.Status.Firmware; c.Status.Debug.Steppable && firmware.DSP != nil {
		complete = func(typed string) []string { return debugger.Complete(firmware, typed) }
	}
	c.Ask(":", "", complete, func(line string) tea.Cmd {
		line = strings.TrimSpace(line)
		if line == "" {
			return nil
		}
		if n := len(c.commands); n == 0 || c.commands[n-1] != line {
			c.commands = append(c.commands, line)
		}
		c.ShowDebugger()
		c.Command(line)
		return nil
	})
	c.Prompt.History = c.commands
}
