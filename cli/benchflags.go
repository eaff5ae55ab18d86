package cli

import (
	"fmt"

	"github.com/spf13/cobra"

	"lab7720/internal/lab"
)

// benchFlags are shared by the commands that put a target on the bench.
type benchFlags struct {
	audio    audioFlags
	firmware lab.FirmwareFiles
	port     lab.PortOptions
	frames   uint32
}

func (f *benchFlags) register(cmd *cobra.Command) {
	f.audio.register(cmd)
	registerPort(cmd, &f.port)
	flags := cmd.Flags()
	flags.StringVar(&f.firmware.DSP, "firmware", "", "the 7720's source or ROM image `FILE` (default: built in)")
	flags.StringVar(&f.firmware.DataROM, "data-rom", "", "the 7720's data ROM, if it is a `FILE` of its own")
	flags.StringVar(&f.firmware.Host, "host-firmware", "", "the Z-80's source or ROM image `FILE` (default: built in)")
	flags.Uint32Var(&f.frames, "frames", 0, "stop after `N` frames")
}

// options returns the bench's options for AUDIO, the first of args if any.
func (f *benchFlags) options(cmd *cobra.Command, args []string) lab.Options {
	options := lab.Options{AudioOptions: f.audio.options(cmd), Firmware: f.firmware, Port: f.port, Frames: int64(f.frames)}
	if len(args) > 0 {
		options.Audio = args[0]
	}
	return options
}

// tellTrouble reports the overruns and faults that a table has no column for.
func tellTrouble(cmd *cobra.Command, totals lab.Totals) {
	if late := totals.Overruns; late.Count > 0 {
		tell(cmd.ErrOrStderr(), fmt.Sprintf("overrun in %d of %d frames, first in frame %d: the 7720 answered late or never",
			late.Count, totals.Frames, late.First))
	}
	if faults := totals.Faults; faults.Count > 0 {
		tell(cmd.ErrOrStderr(), fmt.Sprintf("firmware fault in %d of %d frames, first in frame %d: %s",
			faults.Count, totals.Frames, faults.First, totals.FirstFault))
	}
}
