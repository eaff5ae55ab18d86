package pane

import (
	"fmt"

	"lab7720/internal/bench/check"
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
	addTrouble := func(tally check.Tally, what string) {
		add(screen.Bad, "× %s %s from frame %d", view.Grouped(tally.Count), what, tally.First)
	}
	v := &c.Status.Verdict
	if v.Faults.Count > 0 {
		addTrouble(v.Faults, "faulted")
	}
	switch {
	case v.Overruns.Count > 0:
		addTrouble(v.Overruns, "overran")
	case v.WorstCycles > 0:
		add(screen.Good, "✓ in time, worst %s", view.Grouped(v.WorstCycles))
	}
	switch {
	case v.Mismatches.Count > 0:
		addTrouble(v.Mismatches, "differ")
	case v.Frames == 0:
	case v.Outcome == check.Incomplete && v.Reference != "" && v.Checked < v.All():
		add(screen.Changed, "? incomplete: %s of %s checked", view.Grouped(v.Checked), view.Grouped(v.All()))
	case v.Outcome == check.Incomplete:
		add(screen.Changed, "? %s", v.Doubts[0])
	case v.Reference == "":
		add(screen.Dim, "no reference")
	case v.Outcome == check.Fail: // no tick beside a cross
		add(screen.Dim, "%s match", view.Grouped(v.Checked))
	case v.Delay != 0:
		add(screen.Good, "✓ %s match, %d frames late", view.Grouped(v.Checked), v.Delay)
	case v.Checked < v.All():
		add(screen.Good, "✓ %s of %s match %s", view.Grouped(v.Checked), view.Grouped(v.All()), v.Reference)
	default:
		add(screen.Good, "✓ all %s match %s", view.Grouped(v.Checked), v.Reference)
	}
	return spans
}
