package cli

import (
	"strings"

	"github.com/spf13/cobra"

	"lab7720/internal/sys/port"
)

func newPortsCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "ports",
		Short: "List the serial ports",
		Long: `List the serial ports, one a line, with what is known of each. None is opened,
for opening resets some boards. A name under /dev/serial/by-id stays the same
when its device is plugged in again, so it is the better one for --port.`,
		Example: "  lab7720 ports",
		Args:    takes(0, 0, "no arguments"),
		RunE: func(cmd *cobra.Command, _ []string) error {
			entries, err := port.List()
			for _, entry := range entries {
				say(cmd.OutOrStdout(), "%s", strings.TrimSpace(strings.Join([]string{entry.Name, entry.Description, entry.Alias}, "  ")))
			}
			if len(entries) == 0 && err == nil {
				tell(cmd.ErrOrStderr(), "there is no serial port; `lab7720 serve --pty LINK` plays a device on a pseudo-terminal")
			}
			return err
		},
	}
}
