package cli

import (
	"errors"
	"os"

	"github.com/spf13/cobra"

	"lab7720/internal/bench"
	"lab7720/internal/bench/truth"
	"lab7720/tui"
)

func newConsoleCommand() *cobra.Command {
	var flags benchFlags
	cmd := &cobra.Command{
		Use:   "console [AUDIO]",
		Short: "Open the console (the default)",
		Long:  "Open the console on a recording, or on the built-in demo. Press ? there for the keys.",
		Example: `  lab7720
  lab7720 speech.wav
  lab7720 --firmware mine.asm speech.wav`,
		Args: takes(0, 1, "one AUDIO at most"),
		RunE: func(cmd *cobra.Command, args []string) error { return openConsole(cmd, flags.options(cmd, args)) },
	}
	flags.register(cmd)
	flags.registerReplay(cmd)
	flags.registerExpect(cmd)
	flags.registerScores(cmd)
	registerSpeaker(cmd)
	return cmd
}

func openConsole(cmd *cobra.Command, options bench.Options) error {
	if !isTerminal(cmd.OutOrStdout()) || os.Getenv("TERM") == "dumb" {
		return errors.New("the console needs a terminal; `lab7720 run` prints the pitch table without one")
	}
	if err := findTruth(&options, new(truth.Finder)); err != nil {
		return err
	}
	return tui.Run(cmd.Context(), options)
}
