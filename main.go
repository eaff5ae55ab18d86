// Lab7720 is a bench for real-time speech DSP. Run it with --help for its commands.
package main

import (
	"os"

	"lab7720/cli"
	"lab7720/internal/sys/earlyterm"
)

func main() {
	earlyterm.Restore()
	os.Exit(cli.Main(os.Args[1:]))
}
