// Package check answers the bench's question: is the target right, and is it in
// time? A [Judge] compares each result with a reference, [Totals] sums the rows
// up, and [Totals.Verdict] is the one place where that becomes pass, fail or
// incomplete. Reports, exit statuses and the console only present a [Verdict].
package check

import (
	"fmt"
	"slices"
	"strings"
	"time"

	"lab7720/hw"
	"lab7720/hw/emu7720/asm"
	"lab7720/internal/debugger"
	"lab7720/sessions"
)

// LeastCheckedPercent is the share of all frames that must be checked for a pass.
const LeastCheckedPercent = 90

// Outcome is a verdict in one word.
type Outcome string

// The outcomes.
const (
	Pass       Outcome = "pass"
	Incomplete Outcome = "incomplete" // nothing was wrong, but too little was checked
	Fail       Outcome = "fail"
)

// Why results may be compared with nothing.
const (
	NoneChosen = "no reference was chosen"
	NoneHeard  = "a reference needs the audio that the target heard"
)

// Scope says what a run was meant to check.
type Scope struct {
	Reference   string // "" if results are compared with nothing
	NoReference string // why, if so
	Timing      hw.Timing
	Program     *asm.Program // the 7720's, for source lines; may be nil
	Marks       Unmatched
	Findings    []Finding // if the Reference is Expected
	SendsMarks  bool      // the target is a device that has marks, so Unmarked frames are news

	GivenDelay *time.Duration // the only one that is allowed for; nil for any

	// FromStart means that there should be results from frame 0, and End up to
	// which frame, if that is known.
	FromStart  bool
	End        int64
	EndedEarly bool // by an error or an interruption
	Damaged    bool // the run comes from a log that is not whole
}

func (s *Scope) allows(delay int) bool {
	frame := s.Timing.OrBoard().FrameDuration()
	return s.GivenDelay == nil || s.GivenDelay.Round(frame) == time.Duration(delay)*frame
}

// Verdict is what a run has shown.
type Verdict struct {
	Outcome Outcome
	Counts
	Scope

	Files     int         // that are pooled; 0 for a single run
	Seconds   float64     // the length of the frames
	Missing   int64       // frames with no result at all
	Unchecked []Shortfall // the frames that are missing or were not checked
	Delay     int         // in frames, which the check allows for
	// Difference says where FirstMismatch went wrong.
	Difference string
	// Doubts are what, apart from too few frames, stands in the way of a pass.
	Doubts []string
	// Failures are those that no count shows.
	Failures []string
}

// Shortfall is a number of frames, and the end of a sentence about them.
type Shortfall struct {
	Frames int64
	Reason string
}

// All returns the number of frames that should have been checked.
func (v *Verdict) All() int64 { return v.Frames + v.Missing }

// Verdict judges the rows so far.
func (t *Totals) Verdict(scope Scope) Verdict {
	v := Verdict{Counts: t.counts, Scope: scope}
	v.Seconds = t.seconds(scope.Timing.OrBoard())
	first := t.first
	if scope.FromStart {
		first = 0
	}
	lost, unreached := t.next-first-v.Frames, max(scope.End-t.next, 0)
	v.Missing = lost + unreached
	if scope.EndedEarly {
		v.fallShort(unreached, "were never run")
		unreached = 0
	}
	v.fallShort(lost+unreached, "got no result")
	if scope.Reference != "" {
		for skip, frames := range t.skipped {
			v.fallShort(frames, Skip(skip).String())
		}
	}
	if delay, pairs, remaining := t.delay.find(scope.allows); delay != 0 {
		v.fallShort(v.Checked-pairs, "have no partner under the delay")
		v.Delay, v.Checked, v.Mismatches, v.FirstMismatch = delay, pairs, remaining.Tally, remaining.first
	}
	if v.Mismatches.Count > 0 {
		v.Difference = scope.Explain(&v.FirstMismatch)
	}
	v.decide()
	v.weighFindings()
	return v
}

func (v *Verdict) fallShort(frames int64, reason string) {
	if frames <= 0 {
		return
	}
	if i := slices.IndexFunc(v.Unchecked, func(s Shortfall) bool { return s.Reason == reason }); i >= 0 {
		v.Unchecked[i].Frames += frames
	} else {
		v.Unchecked = append(v.Unchecked, Shortfall{frames, reason})
	}
}

