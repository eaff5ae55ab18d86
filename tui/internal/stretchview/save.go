package stretchview

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	tea "github.com/charmbracelet/bubbletea"

	"lab7720/internal/bench/stretchclip"
	"lab7720/internal/sys/safefile"
	"lab7720/tui/internal/view"
)

// saveRequest is a request to write the output, as it was set when the user asked.
type saveRequest struct {
	stretchclip.Settings
	source    *stretchclip.Sound
	cut       bool
	path      string
	protected []string
}

func (v *View) askToSave(c *view.Console) {
	save := saveRequest{Settings: v.wanted, source: v.Take.Input, cut: v.cut,
		protected: append(c.Options.Inputs(), c.Status.Recording)}
	stem := strings.TrimSuffix(filepath.Base(v.name), filepath.Ext(v.name))
	suggestion := fmt.Sprintf("%s-%s-%.2f.wav", stem, save.Method, save.Alpha)
	c.Ask("save the output as: ", suggestion, view.CompletePath, func(typed string) tea.Cmd {
		save.path = view.TypedPath(typed)
		if save.path == "" {
			return nil
		}
		return save.begin
	})
}

// begin writes the file, or asks first if there is one of that name.
func (s saveRequest) begin() tea.Msg {
	if s.path == "-" {
		return s.report(errors.New("the console needs standard output; name a file"))
	}
	if err := safefile.Check(s.path, s.protected...); err != nil {
		return s.report(err)
	}
	existing, err := os.Stat(s.path)
	switch {
	case err != nil:
		return s.report(s.WriteWAV(s.source, s.path, s.protected...))
	case !existing.Mode().IsRegular():
		return s.report(fmt.Errorf("cannot write %s: it is a device or a pipe; name a file", s.path))
	}
	return view.Outcome(func(c *view.Console) tea.Cmd {
		c.Inform("%s exists.", s.path)
		c.Ask("replace it? (y/n): ", "", nil, func(answer string) tea.Cmd {
			answer = strings.ToLower(strings.TrimSpace(answer))
			if answer != "y" && answer != "yes" {
				c.Inform("Nothing was saved.")
				return nil
			}
			return func() tea.Msg { return s.report(s.WriteWAV(s.source, s.path, s.protected...)) }
		})
		return nil
	})
}

func (s saveRequest) report(err error) view.Outcome {
	return func(c *view.Console) tea.Cmd {
		switch {
		case err != nil:
			c.Fail(err)
		case s.cut:
			c.Inform("Saved %s: only the %.0f s held here, in 16-bit mono. lab7720 stretch takes whole files.", s.path, s.source.Seconds())
		default:
			c.Inform("Saved %s: %.2f s of 16-bit mono.", s.path, s.source.Seconds()*s.Alpha)
		}
		return nil
	}
}
