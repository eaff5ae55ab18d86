// Package sift is the profile of the SIFT pitch detector of Lee and Lee (1985).
package sift

import (
	"fmt"
	"math"

	"lab7720/algos/siftfixed"
	"lab7720/hw"
	"lab7720/hw/emu7720/firmware"
	"lab7720/internal/bench/profile"
)

const (
	// settleFrames is how long the firmware's memory of the loudest frame takes to fade.
	settleFrames = 448
	// energyUnits is how many steps of the firmware's energy make a decibel.
	energyUnits = 64
	// firstLag is the lag of the first value that the firmware marks as acf.
	firstLag = 4
)

// Profile describes the program.
func Profile() *profile.Profile {
	return &profile.Profile{
		Name:    "sift",
		Summary: "the paper's pitch detector: inverse filter and autocorrelation",
		DSP:     profile.Source{Name: firmware.DSPName, Text: firmware.DSP()},
		Host:    profile.Source{Name: firmware.HostName, Text: firmware.Host()},

		Reference: "sift-fixed",
		NewModel:  func() profile.Model { return &model{*siftfixed.NewTracker()} },
		Delay:     siftfixed.Delay,
		Window:    2,
		Settle:    settleFrames,

		Plots: []profile.Plot{
			{Mark: "residual", Label: "res", Title: "residual"},
			{Mark: "acf", Label: "ACF", Title: "ACF", Origin: firstLag, FullScale: halfOfLagZero, Pointer: peak},
		},
		Columns: []profile.Column{
			{Mark: "energy", Title: "dB", Format: "%.1f", Unit: energyUnits, Width: 4, Spare: 2},
			{Mark: "crossings", Title: "ZCR", Format: "%.0f", Unit: 1, Width: 3, Spare: 2},
			{Mark: "k1", Title: "K1", Format: "%+.3f", Unit: 1 << 15, Width: 9, Spare: 3},
			{Mark: "k2", Title: "K2", Format: "%+.3f", Unit: 1 << 15, Width: 9, Spare: 3},
		},
		// The paper's Table 3, by our firmware's stage names.
		PaperCycles: map[string]int{
			"prefilter": 29454, "inverse": 6377, "window": 1226, "correlate": 22968,
			"peak": 226, "interpolate": 290, "voicing": 48, "total": 60661,
		},
	}
}

// halfOfLagZero is on the scale of the other lags, which is half that of power.
func halfOfLagZero(detail *hw.Detail) float64 {
	if power := detail.Values("power"); len(power) > 0 {
		return math.Abs(float64(power[0])) / 4
	}
	return 0
}

func peak(detail *hw.Detail) (lag int, caption string, found bool) {
	values := detail.Values("peak")
	if len(values) == 0 || values[0] <= 0 {
		return 0, "", false
	}
	return int(values[0]), fmt.Sprintf("peak at lag %d", values[0]), true
}

type model struct{ tracker siftfixed.Tracker }

func (m *model) Push(codes *hw.Frame) (raw, final int) {
	return m.tracker.Push((*[hw.FrameSamples]byte)(codes))
}

func (m *model) Marks() []hw.Mark {
	stages := m.tracker.Stages()
	marks := make([]hw.Mark, len(stages))
	for i, stage := range stages {
		marks[i] = hw.Mark{Name: stage.Name, Values: stage.Values}
	}
	return marks
}

// Allows leaves the voicing open, since only that remembers earlier frames.
func (m *model) Allows(raw int) bool {
	period := (&hw.Detail{Marks: m.Marks()}).Values("period")
	if len(period) == 0 {
		return raw == siftfixed.Overflowed
	}
	return raw == 0 || raw == int(period[0])
}

func (m *model) Clone() profile.Model { return new(*m) }
