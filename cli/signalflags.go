package cli

import (
	"errors"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"lab7720/internal/bench"
	"lab7720/internal/bench/check"
	"lab7720/internal/bench/signal"
	"lab7720/sessions"
)

// signalFileFlag gathers SIGNAL=FILE pairs.
type signalFileFlag struct{ files *[]signal.File }

func (signalFileFlag) Type() string { return "string" }

func (f signalFileFlag) String() string {
	var pairs []string
	for _, file := range *f.files {
		pairs = append(pairs, file.Signal+"="+file.Path)
	}
	return strings.Join(pairs, " ")
}

func (f signalFileFlag) Set(text string) error {
	file, err := signal.ParseFile(text)
	if err == nil {
		*f.files = append(*f.files, file)
	}
	return err
}

func registerSignal(cmd *cobra.Command, files *[]signal.File) {
	cmd.Flags().Var(signalFileFlag{files}, "signal", "write a mark, so, dr or a device's field, given as `SIGNAL=FILE`: a .wav, or CSV; repeatable")
}

// toleranceFlag is a number of counts that is not negative.
type toleranceFlag struct{ counts *float64 }

func (toleranceFlag) Type() string     { return "float" }
func (f toleranceFlag) String() string { return strconv.FormatFloat(*f.counts, 'g', -1, 64) }

func (f toleranceFlag) Set(text string) error {
	counts, err := strconv.ParseFloat(text, 64)
	if err != nil || !(counts >= 0 && counts < math.MaxUint16) {
		return errors.New("give a number of counts from 0 to 65534, such as 1 or 0.5")
	}
	*f.counts = counts
	return nil
}

// registerExpect is for the commands that can check signals against the user's values.
func (f *benchFlags) registerExpect(cmd *cobra.Command) {
	cmd.Flags().Var(signalFileFlag{&f.bench.Expect}, "expect", "check a signal, given as `SIGNAL=FILE`, against a WAV, a list of numbers or a --signal CSV; repeatable")
	cmd.Flags().Var(toleranceFlag{&f.bench.Tolerance}, "tolerance", "let --expect pass errors of up to `N` counts")
}

// prepareSignals checks the files that signals go to, and returns where the table goes.
func prepareSignals(options *bench.Options) (table io.Writer, err error) {
	if len(options.Signals) == 0 {
		return options.Output, nil
	}
	inputs := slices.DeleteFunc(options.Inputs(), func(path string) bool { return path == options.Record })
	if err := signal.CheckOutputs(options.Signals, []string{options.Record}, inputs); err != nil {
		return nil, err
	}
	if slices.Contains(signal.Paths(options.Signals), "-") {
		return io.Discard, nil
	}
	return optionalReader{options.Output}, nil
}

// optionalReader lets the work go on after the reader of a pipe has gone, since files still wait for it.
type optionalReader struct{ io.Writer }

func (o optionalReader) Write(data []byte) (int, error) {
	_, err := o.Writer.Write(data)
	return len(data), withoutClosedPipe(err)
}

// exportSignals writes the signals of the run that a log recorded.
func exportSignals(cmd *cobra.Command, path string, files []signal.File) (err error) {
	if cmd.Flags().Changed("output") || cmd.Flags().Changed("format") {
		return errors.New("--signal names its own file, so leave --output and --format out")
	}
	if !sessions.IsLog(path) {
		return withLog(cmd, path, func(*sessions.Log) error { return errors.New(path + " is not a log") })
	}
	options := bench.Options{Audio: path, Signals: files, Output: cmd.OutOrStdout(), Tell: func(message string) { tell(cmd.ErrOrStderr(), message) }}
	if _, err := prepareSignals(&options); err != nil {
		return err
	}
	b, err := bench.Open(options)
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, b.Close()) }()
	bar, length := newProgress(cmd, "frame"), b.About().Length
	defer bar.done()
	err = b.RunWriting(cmd.Context(), func(row *bench.Row) error {
		bar.set(row.Frame, length)
		return nil
	})
	if err == nil && b.Verdict().Damaged {
		return checkFailure{errors.New("the log is damaged")}
	}
	return err
}

// wrongRates is the bad input that only a run can show: expected audio at another rate than its signal.
func wrongRates(v *check.Verdict) (err error) {
	for _, finding := range v.Findings {
		err = errors.Join(err, finding.WrongRate())
	}
	return err
}
