package cli

import (
	"io/fs"
	"path/filepath"

	"github.com/spf13/cobra"

	"lab7720/hw/serial"
)

func newLibraryCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "library [DIR]",
		Short: "Write out the Arduino library: the link and a pitch detector in C",
		Long: `Write the device's side of the link protocol, the board's pitch detector and two
example sketches into
DIR, or lab7720-library. They are plain C99, laid out as an Arduino library.
An edited copy that is already there is never replaced.`,
		Example: "  lab7720 library ~/Arduino/libraries/lab7720",
		Args:    takes(0, 1, "one DIR at most"),
		RunE: func(cmd *cobra.Command, args []string) error {
			return writeLibrary(cmd, append(args, "lab7720-library")[0])
		},
	}
}

func writeLibrary(cmd *cobra.Command, dir string) error {
	var sources []sourceFile
	library := serial.Library()
	err := fs.WalkDir(library, ".", func(name string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() {
			return err
		}
		text, err := fs.ReadFile(library, name)
		sources = append(sources, sourceFile{filepath.Join(dir, filepath.FromSlash(name)), string(text)})
		return err
	})
	if err != nil {
		return err
	}
	return writeNewSources(cmd, sources)
}
