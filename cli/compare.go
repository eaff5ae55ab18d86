package cli

import (
	"errors"
	"io"
	"slices"

	"github.com/spf13/cobra"

	"lab7720/algos"
	"lab7720/internal/bench"
	"lab7720/internal/bench/export"
	"lab7720/internal/bench/profile/builtin"
	"lab7720/internal/bench/truth"
	"lab7720/internal/sys/safefile"
)

type compareFlags struct {
	benchFlags
	algorithms           []string
	json                 bool
	csv, pitchTier, plot string
	vocode               string
}

func newCompareCommand() *cobra.Command {
	var flags compareFlags
	cmd := &cobra.Command{
		Use:   "compare [AUDIO|LOG|FOLDER]...",
		Short: "Check the target against its reference, and score its pitch",
		Long: `Compare the target with its reference, value for value, and name the first frame,
stage and source line at which it differs. The verdict is pass, fail (a
difference, an overrun or a fault) or incomplete (under 90 % of the frames were
checked); only pass has exit status 0. The target and the other detectors are
scored against --truth or, without one, against viterbi.

For a LOG the target is what was recorded; --rerun runs its audio anew. Several
files run on all cores and get a pooled score; --truth is then a folder with
NAME.f0.csv or the like for each, or a corpus's own folder.`,
		Example: `  lab7720 compare speech.wav
  lab7720 compare --firmware mine.asm --plot pitch.png speech.wav
  lab7720 compare --firmware mine.asm --baseline theirs.asm --truth corpus corpus
  lab7720 compare --firmware mine.asm --expect residual=numpy.txt --tolerance 1 speech.wav
  lab7720 compare --algos viterbi,area --truth labels --json corpus/*.wav`,
		RunE: flags.run,
	}
	flags.register(cmd)
	flags.registerReplay(cmd)
	flags.registerExpect(cmd)
	flags.registerScores(cmd)
	cmd.Flags().StringSliceVar(&flags.algorithms, "algos", usualDetectors(), "the `NAMES` of the algorithms to score")
	cmd.Flags().BoolVar(&flags.json, "json", false, "print the report as JSON")
	cmd.Flags().StringVar(&flags.csv, "csv", "", "write every method's pitch, frame by frame, to a `FILE`")
	cmd.Flags().StringVar(&flags.pitchTier, "pitchtier", "", "write the target's pitch to a `FILE` for Praat")
	cmd.Flags().StringVar(&flags.plot, "plot", "", "draw the contours in a `PNG`")
	cmd.Flags().StringVar(&flags.vocode, "vocode", "", "resynthesise the speech at the target's own pitch, in a `WAV`")
	addBitsFlag(cmd)
	_ = cmd.RegisterFlagCompletionFunc("algos", completeAlgorithms)
	return cmd
}

// usualDetectors leaves out the models of all programs but the default, which would only repeat the target.
func usualDetectors() []string {
	return slices.DeleteFunc(algos.Names(), func(name string) bool { return slices.Index(builtin.References(), name) > 0 })
}

func (f *compareFlags) run(cmd *cobra.Command, paths []string) error {
	paths, err := expandFolders(paths)
	if err != nil {
		return err
	}
	options := f.options(cmd, paths)
	options.Check, options.Detail = true, true
	for _, name := range f.algorithms {
		algorithm, err := algos.Find(name)
		if err != nil {
			return err
		}
		if !slices.Contains(options.Detectors, algorithm.Name) {
			options.Detectors = append(options.Detectors, algorithm.Name)
		}
	}
	if options.Truth == "" && !slices.Contains(options.Detectors, bench.Yardstick) {
		options.Detectors = append(options.Detectors, bench.Yardstick)
	}
	if len(paths) > 1 {
		return f.compareMany(cmd, options, paths)
	}
	return f.compareOne(cmd, options)
}

type contourOutput struct {
	path  string
	write func(*export.Contours, io.Writer) error
}

func (f *compareFlags) outputs() []contourOutput {
	return slices.DeleteFunc([]contourOutput{
		{f.csv, (*export.Contours).WriteCSV}, {f.pitchTier, (*export.Contours).WritePitchTier}, {f.plot, (*export.Contours).WritePNG},
	}, func(output contourOutput) bool { return output.path == "" })
}

func (f *compareFlags) compareOne(cmd *cobra.Command, options bench.Options) (err error) {
	err = findTruth(&options, new(truth.Finder))
	if err != nil {
		return err
	}
	paths := []string{options.Record, f.csv, f.pitchTier, f.plot, f.vocode}
	if err := safefile.CheckOutputs(paths, slices.DeleteFunc(options.Inputs(), func(path string) bool { return path == options.Record })...); err != nil {
		return err
	}
	outputs, report := f.outputs(), cmd.OutOrStdout()
	if slices.Contains(paths[1:], "-") {
		report = cmd.ErrOrStderr()
	}
	b, err := bench.Open(options)
	if err != nil {
		return err
	}
	about, bar := b.About(), newProgress(cmd, "frame")
	if about.Firmware.Bare != nil && len(outputs) > 0 {
		return errors.Join(errors.New("--csv, --pitchtier and --plot are for pitch, and the bare chip has none; run --signal writes its signals"), b.Close())
	}
	contours := export.NewContours(about)
	speech, err := openVocoded(cmd, f.vocode, about)
	if err != nil {
		return errors.Join(err, b.Close())
	}
	defer speech.abort()
	comparison, err := b.Compare(cmd.Context(), func(row *bench.Row) error {
		bar.set(row.Frame, about.Length)
		if len(outputs) > 0 {
			contours.Add(row)
		}
		speech.add(row)
		return nil
	})
	bar.done()
	if !comparison.Verdict.EndedEarly { // Ctrl-C is how a live comparison ends
		err = nil
	}
	err = errors.Join(err, b.Close())
	if err != nil && comparison.Verdict.Frames == 0 {
		return err
	}
	if wrong := wrongRates(&comparison.Verdict); wrong != nil && len(options.Expect) > 0 {
		return errors.Join(err, wrong)
	}
	err = errors.Join(err, speech.commit())
	for _, output := range outputs {
		err = errors.Join(err, writeOutput(cmd, output.path, options.Inputs(), func(out io.Writer) error { return output.write(contours, out) }))
	}
	if f.json {
		err = errors.Join(err, export.NewReport(about.Source, &comparison).WriteJSON(report))
	} else {
		printComparison(report, &comparison)
	}
	return conclude(&comparison.Verdict, err)
}
