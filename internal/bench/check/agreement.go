package check

import "lab7720/hw"

// Agreement gathers a verdict on whether two runs gave the same results.
type Agreement struct{ verdict Verdict }

// NewAgreement starts one; the scope's Reference names the second run.
func NewAgreement(scope Scope) *Agreement { return &Agreement{Verdict{Scope: scope}} }

// Add counts a frame that both runs have. difference is "" if they agree in it.
func (a *Agreement) Add(frame int64, difference string) {
	a.verdict.Frames++
	a.verdict.Checked++
	if a.verdict.Mismatches.Add(difference != "", frame) {
		a.verdict.Difference = difference
	}
}

// AddTrouble counts a result's overrun or fault.
func (a *Agreement) AddTrouble(frame int64, result *hw.Result) {
	a.verdict.Overruns.Add(result.Overrun, frame)
	if a.verdict.Faults.Add(result.Fault != "", frame) {
		a.verdict.FirstFault = result.Fault
	}
}

// Skip counts a frame that cannot be compared.
func (a *Agreement) Skip(why Skip) {
	a.verdict.Frames++
	a.verdict.fallShort(1, why.String())
}

// Verdict judges the frames so far.
func (a *Agreement) Verdict() Verdict {
	verdict := a.verdict
	verdict.decide()
	return verdict
}
