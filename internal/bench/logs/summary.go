package logs

import (
	"lab7720/hw"
	"lab7720/hw/emu7720"
	"lab7720/internal/bench/check"
	"lab7720/internal/bench/profile/builtin"
	"lab7720/sessions"
)

// Timing returns that of a log's target.
func Timing(log *sessions.Log) hw.Timing { return log.Header.Timing.OrBoard() }

// Reference returns the name of what a log's results were checked against, which
// may be builtin.NoReference. Logs that do not say had only the default.
func Reference(log *sessions.Log) string {
	if log.Header.Reference == "" {
		return builtin.Default().Reference
	}
	return log.Header.Reference
}

// Firmware returns what a log of the emulator began with; for any other, nothing.
func Firmware(log *sessions.Log) emu7720.Firmware {
	start, _ := log.CheckpointAt(0) // without one, the results still stand
	return start.Firmware
}

// Totals sums up a log's rows.
func Totals(log *sessions.Log) (*check.Totals, error) {
	totals := new(check.Totals)
	for row, err := range log.Rows() {
		if err != nil {
			return nil, err
		}
		totals.Add(&row, check.NotRecorded)
	}
	return totals, nil
}

// Verdict returns the verdict on the run that a log recorded.
func Verdict(log *sessions.Log) (check.Verdict, error) {
	totals, err := Totals(log)
	if err != nil {
		return check.Verdict{}, err
	}
	first, end := log.AudioSpan()
	scope := check.Scope{Timing: Timing(log), Program: Firmware(log).DSP, Damaged: lacksRecords(log)}
	switch name := Reference(log); {
	case name == builtin.NoReference:
		scope.NoReference = check.NoneChosen
	case name == check.Expected:
		scope.Reference, scope.Findings = name, Findings(log)
	case first == end:
		scope.NoReference = check.NoneHeard
	default:
		program, _ := builtin.ByReference(name) // that of a later release has no marks to match
		scope.Reference, scope.Marks = name, check.MatchMarks(check.Names(check.DeclaredIn(scope.Program)), program)
	}
	return totals.Verdict(scope), nil
}
