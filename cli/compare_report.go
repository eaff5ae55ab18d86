package cli

import (
	"fmt"
	"io"
	"math"

	"lab7720/internal/bench"
	"lab7720/internal/bench/check"
	"lab7720/internal/bench/export"
)

func printVerdict(out io.Writer, v *check.Verdict) {
	for _, line := range export.VerdictLines(v) {
		say(out, "%s", line)
	}
}

func printComparison(out io.Writer, c *bench.Comparison) {
	v := &c.Verdict
	say(out, "%s on %s: %d frames, %.3f s", c.About.Source, c.About.Target.Name, v.Frames, v.Seconds)
	for _, line := range export.LatencyLines(c) {
		say(out, "%s", line)
	}
	printVerdict(out, v)
	if c.About.Heard == 0 && v.Frames > 0 {
		say(out, "the device sends no audio, so the other methods have none; give what it hears as AUDIO")
	}
	printScores(out, c)
	printContest(out, c)
}

func printPooled(out io.Writer, c *bench.Comparison) {
	v := &c.Verdict
	say(out, "%d files: %d frames, %.3f s", v.Files, v.Frames, v.Seconds)
	printVerdict(out, v)
	printScores(out, c)
	printContest(out, c)
}

func printScores(out io.Writer, c *bench.Comparison) {
	if c.Standard == "" {
		return
	}
	figure := func(value float64) string {
		if math.IsNaN(value) {
			return "-"
		}
		return fmt.Sprintf("%.2f", value)
	}
	const row = "%-20s %7s %7s %7s %7s %7s %9s"
	fmt.Fprintln(out)
	if c.About.Degraded != "" {
		say(out, "the target and the detectors heard the audio with %s", c.About.Degraded)
	}
	say(out, row, "against "+c.Standard, "GPE %", "VDE %", "FFE %", "cents", "RPA %", "µs/frame")
	for _, m := range c.Methods {
		s, cost := m.Score, m.Microseconds(c.Verdict.Frames)
		say(out, row, m.Name, figure(s.GPE()), figure(s.VDE()), figure(s.FFE()), figure(s.Cents()), figure(s.RPA()), figure(cost))
	}
	if s := c.Doubt.Sure; c.Doubt.Frames > 0 {
		say(out, "%s", export.DoubtLine(c))
		say(out, row, "board, where sure", figure(s.GPE()), figure(s.VDE()), figure(s.FFE()), figure(s.Cents()), figure(s.RPA()), "-")
	}
}

func printContest(out io.Writer, c *bench.Comparison) {
	if c.Contest == nil {
		return
	}
	fmt.Fprintln(out)
	for _, line := range export.ContestLines(c.Contest) {
		say(out, "%s", line)
	}
}
