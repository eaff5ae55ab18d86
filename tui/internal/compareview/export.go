package compareview

import (
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"

	tea "github.com/charmbracelet/bubbletea"

	"lab7720/internal/bench/export"
	"lab7720/internal/sys/safefile"
	"lab7720/tui/internal/screen"
	"lab7720/tui/internal/view"
)

func askForExport(c *view.Console) {
	writers := map[string]func(*export.Contours, io.Writer) error{
		".csv": (*export.Contours).WriteCSV, ".png": (*export.Contours).WritePNG, ".pitchtier": (*export.Contours).WritePitchTier,
	}
	c.Ask("export to (.csv, .png or .PitchTier): ", "", view.CompletePath, func(path string) tea.Cmd {
		path = view.TypedPath(path)
		write, live, status := writers[strings.ToLower(filepath.Ext(path))], c.Live, c.Status
		if _, err := os.Lstat(path); err == nil {
			c.Fail(fmt.Errorf("%s already exists; choose another name", path))
			return nil
		} else if write == nil {
			c.Fail(fmt.Errorf("%q ends in none of .csv, .png and .PitchTier", path))
			return nil
		}
		return func() tea.Msg {
			contours, rows := export.NewContours(status.About), live.Rows(nil, status.First, status.Last)
			for i := range rows {
				contours.Add(&rows[i])
			}
			err := saveWhole(path, func(out io.Writer) error { return write(contours, out) })
			c.PostFailure(err)
			if err == nil {
				c.Post(screen.Title, fmt.Sprintf("Wrote %s frames to %s.", view.Grouped(len(rows)), path))
			}
			return nil
		}
	})
}

func saveWhole(path string, write func(io.Writer) error) error {
	var content strings.Builder
	if err := write(&content); err != nil {
		return err
	}
	return safefile.Write(path, []byte(content.String()))
}
