package debugview

import (
	"time"

	tea "github.com/charmbracelet/bubbletea"

	"lab7720/hw/emu7720"
	"lab7720/internal/bench/loader"
	"lab7720/tui/internal/view"
)

const pollInterval = 500 * time.Millisecond

// sources is what is known of the firmware's files.
type sources struct {
	changed string           // the name of a file that differs, or ""
	from    emu7720.Firmware // what it differs from
}

// changedFile names a file that has changed since the running firmware was read.
func (s *sources) changedFile(c *view.Console) string {
	if s.from != c.Status.Firmware {
		return ""
	}
	return s.changed
}

// Offer starts to watch the firmware's files, if it has any.
func (v *View) Offer(c *view.Console) tea.Cmd {
	watcher := c.Options.Firmware.Watcher()
	if watcher == nil {
		return nil
	}
	return v.sources.poll(c, watcher)
}

func (s *sources) poll(c *view.Console, watcher *loader.Watcher) tea.Cmd {
	running, watched := c.Status.Firmware, canReload(c) && !c.Status.Replay // a log's firmware is its own
	return tea.Tick(pollInterval, func(time.Time) tea.Msg {
		found := sources{from: running}
		if watched {
			found.changed = watcher.Changed(running)
		}
		return view.Outcome(func(c *view.Console) tea.Cmd {
			if found.changedFile(c) != "" && found != *s {
				c.Inform("%s has changed; L reloads it.", found.changed)
			}
			*s = found
			return s.poll(c, watcher)
		})
	})
}

func canReload(c *view.Console) bool {
	return c.Status.Debug.Steppable && c.Options.Firmware.Given()
}

// GlobalBindings lets L reload from any view. The footer offers it once a file has changed.
func (v *View) GlobalBindings(c *view.Console) []view.Binding {
	if !canReload(c) {
		return nil
	}
	hint := ""
	if v.sources.changedFile(c) != "" {
		hint = "reload"
	}
	return []view.Binding{view.Bind("L", hint, "reload the firmware, and compare verdicts", view.Do(func() {
		c.ShowDebugger()
		c.Command("reload")
	}), "L")}
}
