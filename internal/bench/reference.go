package bench

import (
	"cmp"
	"errors"
	"fmt"

	"lab7720/hw"
	"lab7720/internal/bench/check"
	"lab7720/internal/bench/profile"
	"lab7720/internal/bench/profile/builtin"
	"lab7720/internal/bench/signal"
	"lab7720/internal/bench/target"
	"lab7720/internal/sys/ring"
)

// referee chooses what the target is checked against, and holds the judge.
type referee struct {
	options *Options
	about   *About // in which it sets the Reference and the Profile
	target  target.Target
	heard   ring.Ring[hw.Frame]

	judge   check.Judge
	program *profile.Profile // whose model that is; nil for none
	marks   []check.Declared // the target's
	matched check.Unmatched

	expected signal.Judge    // of the user's values; the zero value expects nothing
	recorded []check.Finding // what a replay's log says of them
}

// choose takes the user's choice, or else the target's, the firmware's or the default.
func (r *referee) choose() (err error) {
	switch {
	case len(r.options.Expect) > 0:
		return r.expectValues()
	case r.options.Tolerance > 0:
		return errors.New("--tolerance is for --expect; a built-in reference must be equalled exactly")
	case r.expectRecorded():
		return nil
	}
	var own string
	var ownJudge check.Judge
	if referenced, ok := r.target.(target.Referenced); ok {
		own, ownJudge = referenced.DefaultReference()
	}
	if r.about.Target.NoPitch {
		own = cmp.Or(own, builtin.NoReference)
	}
	if own == check.Expected { // a log's own checks, which are not wanted
		own = builtin.NoReference
	}
	r.program, err = builtin.ByReference(cmp.Or(r.options.Reference, own, r.namedReference(), builtin.Default().Reference))
	switch {
	case err != nil && r.options.Reference == "" && own == "":
		return fmt.Errorf("%s: REFERENCE: %w", r.about.Firmware.DSP.Name, err)
	case err != nil:
		return err
	case r.program == nil || !r.options.Check:
		r.judge = check.None{}
	case ownJudge != nil && r.program.Reference == own:
		r.judge, r.about.Reference = ownJudge, own
	default:
		r.judge, r.about.Reference = check.NewExact(r.program, r.heard, r.subject), r.program.Reference
	}
	r.fitProfile()
	return nil
}

// namedReference returns what the firmware's source says that it equals, if anything.
func (r *referee) namedReference() string {
	if r.about.Firmware.DSP == nil {
		return ""
	}
	return r.about.Firmware.DSP.Reference
}

func (r *referee) subject() check.Subject {
	return check.Subject{PitchOnly: r.about.Target.PitchOnly, Marks: r.marks}
}

// fitProfile follows a change of firmware. Firmware that is checked against
// nothing is still shown as the program that it names, or the default,
// as far as it has its marks.
func (r *referee) fitProfile() {
	r.marks = check.DeclaredIn(r.about.Firmware.DSP)
	if declaring, ok := r.target.(target.SelfDeclaring); ok {
		r.marks = declaring.DeclaredMarks()
	}
	names := check.Names(r.marks)
	r.matched = check.MatchMarks(names, r.program)
	named, _ := builtin.ByReference(r.namedReference()) // nil unless it names one
	if r.about.Firmware.Bare != nil {
		named = builtin.DefaultBare()
	}
	r.about.Profile = cmp.Or(r.program, named, builtin.Default()).Fit(names)
}
