package export

import (
	"fmt"
	"slices"
	"strings"

	"lab7720/hw"
	"lab7720/internal/bench/check"
)

// VerdictLines puts a verdict into words: what was right, what was in time, what
// was not checked, and last the outcome.
func VerdictLines(v *check.Verdict) (lines []string) {
	add := func(format string, args ...any) { lines = append(lines, fmt.Sprintf(format, args...)) }
	switch {
	case len(v.Findings) > 0:
		lines = findingLines(v)
	case v.Mismatches.Count > 0:
		add("differs from %s in %d of %d frames", v.Reference, v.Mismatches.Count, v.Checked)
	case v.Checked > 0 && v.Reference != "":
		add("equals %s in all %d frames checked", v.Reference, v.Checked)
	}
	if v.Difference != "" {
		add("%s", FirstDifference(v))
	}
	if v.Overruns.Count == 0 && v.WorstCycles > 0 || v.Timing.Budget > 0 && v.WorstCycles > v.Timing.Budget {
		add("%s", timeLine(v))
	}
	return slices.Concat(lines, v.Failures, TroubleLines(v), uncheckedLines(v), []string{OutcomeLine(v)})
}

// sampleTimeLine is timeLine for a target that is late only if it loses a sample.
func sampleTimeLine(v *check.Verdict) string {
	judgement := "in time"
	if v.Overruns.Count > 0 {
		judgement = "late"
	}
	if v.Files > 0 { // each has its own rate, and so its own budget
		return fmt.Sprintf("%s: the worst sample took %d cycles", judgement, v.WorstCycles)
	}
	line := fmt.Sprintf("%s: the worst sample, in frame %d, took %d of %d cycles", judgement, v.WorstFrame, v.WorstCycles, v.Timing.Budget)
	if v.Overruns.Count == 0 && v.WorstCycles > v.Timing.Budget {
		line += ", but none was lost"
	}
	return line
}

func timeLine(v *check.Verdict) string {
	if v.Timing.PerSample() {
		return sampleTimeLine(v)
	}
	worst := fmt.Sprintf("the worst frame, %d,", v.WorstFrame)
	if v.Files > 0 {
		worst = "the worst frame"
	}
	if v.Timing.Budget == 0 {
		return fmt.Sprintf("%s took %d cycles", worst, v.WorstCycles)
	}
	judgement := "in time"
	if v.WorstCycles > v.Timing.Budget {
		judgement = "late"
	}
	return fmt.Sprintf("%s: %s took %d of %d cycles", judgement, worst, v.WorstCycles, v.Timing.Budget)
}

// FirstDifference says where a verdict's first mismatch is.
func FirstDifference(v *check.Verdict) string {
	frame := v.Mismatches.First
	result := hw.Result{Frame: frame, Timed: v.FirstMismatch.Timed, At: v.FirstMismatch.At}
	return fmt.Sprintf("first difference in frame %d (%.3f s): %s", frame, v.Timing.Time(&result), v.Difference)
}

// TroubleLines tells of overruns and faults.
func TroubleLines(v *check.Verdict) (lines []string) {
	add := func(tally check.Tally, what, cause string) {
		line := fmt.Sprintf("%s in %d of %d frames", what, tally.Count, v.Frames)
		if v.Files == 0 {
			line += fmt.Sprintf(", first in frame %d: %s", tally.First, cause)
		}
		if tally.Count > 0 {
			lines = append(lines, line)
		}
	}
	cause := "the target answered late or never"
	if v.Timing.PerSample() {
		cause = fmt.Sprintf("a sample was lost; the worst took %d of %d cycles", v.WorstCycles, v.Timing.Budget)
	}
	add(v.Overruns, "overrun", cause)
	add(v.Faults, "firmware fault", v.FirstFault)
	return lines
}

// uncheckedLines says what was not checked, and why.
func uncheckedLines(v *check.Verdict) (lines []string) {
	add := func(format string, args ...any) { lines = append(lines, fmt.Sprintf("not checked: "+format, args...)) }
	if v.Reference == "" {
		add("the values, since %s", v.NoReference)
	}
	for _, shortfall := range v.Unchecked {
		add("%d frames that %s", shortfall.Frames, shortfall.Reason)
	}
	if v.SendsMarks && v.Unmarked > 0 && v.Reference != "" {
		add("the signals of %d frames, for which the line was too slow or too noisy", v.Unmarked)
	}
	if marks := v.Marks.OnlyReference; len(marks) > 0 && v.Reference != "" {
		add("%s, which %s has and the firmware does not mark", strings.Join(marks, ", "), v.Reference)
	}
	if marks := v.Marks.OnlyTarget; len(marks) > 0 && v.Reference != "" {
		add("%s, which the firmware marks and %s lacks", strings.Join(marks, ", "), v.Reference)
	}
	return lines
}

// OutcomeLine is the verdict in one line.
func OutcomeLine(v *check.Verdict) string {
	line := fmt.Sprintf("verdict: %s, with %d of %d frames checked", v.Outcome, v.Checked, v.All())
	switch {
	case v.Reference != "":
	case v.WorstCycles > 0:
		line = fmt.Sprintf("verdict: %s, on the timing of %d of %d frames", v.Outcome, v.Frames, v.All())
	default:
		line = fmt.Sprintf("verdict: %s; no check applies to these %d frames", v.Outcome, v.Frames)
	}
	if v.Outcome == check.Incomplete {
		line += ": " + strings.Join(v.Doubts, "; ")
	}
	return line
}
