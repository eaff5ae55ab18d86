package pane

import (
	"fmt"
	"math"
	"strings"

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
	case len(v.Findings) > 0:
		style, text := findingsSummary(v)
		add(style, "%s", text)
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

// findingsSummary is for a run with no wrong value among those expected. It is
// short, since a caption that does not fit is left out.
func findingsSummary(v *check.Verdict) (screen.Style, string) {
	worst := math.Inf(1)
	for _, finding := range v.Findings {
		if finding.WrongRate() != nil {
			return screen.Bad, "× " + finding.Signal + " has another rate"
		} else if finding.Noise > 0 {
			worst = min(worst, finding.SNR())
		}
	}
	switch {
	case len(v.Failures) > 0:
		cause, _, _ := strings.Cut(v.Failures[0], ":")
		return screen.Bad, "× " + cause
	case v.Outcome == check.Incomplete:
		return screen.Changed, "? incomplete; see Compare"
	case v.Outcome == check.Fail: // no tick beside a cross
		return screen.Dim, "as expected"
	case math.IsInf(worst, 0):
		return screen.Good, "✓ as expected"
	}
	return screen.Good, fmt.Sprintf("✓ as expected, SNR %.1f dB", worst)
}
