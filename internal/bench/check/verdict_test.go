package check

import (
	"strings"
	"testing"

	"lab7720/hw"
	"lab7720/sessions"
)

var checking = Scope{Reference: "model", Timing: hw.BoardTiming(), FromStart: true}

// speech is a period for each frame, with pauses, that never repeats itself under a shift.
func speech(frame int64) int {
	if frame < 0 || frame%50 < 15 {
		return 0
	}
	return 40 + int(frame*frame%37)
}

// run makes 200 right rows, lets change spoil them, and judges those that it keeps.
func run(scope Scope, change func(row *sessions.Row) (keep bool)) Verdict {
	var totals Totals
	for frame := range int64(200) {
		p := speech(frame)
		row := sessions.Row{
			Result: hw.Result{Frame: frame, Period: p, RawPeriod: p, Cycles: 100},
			Check:  sessions.Check{Checked: true, ExpectedPeriod: p, ExpectedRaw: p},
		}
		if change(&row) {
			totals.Add(&row, Settling)
		}
	}
	return totals.Verdict(scope)
}

func in(frame int64, spoil func(*sessions.Row)) func(*sessions.Row) bool {
	return func(row *sessions.Row) bool {
		if row.Frame == frame {
			spoil(row)
		}
		return true
	}
}

func unspoilt(*sessions.Row) bool { return true }

func TestAnyTroubleInOneFrameFails(t *testing.T) {
	for name, spoil := range map[string]func(*sessions.Row){
		"period":   func(r *sessions.Row) { r.Period++ },
		"raw":      func(r *sessions.Row) { r.RawPeriod++ },
		"mark":     func(r *sessions.Row) { r.Divergence = &sessions.Divergence{Stage: "a"} },
		"overrun":  func(r *sessions.Row) { r.Overrun = true },
		"fault":    func(r *sessions.Row) { r.Fault = "stack overflow" },
		"no check": func(r *sessions.Row) { r.Checked, r.Overrun = false, true },
	} {
		v := run(checking, in(77, spoil))
		if first := max(v.Mismatches.First, v.Overruns.First, v.Faults.First); v.Outcome != Fail || first != 77 {
			t.Errorf("%s: %s, first in %d", name, v.Outcome, first)
		}
	}
	if v := run(checking, unspoilt); v.Outcome != Pass || v.Checked != 200 || len(v.Unchecked) > 0 {
		t.Errorf("a right run: %+v", v)
	}
}

func TestAPassNeedsNinetyPercentOfAllFrames(t *testing.T) {
	for name, short := range map[string]func(frames int64) Verdict{
		"unchecked": func(n int64) Verdict {
			return run(checking, func(r *sessions.Row) bool { r.Checked = r.Frame >= n; return true })
		},
		"lost at the start": func(n int64) Verdict { return run(checking, func(r *sessions.Row) bool { return r.Frame >= n }) },
		"lost in between": func(n int64) Verdict {
			return run(checking, func(r *sessions.Row) bool { return r.Frame < 9 || r.Frame >= 9+n })
		},
		"lost at the end": func(n int64) Verdict {
			scope := checking
			scope.End = 200
			return run(scope, func(r *sessions.Row) bool { return r.Frame < 200-n })
		},
		"untimed": func(n int64) Verdict {
			return run(Scope{FromStart: true}, func(r *sessions.Row) bool { r.Checked = false; return r.Frame >= n })
		},
	} {
		enough, few := short(20), short(21)
		if enough.Outcome != Pass || few.Outcome != Incomplete || few.All() != 200 || len(few.Unchecked) != 1 || few.Unchecked[0].Frames != 21 {
			t.Errorf("%s: %s and %s, %+v of %d", name, enough.Outcome, few.Outcome, few.Unchecked, few.All())
		}
	}
}

