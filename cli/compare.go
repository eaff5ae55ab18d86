package cli

import (
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"

	"github.com/spf13/cobra"

	"lab7720/algos"
	"lab7720/internal/bench"
	"lab7720/internal/bench/export"
	"lab7720/internal/sys/safefile"
)

const truthHelp = "the true pitch: a `FILE` of seconds and Hz, or a Praat PitchTier"

var (
	errDiffers = checkFailure{errors.New("the target differs from sift-fixed")}
	errDamaged = checkFailure{errors.New("a log is damaged")}
)

type compareFlags struct {
	benchFlags
	algorithms           []string
	json                 bool
	csv, pitchTier, plot string
}

func newCompareCommand() *cobra.Command {
	var flags compareFlags
	cmd := &cobra.Command{
		Use:   "compare [AUDIO|LOG]...",
		Short: "Hold the target against the reference algorithms",
		Long: `Hold the target against sift-fixed, value for value, and name the first frame,
stage and source line at which it differs; the exit status is then 1. Score it
and the other algorithms against --truth or, without one, against viterbi.

For a LOG the target is what was recorded; --rerun runs its audio anew. Several
files run on all cores and get a pooled score; --truth is then a folder with
NAME.f0.csv, NAME.csv, NAME.tsv, NAME.txt or NAME.PitchTier for each.`,
		Example: `  lab7720 compare speech.wav
  lab7720 compare --firmware mine.asm --plot pitch.png speech.wav
  lab7720 compare --algos viterbi,area --truth labels --json corpus/*.wav`,
		RunE: flags.run,
	}
	flags.register(cmd)
	flags.registerReplay(cmd)
	flags.registerReferences(cmd, truthHelp+"; or a folder of them")
	cmd.Flags().StringSliceVar(&flags.algorithms, "algos", algos.Names(), "the `NAMES` of the algorithms to score")
	cmd.Flags().BoolVar(&flags.json, "json", false, "print the report as JSON")
	cmd.Flags().StringVar(&flags.csv, "csv", "", "write every method's pitch, frame by frame, to a `FILE`")
	cmd.Flags().StringVar(&flags.pitchTier, "pitchtier", "", "write the target's pitch to a `FILE` for Praat")
	cmd.Flags().StringVar(&flags.plot, "plot", "", "draw the contours in a `PNG`")
	_ = cmd.RegisterFlagCompletionFunc("algos", completeAlgorithms)
	return cmd
}

func (f *compareFlags) run(cmd *cobra.Command, paths []string) error {
	options := f.options(cmd, paths)
	options.Check, options.Detail = true, true
	for _, name := range f.algorithms {
		algorithm, err := algos.Find(name)
		if err != nil {
			return err
		}
		if !slices.Contains(options.References, algorithm.Name) {
			options.References = append(options.References, algorithm.Name)
		}
	}
	if options.Truth == "" && !slices.Contains(options.References, bench.Yardstick) {
		options.References = append(options.References, bench.Yardstick)
	}
	if len(paths) > 1 {
		return f.compareMany(cmd, options, paths)
	}
	return f.compareOne(cmd, options)
}

