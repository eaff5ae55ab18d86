package cli

import (
	"errors"
	"fmt"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"lab7720/algos/stretch"
	"lab7720/internal/audio"
	"lab7720/internal/bench/check/stretchscore"
	"lab7720/internal/bench/stretchrun"
)

// stretchReport says what to print of the result.
type stretchReport struct{ score, asJSON bool }

func newStretchCommand() *cobra.Command {
	var source audioFlags
	var config stretch.Config
	var alpha string
	var report stretchReport
	var methods []string
	for _, method := range stretch.Methods() {
		methods = append(methods, string(method))
	}
	cmd := &cobra.Command{
		Use:   "stretch --alpha A IN OUT.wav",
		Short: "Change the speed of speech and keep its pitch",
		Long: `Change the speed of speech and keep its pitch.

The output is A times as long as the input, to the sample, with the same rate
and channels. adaptive is this project's method; it scores best, and keeps the
lowest voices. The others are those of Park, Oh and Kim (2002). Their --window,
--kmax and --ss count samples at 8 kHz (16 kHz for dual16), and are scaled to
other rates.

--score measures the output against the input: a penalty for what is lost of
spectrum and pitch, and the drift of the rhythm. Both are 0 at best.

IN may be - for standard input, and OUT.wav may be - for standard output.`,
		Example: `  lab7720 stretch --alpha 1.5 call.g729 slower.wav
  lab7720 stretch --alpha 0.6 --method adaptive lecture.flac faster.wav
  lab7720 stretch --alpha 0.5 --score speech.wav faster.wav
  lab7720 stretch --alpha 2 --method sola-b --window 250 --ss 100 in.wav out.wav`,
		Args: takes(2, 2, "two files, IN and OUT.wav"),
		RunE: func(cmd *cobra.Command, args []string) error {
			if args[0] == "" {
				return errNoInputName
			}
			if err := resolveStretchFlags(cmd, alpha, &config); err != nil {
				return err
			}
			report.score = report.score || report.asJSON
			return stretchAudio(cmd, args[0], args[1], source.options(cmd), config, report)
		},
	}
	flags := cmd.Flags()
	flags.StringVar(&alpha, "alpha", "", "output length over input length, `A` from 0.5 (faster) to 2 (slower)")
	flags.StringVar((*string)(&config.Method), "method", string(stretch.Dual), "`NAME`: "+strings.Join(methods, ", "))
	flags.IntVar(&config.Window, "window", 0, "frames of `N` samples (default 300; 525 for dual16)")
	flags.IntVar(&config.Kmax, "kmax", 0, "a frame slides up to `N` samples (default 100; 175 for dual16)")
	flags.IntVar(&config.Ss, "ss", 0, "an output hop of `N` samples (default 75, or 50 as dual speeds up; 131 or 88 for dual16)")
	_ = cmd.RegisterFlagCompletionFunc("method", cobra.FixedCompletions(methods, cobra.ShellCompDirectiveNoFileComp))
	flags.BoolVar(&report.score, "score", false, "print objective measures of the output")
	flags.BoolVar(&report.asJSON, "json", false, "print them as JSON; implies --score")
	addBitsFlag(cmd)
	source.register(cmd)
	return cmd
}

// resolveStretchFlags completes config, and refuses bad settings before any
// input is waited for.
func resolveStretchFlags(cmd *cobra.Command, alpha string, config *stretch.Config) (err error) {
	const alphas = "from 0.5 (twice as fast) to 2 (twice as slow)"
	if alpha == "" {
		return errors.New("stretch needs --alpha, " + alphas)
	}
	config.Alpha, err = strconv.ParseFloat(strings.TrimSpace(alpha), 64)
	if err != nil {
		return fmt.Errorf("--alpha %q is not a number such as 1.5, %s", alpha, alphas)
	}
	config.Method = stretch.Method(strings.ToLower(strings.TrimSpace(string(config.Method))))
	for _, name := range []string{"window", "kmax", "ss"} {
		if flag := cmd.Flags().Lookup(name); flag.Changed && flag.Value.String() == "0" {
			return fmt.Errorf("--%s cannot be 0; leave it out for the paper's value", name)
		}
	}
	config.Rate = audio.MinRate // until the input's is known
	_, err = stretch.New(*config)
	return err
}

func stretchAudio(cmd *cobra.Command, from, to string, options audio.Options, config stretch.Config, report stretchReport) error {
	in, err := audio.Open(from, options)
	if err != nil {
		return err
	}
	defer in.Close()
	config.Rate, config.Channels = in.Rate(), in.Channels()
	if seconds := float64(in.Length()) / float64(in.Rate()); report.score && seconds*max(config.Alpha, 1) > stretchscore.MaxSeconds {
		return fmt.Errorf("%s: %w; leave out --score", from, stretchscore.ErrTooLong)
	}
	run, err := stretchrun.New(config, report.score)
	if err != nil {
		return err
	}
	if err := rewriteAudio(cmd, in, run, from, to); err != nil {
		return err
	}
	if warning := run.LowVoiceWarning(); warning != "" {
		options.Warn(from + ": " + warning)
	}
	if !report.score {
		return nil
	}
	score, err := run.Score()
	switch {
	case err != nil:
		return fmt.Errorf("%s is written, but has no score: %w", to, err)
	case to == "-":
		return printStretchScore(cmd.ErrOrStderr(), score, report.asJSON)
	}
	return printStretchScore(cmd.OutOrStdout(), score, report.asJSON)
}
