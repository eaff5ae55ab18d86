package hw

import "time"

// Overflowed is the raw period with which the firmware gives up on a frame.
const Overflowed = 0xFF

// Result is a device's answer for one frame.
type Result struct {
	Frame     int64
	Hz        float64 // 0 when unvoiced
	Period    int     // in samples, after smoothing; 0 when unvoiced
	RawPeriod int     // before smoothing; may be Overflowed
	// Cycles counts the 7720's instructions from the frame's interrupt to its
	// result. For a frame that was never answered it is the time waited.
	Cycles  int
	Overrun bool    // the answer was late or never came
	Fault   string  // what the firmware did wrong in this frame, if anything
	Detail  *Detail // nil if the device offers none, or none was asked for
	// Timed means that the result has a time of its own, At, and that Frame only
	// counts results. See Timing.Time and Timing.AudioFrame.
	Timed bool
	At    time.Duration
	// Sent stands in for the bare chip's output where there is no Detail, as in a log.
	Sent Checksums
}

// Checksums are those of a frame's values of SignalSO and SignalDR; 0 for none.
type Checksums struct{ SO, DR uint32 }

// Voiced reports whether the frame has a pitch.
func (r Result) Voiced() bool { return r.Hz > 0 }

// PeriodHz converts a period in samples to a frequency; 0 stays 0.
func PeriodHz(period int) float64 {
	if period <= 0 {
		return 0
	}
	return SampleRate / float64(period)
}

// Detail is a look inside the device during one frame. Any part may be empty.
// It is never changed once a target has handed it out.
type Detail struct {
	Registers []Register // as the result was offered
	Stages    []Stage
	Marks     []Mark
	Fields    []Field
}

// Field is a number that a device printed, under its name.
type Field struct {
	Name  string
	Value float64
}

// The signals that the 7720's own ports give, as marks.
const (
	SignalSO = "so" // the words sent from the serial port
	SignalDR = "dr" // the words written to the data register
)

// Chip names the owner of a register.
type Chip string

// The board's chips.
const (
	ChipDSP  Chip = "7720"
	ChipHost Chip = "Z-80"
	ChipDMA  Chip = "DMA"
)

// Register is a named value in a chip.
type Register struct {
	Chip  Chip
	Name  string
	Value uint16
}

// Stage is the time spent in one part of the firmware.
type Stage struct {
	Name   string
	Cycles int
}

// Mark holds the intermediate values that the firmware source marks with one name.
type Mark struct {
	Name      string
	Values    []int16
	Addresses []uint16 // of the word that moved each value
}

// Values returns the values marked with name, or nil. d may be nil.
func (d *Detail) Values(name string) []int16 {
	if d == nil {
		return nil
	}
	for _, mark := range d.Marks {
		if mark.Name == name {
			return mark.Values
		}
	}
	return nil
}
