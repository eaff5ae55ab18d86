package tui

import (
	"errors"
	"os"
	"path/filepath"
	"strings"

	tea "github.com/charmbracelet/bubbletea"

	"lab7720/internal/bench"
)

var errStandardInput = errors.New("standard input can be read only once")

func (c *console) restart() tea.Cmd { return c.reopen(c.options.Audio) }

func (c *console) askForFile() tea.Cmd {
	c.ask("open (empty for the demo): ", "", completePath, func(path string) tea.Cmd { return c.reopen(typedPath(path)) })
	return nil
}

// reopen starts a new bench on some audio. The old one runs on if that fails.
func (c *console) reopen(path string) tea.Cmd {
	if path == "-" {
		c.fail(errStandardInput)
		return nil
	}
	options, speed := c.options, c.status.Speed
	options.Mic, options.Record = options.Mic && path == options.Audio, ""
	if path != options.Audio {
		options.Audio, options.Truth = path, ""
	}
	if log := c.status.Recording; log != "" {
		c.inform("%s is closed; r starts another log.", log)
	}
	old := c.live
	return func() tea.Msg {
		if options.Port.Name != "" { // a port can be open only once
			_ = old.Close() // its error comes again below
		}
		live, err := bench.Start(options, speed)
		return outcome(func(c *console) tea.Cmd {
			if err != nil {
				c.fail(err)
				return nil
			}
			if err := c.live.Close(); err != nil {
				c.fail(err)
			}
			c.silence()
			c.live, c.options, c.following = live, options, true
			c.refresh()
			return tea.Batch(watch(live, 0), c.show(c.current))
		})
	}
}

// typedPath does what a shell would have: it drops the quotes of a pasted or
// dragged name, and expands a leading tilde.
func typedPath(text string) string {
	text = strings.TrimSpace(text)
	if len(text) >= 2 && text[0] == text[len(text)-1] && (text[0] == '"' || text[0] == '\'') {
		text = text[1 : len(text)-1]
	}
	if rest, found := strings.CutPrefix(text, "~/"); found {
		if home, err := os.UserHomeDir(); err == nil {
			return home + string(filepath.Separator) + rest
		}
	}
	return text
}

// completePath lists the files and folders that begin as typed.
func completePath(typed string) (paths []string) {
	dir, start := filepath.Split(typed)
	entries, _ := os.ReadDir(filepath.Join(typedPath(dir), ".")) // an unreadable folder offers nothing
	for _, entry := range entries {
		name := entry.Name()
		if !strings.HasPrefix(name, start) || start == "" && name[0] == '.' {
			continue
		}
		if entry.IsDir() {
			name += string(filepath.Separator)
		}
		paths = append(paths, dir+name)
	}
	return paths
}
