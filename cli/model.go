package cli

import (
	"errors"
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"lab7720/algos/model"
	"lab7720/internal/audio"
	"lab7720/internal/bench/modelrun"
	"lab7720/internal/sys/safefile"
)

const allModelMethods = "all"

// modelJob is one run of the model command.
type modelJob struct {
	method                string
	options               model.Options
	asJSON                bool
	from, wav, parameters string
}

func newModelCommand() *cobra.Command {
	var (
		job   modelJob
		sound audioFlags
		names []string
	)
	for _, method := range model.Methods() {
		names = append(names, string(method))
	}
	names = append(names, allModelMethods)
	cmd := &cobra.Command{
		Use:   "model [--method M] [--json] IN [OUT.wav]",
		Short: "Model speech as harmonics, measure the fit and resynthesise it",
		Long: `Model each 20 ms of speech as an LPC filter driven by the harmonics of its pitch,
and print how well that fits the voiced frames. OUT.wav is made from the
parameters alone; it has the input's rate and length, and nothing above 4 kHz.

Methods, after Jeong and others (2007):
  damped        the paper's: harmonics glide and swell within a frame; no added delay
  constant      steady harmonics. The paper's other baselines interpolate them, and
                are named AMPLITUDE-PHASE, from constant-linear to linear-cubic
  joint         the parameters of damped, by least squares and a fine search
  joint-speech  the same, fitted to the speech through the LPC filter
  per-harmonic  joint, with a swell for each harmonic (the paper's equation 10)
  esprit        damped sinusoids of any frequency, with no pitch and no filter;
                by far the closest fit
  all           every method, beside the paper's Table 1

IN may be - for standard input. If an output is -, the measures go to standard error.`,
		Example: `  lab7720 model speech.wav resynthesised.wav
  lab7720 model --method all speech.wav
  lab7720 model --method esprit --sinusoids 18 speech.wav closer.wav
  lab7720 model --method joint --json --params frames.jsonl call.g729`,
		Args: takes(1, 2, "IN and, if wanted, OUT.wav"),
		RunE: func(cmd *cobra.Command, args []string) error {
			job.method = strings.ToLower(strings.TrimSpace(job.method))
			job.from = args[0]
			if len(args) > 1 {
				job.wav = args[1]
			}
			if err := job.check(cmd.Flags().Changed("sinusoids")); err != nil {
				return err
			}
			return job.run(cmd, sound.options(cmd))
		},
	}
	cmd.Flags().StringVar(&job.method, "method", string(model.Damped), "`NAME`: "+strings.Join(names, ", "))
	cmd.Flags().IntVar(&job.options.Sinusoids, "sinusoids", model.DefaultSinusoids,
		fmt.Sprintf("esprit fits `N` sinusoids a frame, of 4 parameters each; 1 to %d", model.MaxSinusoids))
	cmd.Flags().BoolVar(&job.options.AsPublished, "as-published", false, "run a method of the paper's Table 1 without our improvements")
	cmd.Flags().BoolVar(&job.asJSON, "json", false, "print the measures as JSON")
	cmd.Flags().StringVar(&job.parameters, "params", "", "write each frame's parameters to `FILE`, as JSON lines")
	_ = cmd.RegisterFlagCompletionFunc("method", cobra.FixedCompletions(names, cobra.ShellCompDirectiveNoFileComp))
	addBitsFlag(cmd)
	sound.register(cmd)
	return cmd
}

// check refuses bad settings before any input is waited for.
func (job modelJob) check(sinusoidsGiven bool) error {
	runsESPRIT := job.method == string(model.ESPRIT) || job.method == allModelMethods && !job.options.AsPublished
	switch {
	case job.options.Sinusoids < 1 || job.options.Sinusoids > model.MaxSinusoids:
		return fmt.Errorf("--sinusoids %d: give 1 to %d; more would have as many parameters as a frame has samples", job.options.Sinusoids, model.MaxSinusoids)
	case sinusoidsGiven && !runsESPRIT:
		return errors.New("--sinusoids needs --method esprit; the others take their number of harmonics from the pitch")
	case job.method == allModelMethods && job.wav+job.parameters != "":
		return errors.New("--method all only measures; choose one method to write OUT.wav or --params")
	case job.method == allModelMethods:
		return nil
	}
	if _, err := job.options.NewSynthesizer(model.Method(job.method)); err != nil {
		return fmt.Errorf("%w or %s", err, allModelMethods)
	}
	return safefile.CheckOutputs([]string{job.wav, job.parameters}, job.from)
}

func (job modelJob) run(cmd *cobra.Command, options audio.Options) error {
	source, err := audio.OpenMono(job.from, options)
	if err != nil {
		return err
	}
	defer source.Close()
	methods := []model.Method{model.Method(job.method)}
	if job.method == allModelMethods {
		methods = job.options.Methods()
	}
	var files modelFiles
	defer files.abort()
	outputs, err := files.open(cmd, job, source.Rate())
	if err != nil {
		return err
	}
	bar := newProgress(cmd, "second")
	outputs.Progress = bar.set
	reports, err := modelrun.Run(cmd.Context(), source, methods, job.options, outputs)
	bar.done()
	if err != nil {
		return err
	}
	if err := files.commit(); err != nil {
		return err
	}
	if job.wav != "" {
		tellOfLostDepth(cmd, source)
	}
	if reports[0].Voiced == 0 {
		options.Warn("no frame of 20 ms is voiced, so the measures of voiced frames are empty")
	}
	if job.wav == "-" || job.parameters == "-" {
		return job.report(cmd.ErrOrStderr(), reports)
	}
	return job.report(cmd.OutOrStdout(), reports)
}
