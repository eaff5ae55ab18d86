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
	"lab7720/internal/bench/check"
	"lab7720/internal/bench/export"
	"lab7720/internal/bench/loader"
	"lab7720/internal/bench/logs"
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
func withLog(cmd *cobra.Command, path string, use func(*sessions.Log) error) error {
	log, err := sessions.Open(path)
	if err != nil {
		return err
	}
	defer log.Close()
	err = use(log)
	if damage := logs.Damage(path, log); logs.Lost(damage) {
		return errors.Join(checkFailure{damage}, err)
	} else if damage != nil {
		tell(cmd.ErrOrStderr(), damage.Error())
	}
	return err
}

// withEachLog goes on to the other logs after one fails.
func withEachLog(cmd *cobra.Command, paths []string, use func(path string, log *sessions.Log) error) (err error) {
	for _, path := range paths {
		err = errors.Join(err, withLog(cmd, path, func(log *sessions.Log) error { return use(path, log) }))
	}
	return err
}

func newSessionInfoCommand() *cobra.Command {
	return &cobra.Command{
		Use:     "info LOG...",
		Short:   "Summarise logs",
		Example: "  lab7720 session info take.lab",
		Args:    takes(1, math.MaxInt, "one LOG or more"),
		RunE: func(cmd *cobra.Command, paths []string) error {
			return withEachLog(cmd, paths, func(path string, log *sessions.Log) error { return printInfo(cmd.OutOrStdout(), path, log) })
		},
	}
}

func printInfo(out io.Writer, path string, log *sessions.Log) error {
	v, err := logs.Verdict(log)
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
	if firmware := logs.Firmware(log); firmware.Bare != nil {
		line("firmware", "%s", firmware.DSP.Name)
		if data := firmware.Bare.HostData; firmware.Bare.HostNumbers {
			line("host data", "%d numbers", len(data)/2)
		} else if len(data) > 0 {
			line("host data", "%d bytes", len(data))
		}
	} else if firmware.DSP != nil {
		line("firmware", "%s and %s", firmware.DSP.Name, firmware.Host.Name)
	}
	if log.Header.Timed {
		line("timing", "a row for each line, at its own time: %.3f s to %.3f s", v.FirstAt.Seconds(), v.LastAt.Seconds())
	} else {
		line("timing", "%d samples a frame at %d Hz", v.Timing.FrameSamples, v.Timing.SampleRate)
	}
	first, end := log.Span()
	voiced := fmt.Sprintf("%d voiced, ", v.Voiced)
	if log.Header.Bare {
		voiced = ""
	}
	line("frames", "%d (%.3f s), from %d to %d; %s%d missing", v.Frames, v.Seconds, first, max(end-1, 0), voiced, v.Missing)
	for _, text := range export.VerdictLines(&v) {
		line("result", "%s", text)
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
		if event.Kind == logs.EventFindings { // the result has told them
			continue
		}
		counts[event.Kind]++
		if counts[event.Kind] <= listed {
			line(string(event.Kind), "frame %d: %s", event.Frame, event.Text)
		} else if counts[event.Kind] == listed+1 {
			line(string(event.Kind), "there are more; export --format jsonl has them all")
		}
	}
	return nil
}

func newSessionVerifyCommand() *cobra.Command {
	var firmware loader.Files
	cmd := &cobra.Command{
		Use:   "verify LOG...",
		Short: "Run logs again and name the first frame that differs",
		Long: `Run each log's audio through the emulator again. A log of the emulator runs its
own firmware and the changes made in the debugger, and must agree to the cycle.
For a log of a real device, or with other firmware, only the periods must agree,
or the words that the bare chip sent, and the new run must be in time.
Under 90 % of the frames compared is incomplete.`,
		Example: "  lab7720 session verify take.lab\n  lab7720 session verify --firmware faster.asm take.lab",
		Args:    takes(1, math.MaxInt, "one LOG or more"),
		RunE: func(cmd *cobra.Command, paths []string) error {
			return withEachLog(cmd, paths, func(path string, log *sessions.Log) error {
				bar := newProgress(cmd, "frame")
				_, end := log.Span()
				verdict, err := logs.Verify(cmd.Context(), log, firmware, func(frame int64) { bar.set(frame, end) })
				bar.done()
				if err != nil {
					return fmt.Errorf("%s: %w", path, err)
				}
				return printAgreement(cmd.OutOrStdout(), path+" against a new run", &verdict)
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
			return withLog(cmd, paths[0], func(left *sessions.Log) error {
				return withLog(cmd, paths[1], func(right *sessions.Log) error {
					verdict, err := logs.Diff(cmd.Context(), left, right, !ignoreCycles)
					if err != nil {
						return err
					}
					return printAgreement(cmd.OutOrStdout(), paths[0]+" against "+paths[1], &verdict)
				})
			})
		},
	}
	cmd.Flags().BoolVar(&ignoreCycles, "ignore-cycles", false, "compare only the pitch, or the words that the bare chip sent")
	return cmd
}

// printAgreement presents the verdict on two runs.
func printAgreement(out io.Writer, what string, v *check.Verdict) error {
	var skipped string
	for _, shortfall := range v.Unchecked {
		skipped += fmt.Sprintf("; %d more %s", shortfall.Frames, shortfall.Reason)
	}
	switch {
	case v.Checked == 0:
		return fmt.Errorf("%s: there are no frames to compare%s", what, skipped)
	case v.Mismatches.Count == 0:
		say(out, "%s: all %d frames agree%s", what, v.Checked, skipped)
	default:
		say(out, "%s: %s", what, export.FirstDifference(v))
		say(out, "%d of %d frames differ%s", v.Mismatches.Count, v.Checked, skipped)
	}
	for _, line := range v.Failures {
		say(out, "%s", line)
	}
	for _, line := range export.TroubleLines(v) {
		say(out, "the new run has %s", line)
	}
	say(out, "%s", export.OutcomeLine(v))
	return conclude(v, nil)
}
