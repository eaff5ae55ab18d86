package cli

import (
	"bufio"
	"cmp"
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"lab7720/internal/bench"
	"lab7720/internal/bench/export"
	"lab7720/internal/bench/export/pitchcsv"
)

func newRunCommand() *cobra.Command {
	var flags benchFlags
	cmd := &cobra.Command{
		Use:   "run [AUDIO|LOG]",
		Short: "Run the target headless and print its pitch table",
		Long: `Run the target headless and print a CSV row for every frame:

  frame, time_s   the frame's number, and the centre of the audio it describes
  f0_hz, voiced   the pitch, and 1 if there is one
  period          in 8 kHz samples after smoothing; 0 when unvoiced
  raw_period      as the 7720 gave it; 255 if a coefficient overflowed
  cycles          7720 instructions from interrupt to result; the budget is 64000

The bare chip has no pitch, so those columns are 0. Its cycles are those of the
frame's costliest sample, and --signal so=FILE writes what it sent.

Overruns and firmware faults are summed up on standard error.

A LOG's audio runs anew, but with --signal it gives the run that it recorded.`,
		Example: `  lab7720 run speech.wav > pitch.csv
  lab7720 run --firmware mine.asm speech.wav
  lab7720 run --signal residual=residual.wav --signal k1=k1.csv speech.wav
  lab7720 run --board bare --firmware filter.asm --signal so=out.wav in.wav
  sox talk.mp3 -t wav - | lab7720 run -`,
		Args: takes(0, 1, "one AUDIO at most"),
		RunE: func(cmd *cobra.Command, args []string) error { return runTable(cmd, flags.options(cmd, args)) },
	}
	flags.register(cmd)
	flags.registerReplay(cmd)
	registerSignal(cmd, &flags.bench.Signals)
	addBitsFlag(cmd)
	return cmd
}

func runTable(cmd *cobra.Command, options bench.Options) (err error) {
	// A log's signals are those of the firmware that it recorded.
	options.Rerun = options.Rerun || len(options.Signals) == 0 || options.Record != ""
	for i := range options.Signals {
		options.Signals[i].Depth = chosenDepth(cmd)
	}
	table, err := prepareSignals(&options)
	if err != nil {
		return err
	}
	b, err := bench.Open(options)
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, b.Close()) }()
	about := b.About()
	bar := newTableProgress(cmd, "frame")
	out := bufio.NewWriterSize(table, 32<<10)
	_, _ = out.WriteString(pitchcsv.ResultHeader) // an error stays with the writer
	err = b.RunWriting(cmd.Context(), func(row *bench.Row) error {
		bar.set(row.Frame, about.Length)
		_, err := out.Write(pitchcsv.AppendResult(out.AvailableBuffer(), row.Result, row.Time))
		if err == nil && about.Streaming {
			err = out.Flush()
		}
		if (options.Record != "" || len(options.Signals) > 0) && !about.Endless() { // files are finished though the table's reader has gone
			return withoutClosedPipe(err)
		}
		return err
	})
	bar.done()
	verdict := b.Verdict()
	if err == nil || verdict.Frames > 0 { // a header alone would pass for a table
		err = cmp.Or(err, out.Flush())
	}
	if options.Record != "" && verdict.EndedEarly {
		tell(cmd.ErrOrStderr(), fmt.Sprintf("%s was cut after %d frames, since the run ended early", options.Record, verdict.Frames))
	}
	for _, line := range export.TroubleLines(&verdict) { // which the table has no column for
		tell(cmd.ErrOrStderr(), line)
	}
	if withoutClosedPipe(err) == nil && verdict.Damaged {
		return checkFailure{errors.New("the log is damaged")}
	}
	return err
}
