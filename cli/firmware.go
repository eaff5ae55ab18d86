package cli

import (
	"fmt"
	"os"
	"path/filepath"

	"github.com/spf13/cobra"

	"lab7720/hw/emu7720/firmware"
	"lab7720/internal/sys/safefile"
	"lab7720/internal/sys/textfile"
)

func newFirmwareCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "firmware [DIR]",
		Short: "Write out the built-in firmware's sources, to edit",
		Long:  "Write sift.asm (the 7720) and host.asm (the Z-80) into DIR, or the present folder.\nAn edited copy that is already there is never replaced.",
		Example: `  lab7720 firmware mine
  lab7720 --firmware mine/sift.asm --host-firmware mine/host.asm`,
		Args: takes(0, 1, "one DIR at most"),
		RunE: func(cmd *cobra.Command, args []string) error { return writeSources(cmd, append(args, ".")[0]) },
	}
}

func writeSources(cmd *cobra.Command, dir string) error {
	sources := []struct{ path, text string }{
		{filepath.Join(dir, firmware.DSPName), firmware.DSP()},
		{filepath.Join(dir, firmware.HostName), firmware.Host()},
	}
	for _, source := range sources {
		if _, err := os.Lstat(source.path); err == nil {
			if there, _ := textfile.ReadBytes(source.path, int64(len(source.text))); string(there) != source.text {
				return fmt.Errorf("%s is already there, and differs; choose another folder", source.path)
			}
		}
	}
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return err
	}
	for _, source := range sources {
		if err := safefile.Write(source.path, []byte(source.text)); err != nil {
			return err
		}
		tell(cmd.ErrOrStderr(), "wrote "+source.path)
	}
	return nil
}
