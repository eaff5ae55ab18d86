package tui

import (
	"time"

	tea "github.com/charmbracelet/bubbletea"

	"lab7720/tui/internal/screen"
)

func (c *console) toggleRecording() tea.Cmd {
	if log := c.status.Recording; log != "" {
		c.live.StopRecording(func(whole bool) {
			if whole {
				c.post(screen.Title, "Closed "+log+". To see it again: lab7720 replay "+log)
			}
		})
		return nil
	}
	c.ask("record the run so far, and on, to: ", time.Now().Format("20060102-150405")+".lab", completePath, func(path string) tea.Cmd {
		if path = typedPath(path); path != "" {
			c.live.Record(path, c.postFailure)
		}
		return nil
	})
	return nil
}

// postFailure shows an error, if there is one, from any goroutine.
func (c *console) postFailure(err error) {
	if err != nil {
		c.post(screen.Bad, err.Error())
	}
}

func (c *console) askForNote() {
	frame := c.cursor
	c.ask("note at frame "+grouped(max(frame, 0))+": ", "", nil, func(text string) tea.Cmd {
		if text != "" {
			c.live.Note(frame, text, c.postFailure)
		}
		return nil
	})
}
