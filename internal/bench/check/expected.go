package check

import (
	"fmt"
	"math"
	"slices"

	"lab7720/internal/debugger"
	"lab7720/sessions"
)

// Expected is the Reference of a run whose signals are held to the user's own values.
const Expected = "expected"

// Finding is how one signal compares with the values expected of it. Logs store it as JSON.
type Finding struct {
	Signal    string  `json:"signal"`
	File      string  `json:"file"`
	Shape     string  `json:"shape,omitempty"` // of a file with rows and columns
	Length    int64   `json:"length"`          // the number of values in the file
	FileRate  int     `json:"file_rate,omitempty"`
	Rate      float64 `json:"rate,omitempty"` // the signal's; 0 if it has none to compare
	Tolerance float64 `json:"tolerance"`
	Errors
	Ended   bool   `json:"ended"`             // no more values will come
	Whole   bool   `json:"whole"`             // and the run reached the end of its audio
	Trouble string `json:"trouble,omitempty"` // what else kept values from being compared
}

// Errors sums up the differences between a signal and its expected values.
type Errors struct {
	Reached  int64   `json:"reached"` // the signal's length so far
	Compared int64   `json:"compared"`
	Wrong    int64   `json:"wrong"` // beyond the tolerance
	First    Pair    `json:"first"` // of those
	Largest  Pair    `json:"largest"`
	Energy   float64 `json:"energy"` // of the expected values
	Noise    float64 `json:"noise"`  // the energy of the errors
}

// Pair is a value beside the one expected.
type Pair struct {
	Frame int64   `json:"frame"`
	Index int     `json:"index"` // in the frame
	Place int64   `json:"place"` // in the whole signal, from 0
	Got   float64 `json:"got"`
	Want  float64 `json:"want"`
}

// Distance returns the size of the error.
func (p Pair) Distance() float64 { return min(math.Abs(p.Got-p.Want), math.MaxFloat64) }

// Add counts one value, and reports whether it is beyond the tolerance.
func (e *Errors) Add(pair Pair, tolerance float64) (wrong bool) {
	const slack = 1e-9 // of the tolerance, since 0.4 - 0.3 is more than 0.1 in floating point
	distance := pair.Distance()
	wrong = !(distance <= tolerance*(1+slack))
	if wrong && e.Wrong == 0 {
		e.First = pair
	}
	if wrong {
		e.Wrong++
	}
	if distance > e.Largest.Distance() {
		e.Largest = pair
	}
	e.Compared++
	e.Energy, e.Noise = min(e.Energy+pair.Want*pair.Want, math.MaxFloat64), min(e.Noise+distance*distance, math.MaxFloat64)
	return wrong
}

// SNR returns the expected values' energy over the errors', in dB. It is not finite if either is 0.
func (e *Errors) SNR() float64 { return 10 * math.Log10(e.Energy/e.Noise) }

// WrongRate returns an error if the file is audio at another rate than the signal's.
func (f *Finding) WrongRate() error {
	const share = 0.002 // for a rate that is measured, and then rounded to whole hertz
	if f.Rate == 0 || math.Abs(float64(f.FileRate)-f.Rate) <= max(share*f.Rate, 0.5) {
		return nil
	}
	return fmt.Errorf("%s is at %d Hz, but %s runs at %.6g Hz; make the file at that rate, or give its values as text", f.File, f.FileRate, f.Signal, f.Rate)
}

// objections returns what no frame shows: why the finding fails, or else falls short of a pass.
func (f *Finding) objections() (failure, doubt string) {
	held := fmt.Sprintf("%s holds %d", f.File, f.Length)
	if f.Shape != "" {
		held += " (" + f.Shape + ")"
	}
	switch wrongRate := f.WrongRate(); {
	case wrongRate != nil:
		return wrongRate.Error(), ""
	case f.Trouble != "":
		return "", fmt.Sprintf("%s was not compared in full: %s", f.File, f.Trouble)
	case f.Reached > f.Length || f.Whole && f.Reached < f.Length:
		return fmt.Sprintf("the lengths differ: %s has %d values, and %s", f.Signal, f.Reached, held), ""
	case f.Ended && f.Reached < f.Length:
		return "", fmt.Sprintf("the run stopped after %d values of %s, and %s", f.Reached, f.Signal, held)
	case f.Ended && 100*f.Compared < LeastCheckedPercent*f.Length:
		return "", fmt.Sprintf("only %d values of %s were compared, and %s", f.Compared, f.Signal, held)
	}
	return "", ""
}

// weighFindings adds to a decided verdict what the findings hold against it.
func (v *Verdict) weighFindings() {
	for _, finding := range v.Findings {
		switch failure, doubt := finding.objections(); {
		case failure != "":
			v.Fail(failure)
		case doubt != "":
			v.Doubt(doubt)
		case finding.Wrong > 0 && v.Mismatches.Count == 0: // in frames from before a log began
			v.Fail(fmt.Sprintf("%s differs from %s in frame %d", finding.Signal, finding.File, finding.First.Frame))
		}
	}
	if v.Reference == Expected && len(v.Findings) == 0 {
		v.Doubt("the lengths of the expected files are not known")
	}
}

// explainExpected is Explain for a row that differs from the user's values.
func (s *Scope) explainExpected(frame int64, d *sessions.Divergence) string {
	finding := Finding{File: "the expected file"}
	if i := slices.IndexFunc(s.Findings, func(f Finding) bool { return f.Signal == d.Stage }); i >= 0 {
		finding = s.Findings[i]
	}
	text := fmt.Sprintf("%s[%d] is %d, %s has %d", d.Stage, d.Index, d.Got, finding.File, d.Want)
	if d.Miscount {
		text = fmt.Sprintf("%s[%d] lies past the end of %s", d.Stage, d.Index, finding.File)
	} else if first := finding.First; finding.Wrong > 0 && first.Frame == frame {
		text = fmt.Sprintf("%s[%d] is %.10g, %s has %.10g at index %d", d.Stage, d.Index, first.Got, finding.File, first.Want, first.Place)
	}
	if s.Program != nil {
		text += "; written at " + debugger.Describe(s.Program, d.Address)
	}
	return text
}
