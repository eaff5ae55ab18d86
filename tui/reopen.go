package tui

import (
	"errors"

	tea "github.com/charmbracelet/bubbletea"

	"lab7720/internal/bench"
	"lab7720/internal/bench/live"
	"lab7720/tui/internal/view"
)

var errStandardInput = errors.New("standard input can be read only once")

func (c *console) restart() tea.Cmd { return c.open(c.Options.Audio) }

func (c *console) askForFile() tea.Cmd {
	c.Ask("open (empty for the demo): ", "", view.CompletePath, func(path string) tea.Cmd { return c.open(view.TypedPath(path)) })
	return nil
}

// open starts a new bench on some audio.
func (c *console) open(path string) tea.Cmd {
	options := c.Options
	if path != options.Audio {
		options.Audio, options.Truth, options.Mic = path, "", false
		options.Expect, options.Tolerance = nil, 0
	}
	return c.reopen(options)
}

// reopen starts a new bench. The old one runs on, and records on, if that fails.
// Only a port has to be given up first, so all else is tried before that.
func (c *console) reopen(options bench.Options) tea.Cmd {
	if options.Audio == "-" {
		c.Fail(errStandardInput)
		return nil
	}
	options.Record = ""
	old, oldOptions, speed := c.Live, c.Options, c.Status.Speed
	oldOptions.Record = ""
	recording := c.Status.Recording
	return func() tea.Msg {
		var started *live.Live
		holdsPort := oldOptions.Port.Name != ""
		err := options.TryInputs()
		if err == nil {
			if holdsPort {
				_ = old.Close() // its error comes again below
			}
			started, err = live.Start(options, speed)
			if err != nil && holdsPort {
				options = oldOptions
				started, _ = live.Start(options, speed) // the first error is the one to tell
			}
		}
		return view.Outcome(func(*view.Console) tea.Cmd {
			var next tea.Cmd
			if started != nil {
				next = c.replaceBench(started, options, recording)
			}
			if err != nil {
				c.Fail(err)
			}
			return next
		})
	}
}

func (c *console) replaceBench(started *live.Live, options bench.Options, recording string) tea.Cmd {
	if recording != "" {
		c.Inform("%s is closed; r starts another log.", recording)
	}
	if err := c.Live.Close(); err != nil {
		c.Fail(err)
	}
	c.Silence()
	c.Live, c.Options, c.Following = started, options, true
	c.Refresh()
	return tea.Batch(watch(started, 0), c.show(c.Current))
}
