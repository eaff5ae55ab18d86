// Package fir is the profile of the built-in low-pass for the bare chip. It has no
// model: a user checks it, like any filter, against values of their own.
package fir

import (
	"lab7720/hw/emu7720/firmware"
	"lab7720/internal/bench/profile"
)

// Profile returns what the bench knows of the filter.
func Profile() *profile.Profile {
	return &profile.Profile{
		Name:    "fir",
		Summary: "a 31-tap low-pass for the bare chip",
		DSP:     profile.Source{Name: firmware.FIRName, Text: firmware.FIR()},
		Bare:    true,
		Plots: []profile.Plot{
			{Mark: "x", Label: "x", Title: "x, the input"},
			{Mark: "y", Label: "y", Title: "y, the filtered output"},
		},
	}
}
