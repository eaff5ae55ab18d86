package pane

import (
	"fmt"

	"lab7720/internal/bench"
	"lab7720/tui/internal/screen"
	"lab7720/tui/internal/view"
)

// Verdict says whether the board has been right, and in time, so far.
func Verdict(c *view.Console) (spans []screen.Span) {
	add := func(style screen.Style, format string, args ...any) {
		if len(spans) > 0 {
			format = "  " + format
		}
		spans = append(spans, screen.Span{Text: fmt.Sprintf(format, args...), Style: style})
	}
	addTrouble := func(tally bench.Tally, what string) {
		add(screen.Bad, "× %s %s from frame %d", view.Grouped(tally.Count), what, tally.First)
	}
	status := &c.Status
	if status.Faults.Count > 0 {
		addTrouble(status.Faults, "faulted")
	}
	switch {
	case status.Overruns.Count > 0:
		addTrouble(status.Overruns, "overran")
	case status.WorstCycles > 0:
		add(screen.Good, "✓ in time, worst %s", view.Grouped(status.WorstCycles))
	}
	switch {
	case status.Mismatches.Count > 0:
		addTrouble(status.Mismatches, "differ")
	case status.Reference == "":
		add(screen.Dim, "no reference")
	case status.Checked > 0:
		add(screen.Good, "✓ all %s match %s", view.Grouped(status.Checked), status.Reference)
	}
	return spans
}
