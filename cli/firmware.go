package cli

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"lab7720/internal/bench/profile/builtin"
	"lab7720/internal/sys/safefile"
	"lab7720/internal/sys/textfile"
)

func newFirmwareCommand() *cobra.Command {
	var programs strings.Builder
	for _, program := range builtin.All() {
		fmt.Fprintf(&programs, "\n  %-10s %s", program.DSP.Name, program.Summary)
	}
	first := builtin.Default()
	return &cobra.Command{
		Use:   "firmware [DIR]",
		Short: "Write out the built-in firmware's sources, to edit",
		Long: "Write the 7720's programs and their Z-80 hosts into DIR, or the present folder.\n" +
			"An edited copy that is already there is never replaced.\n" + programs.String(),
		Example: fmt.Sprintf("  lab7720 firmware mine\n  lab7720 --firmware mine/%s --host-firmware mine/%s", first.DSP.Name, first.Host.Name),
		Args:    takes(0, 1, "one DIR at most"),
		RunE:    func(cmd *cobra.Command, args []string) error { return writeSources(cmd, append(args, ".")[0]) },
	}
}

type sourceFile struct{ path, text string }

func writeSources(cmd *cobra.Command, dir string) error {
	var sources []sourceFile
	for _, source := range builtin.Sources() {
		sources = append(sources, sourceFile{filepath.Join(dir, source.Name), source.Text})
	}
	return writeNewSources(cmd, sources)
}

// writeNewSources writes none of the files if one is there with other text.
func writeNewSources(cmd *cobra.Command, sources []sourceFile) error {
	for _, source := range sources {
		if _, err := os.Lstat(source.path); err == nil {
			if there, _ := textfile.ReadBytes(source.path, int64(len(source.text))); string(there) != source.text {
				return fmt.Errorf("%s is already there, and differs; choose another folder", source.path)
			}
		}
	}
	for _, source := range sources {
		if err := os.MkdirAll(filepath.Dir(source.path), 0o777); err != nil {
			return err
		}
		if err := safefile.Write(source.path, []byte(source.text)); err != nil {
			return err
		}
		tell(cmd.ErrOrStderr(), "wrote "+source.path)
	}
	return nil
}