// decide sets the outcome and the doubts from the rest of the verdict.
func (v *Verdict) decide() {
	doubt := func(holds bool, text string) {
		if holds {
			v.Doubts = append(v.Doubts, text)
		}
	}
	// With no reference only the timing is checked, in every frame that has a
	// result. With no timing either, there is nothing to fall short of.
	covered, checks := v.Checked, v.Reference != "" || v.WorstCycles > 0
	if v.Reference == "" {
		covered = v.Frames
	}
	v.Doubts = nil
	doubt(v.Frames == 0, "there are no frames")
	doubt(checks && v.Frames > 0 && 100*covered < LeastCheckedPercent*v.All(),
		fmt.Sprintf("under %d %% of the frames were checked", LeastCheckedPercent))
	doubt(v.EndedEarly, "the run ended early")
	doubt(v.Damaged, "the log is damaged")
	doubt(v.Reference != "" && v.Marks.misspelt(), "a mark seems to be misspelt")
	switch {
	case v.Mismatches.Count > 0 || v.Overruns.Count > 0 || v.Faults.Count > 0:
		v.Outcome = Fail
	case len(v.Doubts) > 0:
		v.Outcome = Incomplete
	default:
		v.Outcome = Pass
	}
}

// Pool adds another file's verdict; the worst outcome stands. What concerns one
// file only, such as its first mismatch, is left out.
func (v *Verdict) Pool(other *Verdict) {
	order := []Outcome{Pass, Incomplete, Fail}
	if slices.Index(order, other.Outcome) > slices.Index(order, v.Outcome) {
		v.Outcome = other.Outcome
	}
	v.Reference, v.NoReference, v.Timing, v.Marks = other.Reference, other.NoReference, other.Timing, other.Marks
	v.Files++
	v.Frames += other.Frames
	v.Seconds += other.Seconds
	v.Checked += other.Checked
	v.Voiced += other.Voiced
	v.Unmarked, v.SendsMarks = v.Unmarked+other.Unmarked, other.SendsMarks
	v.Missing += other.Missing
	v.Mismatches.Count += other.Mismatches.Count
	v.Overruns.Count += other.Overruns.Count
	v.Faults.Count += other.Faults.Count
	v.WorstCycles = max(v.WorstCycles, other.WorstCycles)
	for _, shortfall := range other.Unchecked {
		v.fallShort(shortfall.Frames, shortfall.Reason)
	}
	for _, doubt := range other.Doubts {
		v.Doubt(doubt)
	}
}

// Fail adds a failure that is no frame's own.
func (v *Verdict) Fail(text string) { v.Outcome, v.Failures = Fail, append(v.Failures, text) }

// Doubt adds a reason why the verdict cannot be a pass.
func (v *Verdict) Doubt(text string) {
	if v.Outcome != Fail {
		v.Outcome = Incomplete
	}
	if !slices.Contains(v.Doubts, text) {
		v.Doubts = append(v.Doubts, text)
	}
}

// Explain says where a mismatched row first went wrong.
func (s *Scope) Explain(row *sessions.Row) string {
	d := row.Divergence
	switch {
	case row.Overrun && s.Program != nil && (d == nil || d.Miscount): // a late device still finishes its frame
		return "the target overran"
	case d != nil && s.Reference == Expected:
		return s.explainExpected(row.Frame, d)
	case d == nil && row.RawPeriod != row.ExpectedRaw:
		return fmt.Sprintf("raw period is %d, %s has %d", row.RawPeriod, s.Reference, row.ExpectedRaw) + s.unmarkedBefore("")
	case d == nil:
		return fmt.Sprintf("smoothed period is %d, %s has %d", row.Period, s.Reference, row.ExpectedPeriod)
	}
	text := fmt.Sprintf("%s[%d] is %d, %s has %d", d.Stage, d.Index, d.Got, s.Reference, d.Want)
	if d.Miscount {
		text = fmt.Sprintf("%s has %d values, %s has %d", d.Stage, d.Got, s.Reference, d.Want)
	}
	if s.Program != nil {
		text += "; written at " + debugger.Describe(s.Program, d.Address)
	}
	return text + s.unmarkedBefore(d.Stage)
}

func (s *Scope) unmarkedBefore(mark string) string {
	if steps := s.Marks.before(mark); len(steps) > 0 {
		return "; the fault may lie in " + strings.Join(steps, " or ") + ", which the firmware does not mark"
	}
	return ""
}
