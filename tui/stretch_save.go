package tui

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	tea "github.com/charmbracelet/bubbletea"

	"lab7720/internal/audio"
	"lab7720/internal/sys/safefile"
)

// stretchSave is a request to write the output, as it was set when the user asked.
type stretchSave struct {
	stretchSettings
	input     *stretchSound
	cut       bool
	path      string
	protected []string
}

func (v *stretchView) askToSave(c *console) {
	save := stretchSave{stretchSettings: v.wanted, input: v.take.input, cut: v.cut,
		protected: append(c.options.Inputs(), c.status.Recording)}
	stem := strings.TrimSuffix(filepath.Base(v.name), filepath.Ext(v.name))
	suggestion := fmt.Sprintf("%s-%s-%.2f.wav", stem, save.method, save.alpha)
	c.ask("save the output as: ", suggestion, completePath, func(typed string) tea.Cmd {
		if save.path = typedPath(typed); save.path == "" {
			return nil
		}
		return save.begin
	})
}

// begin writes the file, or asks first if there is one of that name.
func (s stretchSave) begin() tea.Msg {
	if s.path == "-" {
		return s.report(errors.New("the console needs standard output; name a file"))
	}
	if err := safefile.Check(s.path, s.protected...); err != nil {
		return s.report(err)
	}
	existing, err := os.Stat(s.path)
	switch {
	case err != nil:
		return s.report(s.write())
	case !existing.Mode().IsRegular():
		return s.report(fmt.Errorf("cannot write %s: it is a device or a pipe; name a file", s.path))
	}
	return outcome(func(c *console) tea.Cmd {
		c.inform("%s exists.", s.path)
		c.ask("replace it? (y/n): ", "", nil, func(answer string) tea.Cmd {
			if answer = strings.ToLower(strings.TrimSpace(answer)); answer != "y" && answer != "yes" {
				c.inform("Nothing was saved.")
				return nil
			}
			return func() tea.Msg { return s.report(s.write()) }
		})
		return nil
	})
}

func (s stretchSave) write() error {
	samples, _, err := s.apply(s.input)
	if err != nil {
		return err
	}
	out, err := audio.CreateWAV(s.path, s.input.rate, 1, s.protected...)
	if err != nil {
		return err
	}
	defer out.Abort()
	if err := out.Write(samples); err != nil {
		return err
	}
	return out.Commit()
}

func (s stretchSave) report(err error) outcome {
	return func(c *console) tea.Cmd {
		switch {
		case err != nil:
			c.fail(err)
		case s.cut:
			c.inform("Saved %s: only the %.0f s held here, in mono. lab7720 stretch takes whole files.", s.path, s.input.seconds())
		default:
			c.inform("Saved %s: %.2f s of mono.", s.path, s.input.seconds()*s.alpha)
		}
		return nil
	}
}