func TestWhatElseMakesARunIncomplete(t *testing.T) {
	for doubt, change := range map[string]func(*Scope){
		"ended early": func(s *Scope) { s.EndedEarly = true },
		"damaged":     func(s *Scope) { s.Damaged = true },
		"misspelt":    func(s *Scope) { s.Marks = Unmatched{OnlyTarget: []string{"b"}, OnlyReference: []string{"a"}} },
	} {
		scope := checking
		change(&scope)
		if v := run(scope, unspoilt); v.Outcome != Incomplete || !strings.Contains(v.Doubts[0], doubt) {
			t.Errorf("%s: %s, %q", doubt, v.Outcome, v.Doubts)
		}
	}
	if v := new(Totals).Verdict(checking); v.Outcome != Incomplete {
		t.Errorf("no frames: %s", v.Outcome)
	}
}

func TestATargetToWhichNoCheckAppliesPasses(t *testing.T) {
	v := run(Scope{FromStart: true}, func(r *sessions.Row) bool { r.Checked, r.Cycles = false, 0; return r.Frame%2 == 0 })
	if v.Outcome != Pass {
		t.Errorf("%s: %q", v.Outcome, v.Doubts)
	}
}

func TestADelayExcusesOnlyWhatItExplains(t *testing.T) {
	lateHost := func(r *sessions.Row) { r.Period = speech(r.Frame - 2) }
	allLate := func(r *sessions.Row) { lateHost(r); r.RawPeriod = r.Period }
	for name, c := range map[string]struct {
		always, once func(*sessions.Row)
		want         Outcome
	}{
		"a late host":             {lateHost, func(*sessions.Row) {}, Pass},
		"all late":                {allLate, func(*sessions.Row) {}, Pass},
		"late, and a wrong mark":  {lateHost, func(r *sessions.Row) { r.Divergence = &sessions.Divergence{Stage: "a"} }, Fail},
		"all late, and a mark":    {allLate, func(r *sessions.Row) { r.Divergence = &sessions.Divergence{Stage: "a"} }, Fail},
		"late, and a raw period":  {lateHost, func(r *sessions.Row) { r.RawPeriod++ }, Fail},
		"all late, and a raw one": {allLate, func(r *sessions.Row) { r.RawPeriod++ }, Fail},
		"late, and a period":      {lateHost, func(r *sessions.Row) { r.Period++ }, Fail},
	} {
		v := run(checking, func(r *sessions.Row) bool { c.always(r); return in(77, c.once)(r) })
		if v.Outcome != c.want || c.want == Pass && (v.Delay != 2 || v.Checked != 198) {
			t.Errorf("%s: %s, %d late, %d checked", name, v.Outcome, v.Delay, v.Checked)
		}
	}
}

func TestNoDelayExcusesAMuteTarget(t *testing.T) {
	v := run(checking, func(r *sessions.Row) bool {
		r.Period, r.RawPeriod = 0, 0
		if r.Frame < 190 {
			r.ExpectedPeriod, r.ExpectedRaw = 0, 0
		}
		return true
	})
	if v.Outcome != Fail {
		t.Errorf("%s with a delay of %d", v.Outcome, v.Delay)
	}
}

func TestTheWorstOutcomeStandsForAPool(t *testing.T) {
	pass, fail := run(checking, unspoilt), run(checking, in(3, func(r *sessions.Row) { r.Period++ }))
	incomplete := new(Totals).Verdict(checking)
	var pool Verdict
	for _, step := range []struct {
		add  *Verdict
		want Outcome
	}{{&pass, Pass}, {&incomplete, Incomplete}, {&pass, Incomplete}, {&fail, Fail}, {&incomplete, Fail}} {
		pool.Pool(step.add)
		if pool.Outcome != step.want {
			t.Fatalf("after %d files: %s, want %s", pool.Files, pool.Outcome, step.want)
		}
	}
	if pool.Frames != 600 || pool.Mismatches.Count != 1 {
		t.Errorf("pooled %+v", pool.Counts)
	}
}
