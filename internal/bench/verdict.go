package bench

import (
	"lab7720/internal/bench/check"
	"lab7720/internal/bench/target"
)

// Scope says what the run so far was meant to check.
func (b *Bench) Scope() check.Scope {
	scope := check.Scope{
		Reference: b.about.Reference, Timing: b.about.Target.Timing, Program: b.about.Firmware.DSP, Marks: b.referee.matched,
		FromStart: !b.about.Replay, EndedEarly: b.endedEarly, Damaged: b.damaged, Findings: b.referee.findings(b.ended),
	}
	if _, ok := b.target.(target.SelfDeclaring); ok {
		scope.SendsMarks = len(b.referee.marks) > 0
	}
	if b.ended && !b.full() {
		scope.End = max(b.about.Length, b.lastGap)
		if b.about.Target.Timed && !b.about.Replay {
			scope.End = b.timed.end(b.released, b.due)
		}
	}
	scope.GivenDelay = b.options.Delay
	switch {
	case scope.Reference == "":
		scope.NoReference = check.NoneChosen
	case scope.Reference == check.Expected: // which needs no audio
	case b.about.Heard == 0 && b.options.Reference == "":
		scope.Reference, scope.NoReference = "", check.NoneHeard
	}
	return scope
}

// Verdict judges the rows so far. It does not follow the debugger's changes to
// the past; an owner that keeps the rows can sum them up again.
func (b *Bench) Verdict() check.Verdict { return b.totals.Verdict(b.Scope()) }