// truthFor finds a recording's track, if truth is a folder.
func truthFor(truth, recording string) (string, error) {
	if info, err := os.Stat(truth); err != nil || !info.IsDir() {
		return truth, nil
	}
	for _, extension := range []string{".f0.csv", ".csv", ".tsv", ".txt", ".PitchTier", ".pitchtier", ".f0"} {
		path := filepath.Join(truth, stem(recording)+extension)
		if _, err := os.Stat(path); err == nil {
			return path, nil
		}
	}
	return "", fmt.Errorf("%s: %s has no track for it, such as %s.f0.csv", recording, truth, stem(recording))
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
	if options.Truth, err = truthFor(options.Truth, options.Audio); err != nil {
		return err
	}
	outputs, report := f.outputs(), cmd.OutOrStdout()
	for _, output := range outputs {
		if output.path == "-" {
			report = cmd.ErrOrStderr()
		} else if err := safefile.Check(output.path, options.Inputs()...); err != nil {
			return err
		}
	}
	b, err := bench.Open(options)
	if err != nil {
		return err
	}
	about, bar := b.About(), newProgress(cmd, "frame")
	contours := export.NewContours(about)
	comparison, err := b.Compare(cmd.Context(), func(row *bench.Row) error {
		if bar.set(row.Frame, about.Length); len(outputs) > 0 {
			contours.Add(row)
		}
		return nil
	})
	bar.done()
	if about.Streaming && cmd.Context().Err() != nil { // Ctrl-C is how a live comparison ends
		err = nil
	}
	if err = errors.Join(err, b.Close()); err != nil {
		return err
	}
	for _, output := range outputs {
		if err := writeOutput(cmd, output.path, options.Inputs(), func(out io.Writer) error { return output.write(contours, out) }); err != nil {
			return err
		}
	}
	if f.json {
		err = export.NewReport(comparison.Source, &comparison).WriteJSON(report)
	} else {
		printComparison(report, &comparison)
	}
	return errors.Join(err, comparisonFailure(&comparison))
}

func comparisonFailure(c *bench.Comparison) error {
	if c.Differs() {
		return errDiffers
	} else if c.Damaged {
		return errDamaged
	}
	return nil
}

func (f *compareFlags) compareMany(cmd *cobra.Command, options bench.Options, paths []string) error {
	if len(f.outputs()) > 0 || options.Record != "" || options.Port.Name != "" {
		return errors.New("--csv, --pitchtier, --plot, --record and --port take one file at a time")
	}
	if info, err := os.Stat(options.Truth); options.Truth != "" && (err != nil || !info.IsDir()) {
		return fmt.Errorf("%s: with several files, --truth must be a folder with a track for each", options.Truth)
	}
	if _, err := options.Firmware.Load(); err != nil { // once, not for every file
		return err
	}
	comparisons := make([]*bench.Comparison, len(paths))
	failed := eachFile(cmd, paths, func(index int, warn func(string)) (err error) {
		options := options
		options.Audio, options.AudioOptions.Warn, options.Tell = paths[index], warn, warn
		comparisons[index], err = compareFile(cmd, options)
		return err
	})
	if cmd.Context().Err() != nil {
		return failed
	}
	var pooled bench.Comparison
	var files []export.Report
	for index, c := range comparisons {
		if c == nil {
			continue
		}
		pooled.Pool(c)
		if files = append(files, export.NewReport(paths[index], c)); c.Differs() && !f.json {
			say(cmd.OutOrStdout(), "%s: %s", paths[index], firstMismatch(c.Totals, c.Firmware.DSP))
		}
	}
	if f.json {
		report := export.NewReport("", &pooled)
		report.Files = files
		failed = errors.Join(failed, report.WriteJSON(cmd.OutOrStdout()))
	} else if len(files) > 0 {
		printPooled(cmd.OutOrStdout(), &pooled, len(files))
	}
	if failed != nil {
		return failed
	}
	return comparisonFailure(&pooled)
}

func compareFile(cmd *cobra.Command, options bench.Options) (_ *bench.Comparison, err error) {
	if options.Truth, err = truthFor(options.Truth, options.Audio); err != nil {
		return nil, err
	}
	b, err := bench.Open(options)
	if err != nil {
		return nil, err
	}
	comparison, err := b.Compare(cmd.Context(), func(*bench.Row) error { return nil })
	if err = errors.Join(err, b.Close()); err != nil {
		return nil, err
	}
	if comparison.Truth = nil; !comparison.Differs() { // thousands of files must not keep their tracks and firmware
		comparison.Firmware.DSP, comparison.Firmware.Host = nil, nil
	}
	return &comparison, nil
}
