package tui

import (
	"path/filepath"
	"strings"
	"testing"

	tea "github.com/charmbracelet/bubbletea"

	"lab7720/internal/sys/port"
	"lab7720/tui/internal/linkview"
)

func TestThePortsThatAreFoundAreOffered(t *testing.T) {
	c := endedConsole(t, 5)
	absent := filepath.Join(t.TempDir(), "ttyUSB1")
	for index, v := range c.Views {
		link, ok := v.(*linkview.View)
		if !ok {
			continue
		}
		link.List = func() ([]port.Entry, error) {
			return []port.Entry{{Name: filepath.Join(t.TempDir(), "ttyUSB0"), Description: "Arduino"}, {Name: absent}}, nil
		}
		c.Update(link.Offer(c.Console)())
		c.Current = index
	}
	if !strings.Contains(c.Notice.Text, absent) {
		t.Errorf("the notice is %q", c.Notice.Text)
	}
	press(c, "down")
	_, attach := c.Update(tea.KeyMsg{Type: tea.KeyEnter})
	before := c.Live
	c.Update(attach())
	if !strings.HasPrefix(c.Notice.Text, absent+": no such port") || c.Live != before {
		t.Errorf("attaching gives %q", c.Notice.Text)
	}
}
