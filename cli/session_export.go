package cli

import (
	"cmp"
	"fmt"
	"io"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"lab7720/internal/bench/export"
	"lab7720/internal/bench/logs"
	"lab7720/internal/bench/signal"
	"lab7720/sessions"
)

func newSessionExportCommand() *cobra.Command {
	var format, output string
	var signals []signal.File
	cmd := &cobra.Command{
		Use:   "export LOG",
		Short: "Print a log as the CSV that run printed, as JSON Lines, or as a WAV",
		Example: `  lab7720 session export take.lab > pitch.csv
  lab7720 session export --format jsonl take.lab
  lab7720 session export take.lab -o heard.wav
  lab7720 session export take.lab --signal residual=residual.wav`,
		Args: takes(1, 1, "one LOG"),
		RunE: func(cmd *cobra.Command, args []string) error {
			if len(signals) > 0 {
				return exportSignals(cmd, args[0], signals)
			}
			named := strings.TrimPrefix(strings.ToLower(filepath.Ext(output)), ".")
			if named != "wav" && named != "jsonl" && named != "json" {
				named = "csv"
			}
			return withLog(cmd, args[0], func(log *sessions.Log) error {
				return exportLog(cmd, log, strings.ToLower(cmp.Or(format, named)), output, args[0])
			})
		},
	}
	cmd.Flags().StringVar(&format, "format", "", "csv, jsonl or wav (default: by the output's name, or csv)")
	cmd.Flags().StringVarP(&output, "output", "o", "-", "write to `FILE`")
	addBitsFlag(cmd)
	registerSignal(cmd, &signals)
	return cmd
}

func exportLog(cmd *cobra.Command, log *sessions.Log, format, output, input string) error {
	switch format {
	case "csv":
		return writeOutput(cmd, output, []string{input}, func(out io.Writer) error { return export.LogCSV(out, log) })
	case "jsonl", "json":
		return writeOutput(cmd, output, []string{input}, func(out io.Writer) error { return export.LogJSONLines(out, log) })
	case "wav":
		if first, end := log.AudioSpan(); first == end {
			return fmt.Errorf("%s holds no audio", input)
		}
		if output == "-" && isTerminal(cmd.OutOrStdout()) {
			return fmt.Errorf("a WAV is no use on a terminal; add -o FILE.wav")
		}
		wav, err := createWAV(cmd, output, logs.Timing(log).SampleRate, 1, input)
		if err != nil {
			return err
		}
		defer wav.Abort()
		return export.WAV(cmd.Context(), wav.Writer, logs.NewArchive(log))
	}
	return fmt.Errorf("no format is called %q; there are csv, jsonl and wav", format)
}
