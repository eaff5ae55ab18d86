// Package sessions writes and reads session logs: everything that a target
// heard and answered, in one append-only file that survives being cut short or
// damaged. docs/log-format.md describes the bytes.
package sessions

import (
	"fmt"
	"time"

	"lab7720/hw"
	"lab7720/hw/emu7720"
)

// Header says what was recorded, and how.
type Header struct {
	Created  time.Time         `json:"created"`
	Program  string            `json:"program"` // the recorder's name and version
	Target   string            `json:"target"`
	Source   string            `json:"source"`
	Settings map[string]string `json:"settings,omitempty"`
	// Timing is the target's. A log without one is of the pitch board's.
	Timing hw.Timing `json:"timing,omitzero"`
	// Reference names what the rows were checked against, or is "none". A log
	// without one was checked against sift-fixed.
	Reference string `json:"reference,omitempty"`
	// Timed is set if the rows have times of their own.
	Timed bool `json:"timed,omitempty"`
	// Bare is set for the bare chip, whose audio is 16-bit. The log's format says so.
	Bare bool `json:"-"`
}

// Row is a result, with the check made of it when it was recorded. Of its
// detail, only the registers and fields are kept.
type Row struct {
	hw.Result
	Check
}

// Check is what the reference gave for the same audio.
type Check struct {
	Checked                     bool
	ExpectedPeriod, ExpectedRaw int
	Divergence                  *Divergence // nil if every marked value agreed
}

// Divergence is the first of a frame's marked values that differs from the reference.
type Divergence struct {
	Stage     string
	Index     int
	Got, Want int
	Miscount  bool   // Got and Want are the numbers of values
	Address   uint16 // of the 7720 word that moved the value
}

// Mismatch reports whether the target differed from the reference.
func (r *Row) Mismatch() bool {
	return r.Checked && (r.Period != r.ExpectedPeriod || r.RawPeriod != r.ExpectedRaw || r.Divergence != nil)
}

// Troubled reports a mismatch, an overrun or a fault.
func (r *Row) Troubled() bool { return r.Mismatch() || r.Overrun || r.Fault != "" }

// Event is an event with the time since the recording began.
type Event struct {
	hw.Event
	Elapsed time.Duration
}

// Checkpoint is the emulated board at one moment.
type Checkpoint struct {
	State    *emu7720.State
	Firmware emu7720.Firmware
	// Edited means that it does not follow from what came before: the user
	// changed the board, or part of the log is lost.
	Edited bool
}

// Damage is a stretch of a log that could not be read.
type Damage struct {
	Offset, Length int64
	Cut            bool // the log ends here without having been closed
}

// Harmless reports damage that is only to the first bytes, before any record.
func (d Damage) Harmless() bool { return d == Damage{Length: int64(preambleSize)} }

func (d Damage) String() string {
	if d.Harmless() {
		return fmt.Sprintf("damaged in its first %d bytes; no record is lost", d.Length)
	}
	if d.Cut {
		return fmt.Sprintf("cut short at byte %d; every whole record before that was read", d.Offset+d.Length)
	}
	return fmt.Sprintf("damaged from byte %d for %d bytes; the records there are lost", d.Offset, d.Length)
}
