package live

import (
	"context"
	"fmt"
	"strings"

	"lab7720/internal/bench/check"
)

// ShowsDisplays makes the transcript a debugger.WatchPane.
func (*transcript) ShowsDisplays() {}

// execute runs a debugger command. If that loads other firmware, it runs as many
// frames as the old had, so that the two verdicts are on the same audio, and tells
// how they differ.
func (l *Live) execute(ctx context.Context, line string) error {
	before := l.Status()
	if err := l.bench.Debugging().Execute(ctx, line); err != nil {
		return err
	}
	if l.bench.About().Firmware == before.Firmware || before.Verdict.Frames == 0 {
		return nil
	}
	for l.bench.Released() <= before.Last { // a frame at a time, so that it can be interrupted
		released := l.bench.Released()
		if err := l.bench.RunPast(ctx, released); err != nil {
			return err
		} else if ctx.Err() != nil {
			return ctx.Err()
		} else if l.bench.Released() == released {
			break
		}
	}
	l.publish(nil)
	after := l.Status().Verdict
	l.say(Line{Text: verdictChange(&before.Verdict, &after)})
	if l.bench.About().Firmware.DSP.Reference != before.Firmware.DSP.Reference && l.options.Reference == "" {
		l.say(Line{"The source's REFERENCE has changed, but this run keeps its own; R starts another.", Failure})
	}
	return nil
}

// verdictChange gives the new outcome, and then a line for each thing that differs.
func verdictChange(before, after *check.Verdict) string {
	outcome := fmt.Sprintf("%s, was %s", after.Outcome, before.Outcome)
	if after.Outcome == before.Outcome {
		outcome = "still " + string(after.Outcome)
	}
	if after.Frames != before.Frames {
		outcome += fmt.Sprintf(" on %d", before.Frames)
	}
	if after.Reference == "" {
		outcome += "; only the timing is checked"
	}
	lines := []string{fmt.Sprintf("Verdict on %d frames: %s", after.Frames, outcome)}
	add := func(what string, describe func(*check.Verdict) string) {
		if was, is := describe(before), describe(after); was != is {
			lines = append(lines, fmt.Sprintf("  %s: %s, was %s", what, is, was))
		}
	}
	add("mismatches", func(v *check.Verdict) string { return describeTally(v.Mismatches) })
	add("overruns", func(v *check.Verdict) string { return describeTally(v.Overruns) })
	add("faults", func(v *check.Verdict) string { return describeTally(v.Faults) })
	add("voiced frames", func(v *check.Verdict) string { return fmt.Sprint(v.Voiced) })
	add("worst cycles", func(v *check.Verdict) string { return fmt.Sprint(v.WorstCycles) })
	if after.Difference != "" && after.Difference != before.Difference {
		lines = append(lines, "  first: "+after.Difference)
	}
	for _, reasons := range [][]string{after.Failures, after.Doubts} {
		for _, reason := range reasons {
			lines = append(lines, "  "+reason)
		}
	}
	return strings.Join(lines, "\n")
}

func describeTally(tally check.Tally) string {
	if tally.Count == 0 {
		return "none"
	}
	return fmt.Sprintf("%d from frame %d", tally.Count, tally.First)
}
