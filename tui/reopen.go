package tui

import (
	"cmp"
	"errors"

	tea "github.com/charmbracelet/bubbletea"

	"lab7720/internal/bench"
	"lab7720/internal/bench/live"
	"lab7720/tui/internal/view"
)

var errStandardInput = errors.New("standard input can be read only once")

func (c *console) restart() tea.Cmd { return c.open(c.wanted().Audio) }

// opening is a bench that is being started in the background.
type opening struct {
	options bench.Options
	next    *bench.Options // asked for meanwhile, and waiting for the port
}

// wanted returns the options that were last asked for.
func (c *console) wanted() bench.Options {
	switch {
	case c.opening == nil:
		return c.Options
	case c.opening.next != nil:
		return *c.opening.next
	}
	return c.opening.options
}

func (c *console) askForFile() tea.Cmd {
	c.Ask("open (empty for the demo): ", "", view.CompletePath, func(path string) tea.Cmd { return c.open(view.TypedPath(path)) })
	return nil
}

// open starts a new bench on some audio.
func (c *console) open(path string) tea.Cmd {
	options := c.wanted()
	if path != options.Audio {
		options.Audio, options.Truth, options.Mic = path, "", false
		options.Expect, options.Tolerance = nil, 0
	}
	return c.reopen(options)
}

// reopen starts a new bench. Of several that overlap, the last asked for wins; those
// on a port take turns, since only one can hold it.
func (c *console) reopen(options bench.Options) tea.Cmd {
	if options.Audio == "-" {
		c.Fail(errStandardInput)
		return nil
	}
	options.Record = ""
	if c.opening != nil && c.opening.options.Port.Name != "" {
		c.opening.next = &options
		return nil
	}
	attempt := &opening{options: options}
	c.opening = attempt
	old, oldOptions, speed, recording := c.Live, c.Options, c.Status.Speed, c.Status.Recording
	oldOptions.Record = ""
	return func() tea.Msg {
		started, used, err := startInPlaceOf(old, oldOptions, options, speed)
		return view.Outcome(func(*view.Console) tea.Cmd {
			if c.opening != attempt {
				if started != nil {
					_ = started.Close() // it was never shown, and recorded nothing
				}
				return nil
			}
			c.opening = nil
			var commands []tea.Cmd
			if started != nil {
				commands = append(commands, c.replaceBench(started, used, cmp.Or(c.Status.Recording, recording)))
			}
			if err != nil {
				c.Fail(err)
			}
			if attempt.next != nil {
				commands = append(commands, c.reopen(*attempt.next))
			}
			return tea.Batch(commands...)
		})
	}
}

// startInPlaceOf leaves the old bench running, and recording, if the new one fails.
// Only a port has to be given up first, so all else is tried before that, and a
// failure then starts the old one anew.
func startInPlaceOf(old *live.Live, oldOptions, options bench.Options, speed live.Speed) (*live.Live, bench.Options, error) {
	if err := options.TryInputs(); err != nil {
		return nil, options, err
	}
	holdsPort := oldOptions.Port.Name != ""
	if holdsPort {
		_ = old.Close() // its error comes again when it is replaced
	}
	started, err := live.Start(options, speed)
	if err != nil && holdsPort {
		started, _ = live.Start(oldOptions, speed) // the first error is the one to tell
		return started, oldOptions, err
	}
	return started, options, err
}

func (c *console) replaceBench(started *live.Live, options bench.Options, recording string) tea.Cmd {
	if recording != "" {
		c.Inform("%s is closed; r starts another log.", recording)
	}
	if err := c.Live.Close(); err != nil {
		c.Fail(err)
	}
	c.Silence()
	c.Replace(started, options)
	return tea.Batch(watch(started, 0), c.show(c.Current))
}
