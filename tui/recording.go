package tui

import (
	"time"

	tea "github.com/charmbracelet/bubbletea"

	"lab7720/tui/internal/screen"
	"lab7720/tui/internal/view"
)

func (c *console) toggleRecording() tea.Cmd {
	if log := c.Status.Recording; log != "" {
		c.Live.StopRecording(func(whole bool) {
			if whole {
				c.Post(screen.Title, "Closed "+log+". To see it again: lab7720 replay "+log)
			}
		})
		return nil
	}
	c.Ask("record the run so far, and on, to: ", time.Now().Format("20060102-150405")+".lab", view.CompletePath, func(path string) tea.Cmd {
		path = view.TypedPath(path)
		if path != "" {
			c.Live.Record(path, c.PostFailure)
		}
		return nil
	})
	return nil
}

func (c *console) askForNote() {
	frame := c.Cursor
	c.Ask("note at frame "+view.Grouped(max(frame, 0))+": ", "", nil, func(text string) tea.Cmd {
		if text != "" {
			c.Live.Note(frame, text, c.PostFailure)
		}
		return nil
	})
}
