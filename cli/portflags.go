package cli

import (
	"github.com/spf13/cobra"

	"lab7720/internal/lab"
)

// registerPort adds the flags that attach a serial device.
func registerPort(cmd *cobra.Command, port *lab.PortOptions) {
	cmd.Flags().StringVar(&port.Name, "port", "", "attach to the serial `DEVICE`")
}
