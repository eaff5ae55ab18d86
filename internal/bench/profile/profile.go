// Package profile describes what the bench knows of one program: its sources,
// the model that it must equal, and how to show its values. Each program is a
// package beneath this one, and a row in package builtin.
package profile

import (
	"slices"

	"lab7720/hw"
)

// Profile is never changed once it is made.
type Profile struct {
	Name    string // as --firmware takes it
	Summary string
	DSP     Source
	Host    Source // empty if the program needs no host of its own
	Bare    bool   // it is for the bare chip

	Reference string       // the name of its model; "" if it has none
	NewModel  func() Model // as at power-on
	// Delay is the number of frames by which final periods follow raw ones.
	Delay int64
	// Window is the number of frames of audio that one raw period looks at.
	Window int64
	// Settle is the number of frames for which the model and a device can
	// disagree after audio that only one of them heard.
	Settle int64

	Plots   []Plot
	Columns []Column
	// PaperCycles holds the published cycles of each stage, and their "total".
	PaperCycles map[string]int
}

// Source is a file of assembly.
type Source struct{ Name, Text string }

// Model is a program's arithmetic, stated apart from its firmware.
type Model interface {
	// Push returns a frame's raw period and the final period of the frame Delay
	// earlier; 0 is unvoiced.
	Push(codes *hw.Frame) (raw, final int)
	// Marks returns the last frame's intermediate values in the order they were made.
	Marks() []hw.Mark
	// Allows reports whether the last frame could have had a raw period, whatever
	// came before its Window.
	Allows(raw int) bool
	Clone() Model
}

// Plot says how to draw the values of one mark.
type Plot struct {
	Mark   string
	Label  string // of at most four letters
	Title  string
	Origin int // what the first value's index is called
	// FullScale, if set, gives the least height of the plot above zero.
	FullScale func(*hw.Detail) float64
	// Pointer, if set, picks out an index, counted as Origin is, and says why.
	Pointer func(*hw.Detail) (index int, caption string, found bool)
}

// Column shows the first value of one mark in the table of frames.
type Column struct {
	Mark   string
	Title  string
	Format string  // for a float64
	Unit   float64 // the value that is shown as 1
	Width  int
	Spare  int // a narrow table drops the columns with the highest first
}

// Fit returns the profile with only the plots and columns that firmware with
// these marks can fill. Firmware that can fill none gets a plot for each mark.
// p may be nil.
func (p *Profile) Fit(marks []string) *Profile {
	var fitted Profile
	if p != nil {
		fitted = *p
	}
	lacks := func(mark string) bool { return !slices.Contains(marks, mark) }
	fitted.Plots = slices.DeleteFunc(slices.Clone(fitted.Plots), func(plot Plot) bool { return lacks(plot.Mark) })
	fitted.Columns = slices.DeleteFunc(slices.Clone(fitted.Columns), func(column Column) bool { return lacks(column.Mark) })
	if len(fitted.Plots) > 0 {
		return &fitted
	}
	const labelLetters = 4
	fitted.PaperCycles = nil
	for _, mark := range marks {
		fitted.Plots = append(fitted.Plots, Plot{Mark: mark, Label: mark[:min(len(mark), labelLetters)], Title: mark})
	}
	return &fitted
}
