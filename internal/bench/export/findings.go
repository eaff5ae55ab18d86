package export

import (
	"fmt"
	"math"

	"lab7720/internal/bench/check"
)

// findingLines says how near each signal came to its expected values.
func findingLines(v *check.Verdict) (lines []string) {
	for _, f := range v.Findings {
		var line string
		switch {
		case f.Compared == 0:
			line = fmt.Sprintf("%s had no values to compare with %s", f.Signal, f.File)
		case f.Wrong == 0 && f.Noise == 0:
			line = fmt.Sprintf("%s equals %s in all %d values compared; largest error 0, SNR infinite", f.Signal, f.File, f.Compared)
		case f.Wrong == 0:
			line = fmt.Sprintf("%s is within %g of %s in all %d values compared", f.Signal, f.Tolerance, f.File, f.Compared)
		case f.Tolerance == 0:
			line = fmt.Sprintf("%s differs from %s in %d of %d values", f.Signal, f.File, f.Wrong, f.Compared)
		default:
			line = fmt.Sprintf("%s differs from %s by more than %g in %d of %d values", f.Signal, f.File, f.Tolerance, f.Wrong, f.Compared)
		}
		if f.Noise > 0 {
			line += fmt.Sprintf("; largest error %.6g, at %s[%d] in frame %d; %s", f.Largest.Distance(), f.Signal, f.Largest.Index, f.Largest.Frame, snrText(&f))
		}
		lines = append(lines, line)
	}
	return lines
}

// snrText is for a signal with some error.
func snrText(f *check.Finding) string {
	if f.Energy == 0 {
		return "no SNR, since only zeros were expected"
	}
	return fmt.Sprintf("SNR %.1f dB", f.SNR())
}

// signalReport is a finding in a Report.
type signalReport struct {
	Signal       string      `json:"signal"`
	File         string      `json:"file"`
	Values       int64       `json:"values"`
	FileValues   int64       `json:"file_values"`
	Compared     int64       `json:"compared"`
	Tolerance    float64     `json:"tolerance"`
	Mismatches   int64       `json:"mismatches"`
	LargestError float64     `json:"largest_error"`
	SNR          *float64    `json:"snr_db"`
	First        *check.Pair `json:"first_difference"`
	Largest      *check.Pair `json:"largest_difference"`
}

func signalReports(v *check.Verdict) (reports []signalReport) {
	for _, f := range v.Findings {
		r := signalReport{Signal: f.Signal, File: f.File, Values: f.Reached, FileValues: f.Length, Compared: f.Compared,
			Tolerance: f.Tolerance, Mismatches: f.Wrong, LargestError: f.Largest.Distance()}
		if !math.IsInf(f.SNR(), 0) {
			r.SNR = measure(f.SNR())
		}
		if f.Wrong > 0 {
			r.First = &f.First
		}
		if f.Noise > 0 {
			r.Largest = &f.Largest
		}
		reports = append(reports, r)
	}
	return reports
}
