package bench

import (
	"fmt"

	"lab7720/hw"
	"lab7720/hw/emu7720/asm"
	"lab7720/internal/debugger"
	"lab7720/sessions"
)

// MaxReferences is the number of detectors that can run beside the target.
const MaxReferences = 6

// Row is a result with what the bench knows about the same frame.
type Row struct {
	sessions.Row
	Heard
	Time float64 // in seconds
}

// Heard is a frame's audio and what the references made of it.
type Heard struct {
	HasAudio   bool
	Audio      hw.Frame
	References [MaxReferences]float64 // Hz, in the order of Options.References
}

// Explain says where a mismatched row first went wrong. dsp may be nil.
func Explain(row *sessions.Row, dsp *asm.Program) string {
	d := row.Divergence
	switch {
	case d == nil && row.Overrun:
		return "the 7720 overran"
	case d == nil && row.RawPeriod != row.ExpectedRaw:
		return fmt.Sprintf("raw period is %d, sift-fixed has %d", row.RawPeriod, row.ExpectedRaw)
	case d == nil:
		return fmt.Sprintf("smoothed period is %d, sift-fixed has %d", row.Period, row.ExpectedPeriod)
	}
	text := fmt.Sprintf("%s[%d] is %d, sift-fixed has %d", d.Stage, d.Index, d.Got, d.Want)
	if d.Miscount {
		text = fmt.Sprintf("%s has %d values, sift-fixed has %d", d.Stage, d.Got, d.Want)
	}
	if dsp != nil {
		text += "; written at " + debugger.Describe(dsp, d.Address)
	}
	return text
}

// Tally counts the frames with some trouble and remembers the first.
type Tally struct {
	Count, First int64
}

func (t *Tally) add(troubled bool, frame int64) {
	if !troubled {
		return
	}
	if t.Count == 0 {
		t.First = frame
	}
	t.Count++
}

// Totals sums up a run: is the board right, and is it in time?
type Totals struct {
	Frames, Checked, Voiced      int64
	Mismatches, Overruns, Faults Tally
	FirstMismatch                sessions.Row
	FirstFault                   string
	WorstCycles                  int
	WorstFrame                   int64
}

// Add counts one row.
func (t *Totals) Add(row *sessions.Row) {
	t.Frames++
	if row.Checked {
		t.Checked++
	}
	if row.Voiced() {
		t.Voiced++
	}
	if row.Mismatch() && t.Mismatches.Count == 0 {
		t.FirstMismatch = *row
	}
	t.Mismatches.add(row.Mismatch(), row.Frame)
	t.Overruns.add(row.Overrun, row.Frame)
	t.Faults.add(row.Fault != "", row.Frame)
	if t.FirstFault == "" {
		t.FirstFault = row.Fault
	}
	if row.Cycles > t.WorstCycles {
		t.WorstCycles, t.WorstFrame = row.Cycles, row.Frame
	}
}

// LogTotals sums up a log.
func LogTotals(log *sessions.Log) (totals Totals, err error) {
	for row, err := range log.Rows() {
		if err != nil {
			return totals, err
		}
		totals.Add(&row)
	}
	return totals, nil
}
