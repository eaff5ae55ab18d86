package tui

import (
	"errors"

	tea "github.com/charmbracelet/bubbletea"

	"lab7720/internal/bench/live"
	"lab7720/tui/internal/view"
)

var errStandardInput = errors.New("standard input can be read only once")

func (c *console) restart() tea.Cmd { return c.reopen(c.Options.Audio) }

func (c *console) askForFile() tea.Cmd {
	c.Ask("open (empty for the demo): ", "", view.CompletePath, func(path string) tea.Cmd { return c.reopen(view.TypedPath(path)) })
	return nil
}

// reopen starts a new bench on some audio. The old one runs on if that fails.
func (c *console) reopen(path string) tea.Cmd {
	if path == "-" {
		c.Fail(errStandardInput)
		return nil
	}
	options, speed := c.Options, c.Status.Speed
	options.Mic, options.Record = options.Mic && path == options.Audio, ""
	if path != options.Audio {
		options.Audio, options.Truth, options.Expect, options.Tolerance = path, "", nil, 0
	}
	if log := c.Status.Recording; log != "" {
		c.Inform("%s is closed; r starts another log.", log)
	}
	old := c.Live
	return func() tea.Msg {
		if options.Port.Name != "" { // a port can be open only once
			_ = old.Close() // its error comes again below
		}
		started, err := live.Start(options, speed)
		return view.Outcome(func(*view.Console) tea.Cmd {
			if err != nil {
				c.Fail(err)
				return nil
			}
			if err := c.Live.Close(); err != nil {
				c.Fail(err)
			}
			c.Silence()
			c.Live, c.Options, c.Following = started, options, true
			c.Refresh()
			return tea.Batch(watch(started, 0), c.show(c.Current))
		})
	}
}
