package cli

import (
	"fmt"
	"io"
	"math"

	"lab7720/hw"
	"lab7720/hw/emu7720/asm"
	"lab7720/internal/bench"
)

func firstMismatch(totals bench.Totals, dsp *asm.Program) string {
	row := &totals.FirstMismatch
	return fmt.Sprintf("first difference in frame %d (%.3f s): %s", row.Frame, hw.FrameTime(row.Frame), bench.Explain(row, dsp))
}

// verdictLines say whether a run was right, and in time.
func verdictLines(totals bench.Totals, dsp *asm.Program) (lines []string) {
	switch {
	case totals.Mismatches.Count > 0:
		lines = append(lines, fmt.Sprintf("differs from sift-fixed in %d of %d frames", totals.Mismatches.Count, totals.Checked),
			firstMismatch(totals, dsp))
	case totals.Checked > 0:
		lines = append(lines, fmt.Sprintf("equals sift-fixed in all %d frames checked", totals.Checked))
	default:
		lines = append(lines, "not checked against sift-fixed, which needs the audio that the target heard")
	}
	if totals.Overruns.Count == 0 && totals.WorstCycles > 0 {
		lines = append(lines, fmt.Sprintf("in time: the worst frame, %d, took %d of %d cycles", totals.WorstFrame, totals.WorstCycles, hw.CycleBudget))
	}
	return append(lines, troubleLines(totals)...)
}

func printComparison(out io.Writer, c *bench.Comparison) {
	say(out, "%s on %s: %d frames, %.3f s", c.Source, c.Target.Name, c.Frames, hw.FrameTime(c.Frames))
	totals := c.Totals
	delay := fmt.Sprintf("the target has a constant delay of %d frames (%.0f ms)", c.DelayFrames, 1000*hw.FrameTime(int64(c.DelayFrames)))
	if c.Delayed {
		totals.Mismatches = bench.Tally{}
		say(out, "%s, which the check allows for but the scores do not", delay)
	} else if c.DelayFrames != 0 {
		say(out, "%s", delay)
	}
	for _, line := range verdictLines(totals, c.Firmware.DSP) {
		say(out, "%s", line)
	}
	if c.Heard == 0 && c.Frames > 0 {
		say(out, "the device sends no audio, so the other methods have none; give what it hears as AUDIO")
	}
	printScores(out, c)
}

func printPooled(out io.Writer, c *bench.Comparison, files int) {
	say(out, "%d files: %d frames, %.3f s", files, c.Frames, hw.FrameTime(c.Frames))
	say(out, "%d frames differ from sift-fixed, %d overran and %d faulted; the worst took %d of %d cycles",
		c.Mismatches.Count, c.Overruns.Count, c.Faults.Count, c.WorstCycles, hw.CycleBudget)
	printScores(out, c)
}

func printScores(out io.Writer, c *bench.Comparison) {
	figure := func(value float64) string {
		if math.IsNaN(value) {
			return "-"
		}
		return fmt.Sprintf("%.2f", value)
	}
	const row = "%-20s %7s %7s %7s %7s %7s %9s"
	fmt.Fprintln(out)
	say(out, row, "against "+c.Standard, "GPE %", "VDE %", "FFE %", "cents", "RPA %", "µs/frame")
	for _, m := range c.Methods {
		s, cost := m.Score, m.Microseconds(c.Frames)
		say(out, row, m.Name, figure(s.GPE()), figure(s.VDE()), figure(s.FFE()), figure(s.Cents()), figure(s.RPA()), figure(cost))
	}
}
