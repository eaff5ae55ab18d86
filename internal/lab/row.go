package lab

import "lab7720/hw"

// MaxReferences is the number of detectors that can run beside the target.
const MaxReferences = 8

// Row is a result with what the bench knows about the same frame.
type Row struct {
	hw.Result
	Heard
}

// Heard is a frame's audio and what the references made of it.
type Heard struct {
	HasAudio bool
	Audio    hw.Frame

	Checked                     bool // sift-fixed ran on this frame
	ExpectedPeriod, ExpectedRaw int
	References                  [MaxReferences]float64 // Hz, in the order of Options.References
}

// Mismatch reports whether the target's answer differs from that of sift-fixed.
func (r *Row) Mismatch() bool {
	return r.Checked && (r.Period != r.ExpectedPeriod || r.RawPeriod != r.ExpectedRaw)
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
	Frames, Checked              int64
	Mismatches, Overruns, Faults Tally
	FirstFault                   string
	WorstCycles                  int
	WorstFrame                   int64
}

func (t *Totals) add(row *Row) {
	t.Frames++
	if row.Checked {
		t.Checked++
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
