package cli

import (
	"errors"
	"fmt"
	"io"
	"maps"
	"math"
	"slices"
	"time"

	"github.com/spf13/cobra"

	"lab7720/hw"
	"lab7720/internal/bench"
	"lab7720/internal/sys/textfile"
	"lab7720/sessions"
)

func newSessionCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "session info|export|verify|diff LOG...",
		Short: "Summarise, export, verify and compare session logs",
		Long: `Work with the logs that --record makes. A log that is cut short or damaged gives
all that is whole; the damage is reported, and the exit status is 1.`,
		Example:                    "  lab7720 session info take.lab\n  lab7720 session export take.lab > pitch.csv",
		SuggestionsMinimumDistance: 2,
		RunE: func(cmd *cobra.Command, args []string) error {
			if names := cmd.SuggestionsFor(append(args, "")[0]); len(names) == 1 {
				return fmt.Errorf("session has no command %q; did you mean %s?", args[0], names[0])
			}
			return errors.New("session needs one of info, export, verify and diff; see lab7720 session --help")
		},
	}
	cmd.AddCommand(newSessionInfoCommand(), newSessionExportCommand(), newSessionVerifyCommand(), newSessionDiffCommand())
	return cmd
}

// withLog opens a log for use, and then fails if it is damaged.
func withLog(path string, use func(*sessions.Log) error) error {
	log, err := sessions.Open(path)
	if err != nil {
		return err
	}
	defer log.Close()
	err = use(log)
	if damage := bench.DamageOf(path, log); damage != nil {
		return errors.Join(checkFailure{damage}, err)
	}
	return err
}

// withEachLog goes on to the other logs after one fails.
func withEachLog(paths []string, use func(path string, log *sessions.Log) error) (err error) {
	for _, path := range paths {
		err = errors.Join(err, withLog(path, func(log *sessions.Log) error { return use(path, log) }))
	}
	return err
}

// say prints one line that may hold text from outside.
func say(out io.Writer, format string, args ...any) {
	fmt.Fprintln(out, textfile.Printable(fmt.Sprintf(format, args...)))
}

func newSessionInfoCommand() *cobra.Command {
	return &cobra.Command{
		Use:     "info LOG...",
		Short:   "Summarise logs",
		Example: "  lab7720 session info take.lab",
		Args:    takes(1, math.MaxInt, "one LOG or more"),
		RunE: func(cmd *cobra.Command, paths []string) error {
			return withEachLog(paths, func(path string, log *sessions.Log) error { return printInfo(cmd.OutOrStdout(), path, log) })
		},
	}
}

func printInfo(out io.Writer, path string, log *sessions.Log) error {
	totals, err := bench.LogTotals(log)
	if err != nil {
		return err
	}
	line := func(label, format string, args ...any) { say(out, "  %-10s %s", label, fmt.Sprintf(format, args...)) }
	say(out, "%s", path)
	if header := log.Header; !header.Created.IsZero() {
		line("recorded", "%s by %s, for %v", header.Created.Format(time.RFC3339), header.Program, log.Elapsed())
		line("target", "%s", header.Target)
		line("source", "%s", header.Source)
		for _, name := range slices.Sorted(maps.Keys(header.Settings)) {
			line("setting", "%s = %s", name, header.Settings[name])
		}
	}
	start, err := log.CheckpointAt(0)
	if err == nil {
		line("firmware", "%s and %s", start.Firmware.DSP.Name, start.Firmware.Host.Name)
	}
	first, end := log.Span()
	line("frames", "%d (%.3f s), from %d to %d; %d voiced, %d missing",
		totals.Frames, hw.FrameTime(totals.Frames), first, max(end-1, 0), totals.Voiced, end-first-totals.Frames)
	for _, verdict := range verdictLines(totals, start.Firmware.DSP) {
		line("result", "%s", verdict)
	}
	return printEvents(log, line)
}

func printEvents(log *sessions.Log, line func(label, format string, args ...any)) error {
	const listed = 100
	counts := map[hw.EventKind]int{}
	for event, err := range log.Events() {
		if err != nil {
			return err
		}
		if counts[event.Kind]++; counts[event.Kind] <= listed {
			line(string(event.Kind), "frame %d: %s", event.Frame, event.Text)
		} else if counts[event.Kind] == listed+1 {
			line(string(event.Kind), "there are more; export --format jsonl has them all")
		}
	}
	return nil
}

func newSessionVerifyCommand() *cobra.Command {
	var firmware bench.FirmwareFiles
	cmd := &cobra.Command{
		Use:   "verify LOG...",
		Short: "Run logs again and name the first frame that differs",
		Long: `Run each log's audio through the emulator again. A log of the emulator runs its
own firmware and the changes made in the debugger, and must agree to the cycle.
For a log of a real device, or with other firmware, only the periods must agree.`,
		Example: "  lab7720 session verify take.lab\n  lab7720 session verify --firmware faster.asm take.lab",
		Args:    takes(1, math.MaxInt, "one LOG or more"),
		RunE: func(cmd *cobra.Command, paths []string) error {
			return withEachLog(paths, func(path string, log *sessions.Log) error {
				bar := newProgress(cmd, "frame")
				_, end := log.Span()
				agreement, err := bench.Verify(cmd.Context(), log, firmware, func(frame int64) { bar.set(frame, end) })
				if bar.done(); err != nil {
					return fmt.Errorf("%s: %w", path, err)
				}
				return printAgreement(cmd.OutOrStdout(), path+" against a new run", agreement)
			})
		},
	}
	registerFirmware(cmd, &firmware)
	return cmd
}

func newSessionDiffCommand() *cobra.Command {
	var ignoreCycles bool
	cmd := &cobra.Command{
		Use:     "diff LOG LOG",
		Short:   "Compare two logs frame by frame",
		Example: "  lab7720 session diff before.lab after.lab\n  lab7720 session diff --ignore-cycles emulator.lab device.lab",
		Args:    takes(2, 2, "two LOGs"),
		RunE: func(cmd *cobra.Command, paths []string) error {
			return withLog(paths[0], func(left *sessions.Log) error {
				return withLog(paths[1], func(right *sessions.Log) error {
					agreement, audio, err := bench.Diff(cmd.Context(), left, right, !ignoreCycles)
					if err != nil {
						return err
					}
					err = printAgreement(cmd.OutOrStdout(), paths[0]+" against "+paths[1], agreement)
					if audio >= 0 {
						say(cmd.OutOrStdout(), "they heard different audio, first in frame %d", audio)
						return checkFailure{errors.New("the logs differ")}
					}
					return err
				})
			})
		},
	}
	cmd.Flags().BoolVar(&ignoreCycles, "ignore-cycles", false, "compare only the pitch")
	return cmd
}

func printAgreement(out io.Writer, what string, a bench.Agreement) error {
	skipped := ""
	if a.Skipped > 0 {
		skipped = fmt.Sprintf("; %d more lack the audio that they need", a.Skipped)
	}
	switch {
	case a.Compared == 0:
		return fmt.Errorf("%s: there are no frames to compare%s", what, skipped)
	case a.Differing.Count == 0:
		say(out, "%s: all %d frames agree%s", what, a.Compared, skipped)
		return nil
	}
	say(out, "%s: first difference in frame %d (%.3f s): %s", what, a.Differing.First, hw.FrameTime(a.Differing.First), a.First)
	return checkFailure{fmt.Errorf("%d of %d frames differ%s", a.Differing.Count, a.Compared, skipped)}
}
