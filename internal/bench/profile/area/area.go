// Package area is the profile of the area comparison detector of Bae and Ann.
package area

import (
	"lab7720/algos/areafixed"
	"lab7720/hw"
	"lab7720/hw/emu7720/firmware"
	"lab7720/internal/bench/profile"
)

// settleFrames is how long the firmware's memory of the loudest lobe takes to fade.
const settleFrames = 1024

// Profile describes the program.
func Profile() *profile.Profile {
	return &profile.Profile{
		Name:    "area",
		Summary: "a pitch detector that only sums between zero crossings",
		DSP:     profile.Source{Name: firmware.AreaName, Text: firmware.Area()},
		Host:    profile.Source{Name: firmware.HostName, Text: firmware.Host()},

		Reference: "area-fixed",
		NewModel:  func() profile.Model { return &model{*areafixed.NewTracker()} },
		Delay:     areafixed.Delay,
		Window:    2,
		Settle:    settleFrames,

		Plots: []profile.Plot{{Mark: "areas", Label: "area", Title: "areas of the glottal lobes"}},
		Columns: []profile.Column{
			{Mark: "polarity", Title: "polarity", Format: "%+.0f", Unit: 1, Width: 8, Spare: 2},
			{Mark: "crossings", Title: "ZCR", Format: "%.0f", Unit: 1, Width: 3, Spare: 2},
			{Mark: "clues", Title: "clues", Format: "%.0f", Unit: 1, Width: 7, Spare: 3},
		},
	}
}

type model struct{ tracker areafixed.Tracker }

func (m *model) Push(codes *hw.Frame) (raw, final int) {
	return m.tracker.Push((*[hw.FrameSamples]byte)(codes))
}

func (m *model) Marks() (marks []hw.Mark) {
	for _, stage := range m.tracker.Stages() {
		marks = append(marks, hw.Mark{Name: stage.Name, Values: stage.Values})
	}
	return marks
}

// Allows can rule out little, since the polarity and the floor remember earlier frames.
func (m *model) Allows(raw int) bool {
	return raw == 0 || raw >= areafixed.ShortestPeriod && raw <= areafixed.LongestPeriod
}

func (m *model) Clone() profile.Model { return new(*m) }
