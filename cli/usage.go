package cli

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
)

// audioOrMistypedCommand checks the words after a bare "lab7720".
func audioOrMistypedCommand(cmd *cobra.Command, args []string) error {
	if len(args) == 0 {
		return nil
	}
	word := args[0]
	if _, err := os.Stat(word); errors.Is(err, os.ErrNotExist) && word != "-" && filepath.Ext(word) == "" && filepath.Base(word) == word {
		if names := cmd.SuggestionsFor(word); len(names) > 0 {
			return fmt.Errorf("%q is neither a command nor a file; did you mean %s?", word, strings.Join(names, " or "))
		}
		return fmt.Errorf("%q is neither a command nor a file; see lab7720 --help", word)
	}
	return takes(0, 1, "one AUDIO at most")(cmd, args)
}

// takes checks the number of arguments, and says in words what is wanted.
func takes(least, most int, wanted string) cobra.PositionalArgs {
	return func(cmd *cobra.Command, args []string) error {
		if len(args) < least || len(args) > most {
			return fmt.Errorf("%s takes %s, but was given %d; see %s --help", cmd.Name(), wanted, len(args), cmd.CommandPath())
		}
		return nil
	}
}

// explainFlagError adds the nearest flag to the error for an unknown one.
func explainFlagError(cmd *cobra.Command, err error) error {
	if typed, unknown := strings.CutPrefix(err.Error(), "unknown flag: --"); unknown {
		// Cobra suggests only commands, so the flags stand in as commands.
		flags := &cobra.Command{SuggestionsMinimumDistance: 2}
		cmd.Flags().VisitAll(func(flag *pflag.Flag) {
			flags.AddCommand(&cobra.Command{Use: flag.Name, Run: func(*cobra.Command, []string) {}})
		})
		if names := flags.SuggestionsFor(typed); len(names) > 0 {
			return fmt.Errorf("%w; did you mean --%s?", err, strings.Join(names, " or --"))
		}
	}
	return fmt.Errorf("%w; see %s --help", err, cmd.CommandPath())
}
