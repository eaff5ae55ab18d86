package cli

import (
	"errors"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"lab7720/internal/bench/loader"
)

// registerBoard is for the commands that can run the bare chip.
func registerBoard(cmd *cobra.Command, files *loader.Files) {
	flags := cmd.Flags()
	flags.Var(&parsedFlag{parse: func(name string) (err error) {
		files.Board, err = loader.ParseBoard(name)
		return err
	}}, "board", "the `BOARD` to emulate: pitch, the paper's, or bare, the 7720 alone (default: pitch, or a built-in's own)")
	flags.Var(&parsedFlag{parse: func(text string) (err error) {
		files.Rate, err = strconv.Atoi(strings.TrimSpace(text))
		if err != nil || files.Rate <= 0 {
			return errors.New("give a whole number of samples a second, such as 10000")
		}
		return nil
	}}, "rate", "the bare chip's samples and INT pulses a second, in `HZ` (default: the audio's own, or 8000)")
	flags.StringVar(&files.HostData, "host-data", "", "a `FILE` of bytes, or a text of numbers, that the bare chip's host writes to DR")
	boards := []string{string(loader.PitchBoard), string(loader.BareChip)}
	_ = cmd.RegisterFlagCompletionFunc("board", cobra.FixedCompletions(boards, cobra.ShellCompDirectiveNoFileComp))
}
