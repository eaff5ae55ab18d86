package cli

import (
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"lab7720/internal/audio"
	"lab7720/internal/sys/textfile"
)

// audioFlags are the flags of every command that reads audio.
type audioFlags struct {
	chosen audio.Options
}

func (f *audioFlags) register(cmd *cobra.Command) {
	flags := cmd.Flags()
	flags.IntVar(&f.chosen.Channel, "channel", 0, "read only channel `N`, counted from 1")
	flags.StringVar(&f.chosen.RawFormat, "raw-format", "",
		"`FORMAT` of audio with no header: "+strings.Join(audio.RawFormats(), ", "))
	flags.IntVar(&f.chosen.RawRate, "raw-rate", 0, "sample rate in `HZ` of audio with no header (default 8000)")
	flags.IntVar(&f.chosen.RawChannels, "raw-channels", 0, "audio with no header has `N` channels (default 1)")
	_ = cmd.RegisterFlagCompletionFunc("raw-format",
		cobra.FixedCompletions(audio.RawFormats(), cobra.ShellCompDirectiveNoFileComp))
}

// options reads "-" from the command's input and warns on its standard error.
func (f *audioFlags) options(cmd *cobra.Command) audio.Options {
	options := f.chosen
	if options.Channel == 0 && cmd.Flags().Changed("channel") {
		options.Channel = -1 // someone who counts from 0 must not get the mix unawares
	}
	options.Stdin = cmd.InOrStdin()
	options.Warn = func(message string) {
		fmt.Fprintln(cmd.ErrOrStderr(), "lab7720: warning:", textfile.Printable(message))
	}
	return options
}
