package bench

import (
	"cmp"
	"errors"
	"fmt"

	"lab7720/internal/bench/check"
	"lab7720/internal/bench/profile"
	"lab7720/internal/bench/profile/builtin"
)

// reference is what the target is checked against.
type reference struct {
	judge   check.Judge
	program *profile.Profile // whose model that is; nil for none
	marks   []check.Declared // the target's
	matched check.Unmatched
}

// chooseReference takes the user's choice, or else the target's, the firmware's or the default.
func (b *Bench) chooseReference() (err error) {
	switch {
	case len(b.options.Expect) > 0:
		return b.expectValues()
	case b.options.Tolerance > 0:
		return errors.New("--tolerance is for --expect; a built-in reference must be equalled exactly")
	case b.expectRecorded():
		return nil
	}
	var own string
	var ownJudge check.Judge
	if target, ok := b.target.(opinionated); ok {
		own, ownJudge = target.defaultReference()
	}
	if b.about.Target.NoPitch {
		own = cmp.Or(own, builtin.NoReference)
	}
	if own == check.Expected { // a log's own checks, which are not wanted
		own = builtin.NoReference
	}
	r := &b.reference
	r.program, err = builtin.ByReference(cmp.Or(b.options.Reference, own, b.namedReference(), builtin.Default().Reference))
	switch {
	case err != nil && b.options.Reference == "" && own == "":
		return fmt.Errorf("%s: REFERENCE: %w", b.about.Firmware.DSP.Name, err)
	case err != nil:
		return err
	case r.program == nil || !b.options.Check:
		r.judge = check.None{}
	case ownJudge != nil && r.program.Reference == own:
		r.judge, b.about.Reference = ownJudge, own
	default:
		r.judge, b.about.Reference = check.NewExact(r.program, b.heard, b.subject), r.program.Reference
	}
	b.fitProfile()
	return nil
}

// namedReference returns what the firmware's source says that it equals, if anything.
func (b *Bench) namedReference() string {
	if b.about.Firmware.DSP == nil {
		return ""
	}
	return b.about.Firmware.DSP.Reference
}

func (b *Bench) subject() check.Subject {
	return check.Subject{PitchOnly: b.about.Target.PitchOnly, Marks: b.reference.marks}
}

// fitProfile follows a change of firmware. Firmware that is checked against
// nothing is still shown as the program that it names, or the default,
// as far as it has its marks.
func (b *Bench) fitProfile() {
	r := &b.reference
	r.marks = check.DeclaredIn(b.about.Firmware.DSP)
	if target, ok := b.target.(selfDeclaring); ok {
		r.marks = target.declaredMarks()
	}
	names := check.Names(r.marks)
	r.matched = check.MatchMarks(names, r.program)
	named, _ := builtin.ByReference(b.namedReference()) // nil unless it names one
	if b.about.Firmware.Bare != nil {
		named = builtin.DefaultBare()
	}
	b.about.Profile = cmp.Or(r.program, named, builtin.Default()).Fit(names)
}

// Scope says what the run so far was meant to check.
func (b *Bench) Scope() check.Scope {
	scope := check.Scope{
		Reference: b.about.Reference, Timing: b.about.Target.Timing, Program: b.about.Firmware.DSP, Marks: b.reference.matched,
		FromStart: !b.about.Replay, EndedEarly: b.endedEarly, Damaged: b.damaged, Findings: b.findings(),
	}
	if _, ok := b.target.(selfDeclaring); ok {
		scope.SendsMarks = len(b.reference.marks) > 0
	}
	if b.ended && !b.full() {
		scope.End = max(b.about.Length, b.lastGap)
		if b.about.Target.Timed && !b.about.Replay {
			scope.End = b.timedEnd()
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
