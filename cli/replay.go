package cli

import (
	"github.com/spf13/cobra"

	"lab7720/sessions"
)

func newReplayCommand() *cobra.Command {
	var flags benchFlags
	cmd := &cobra.Command{
		Use:   "replay LOG",
		Short: "Open a session log in the console",
		Long: `Open a session log in the console. , and . or the mouse move the scrubber;
[ and ] jump to mismatches and overruns, { and } to notes. For a log of the
emulator the debugger works at any frame.`,
		Example: "  lab7720 run --record take.lab speech.wav > /dev/null\n  lab7720 replay take.lab",
		Args:    takes(1, 1, "one LOG"),
		RunE: func(cmd *cobra.Command, args []string) error {
			if !sessions.IsLog(args[0]) {
				return withLog(cmd, args[0], func(*sessions.Log) error { return nil })
			}
			return openConsole(cmd, flags.options(cmd, args))
		},
	}
	flags.registerReference(cmd)
	flags.registerScores(cmd)
	registerSpeaker(cmd)
	return cmd
}
