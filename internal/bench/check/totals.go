package check

import (
	"time"

	"lab7720/hw"
	"lab7720/sessions"
)

// Tally counts the frames with some trouble and remembers the first.
type Tally struct {
	Count, First int64
}

// Add counts a frame if it is troubled, and reports whether it is the first.
func (t *Tally) Add(troubled bool, frame int64) (first bool) {
	if !troubled {
		return false
	}
	t.Count++
	if t.Count == 1 {
		t.First = frame
	}
	return t.Count == 1
}

// Counts are the plain facts of a run.
type Counts struct {
	Frames, Checked, Voiced      int64
	Unmarked                     int64 // checked frames that came with no marked values
	Mismatches, Overruns, Faults Tally
	FirstMismatch                sessions.Row
	FirstFault                   string
	WorstCycles                  int
	WorstFrame                   int64
	// FirstAt and LastAt are the times of the first and last rows, if they have their own.
	FirstAt, LastAt time.Duration
}

// Totals gathers, row by row, all that a verdict is made from. It is a plain
// value, so a copy can go on by itself.
type Totals struct {
	counts      Counts
	skipped     [skipReasons]int64
	first, next int64 // the first row's frame, and the one after the last row's
	delay       delaySearch
}

// Frames returns the number of rows so far.
func (t *Totals) Frames() int64 { return t.counts.Frames }

// seconds returns the length of the rows. The last timed one is as long as the others' mean.
func (t *Totals) seconds(timing hw.Timing) float64 {
	c := &t.counts
	if c.LastAt > c.FirstAt {
		return (c.LastAt - c.FirstAt).Seconds() * float64(c.Frames) / float64(c.Frames-1)
	}
	return timing.Seconds(c.Frames)
}

// Add counts one row. Rows come in frame order.
func (t *Totals) Add(row *sessions.Row, skip Skip) {
	c := &t.counts
	if c.Frames == 0 {
		t.first, c.FirstAt = row.Frame, row.At
	}
	c.LastAt = row.At
	c.Frames, t.next = c.Frames+1, row.Frame+1
	if row.Checked {
		c.Checked++
		t.delay.add(row)
		if row.Detail == nil || len(row.Detail.Marks) == 0 {
			c.Unmarked++
		}
	} else {
		t.skipped[skip]++
	}
	if row.Voiced() {
		c.Voiced++
	}
	if c.Mismatches.Add(row.Mismatch(), row.Frame) {
		c.FirstMismatch = *row
	}
	if c.Faults.Add(row.Fault != "", row.Frame) {
		c.FirstFault = row.Fault
	}
	c.Overruns.Add(row.Overrun, row.Frame)
	if row.Cycles > c.WorstCycles {
		c.WorstCycles, c.WorstFrame = row.Cycles, row.Frame
	}
}
