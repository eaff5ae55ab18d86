// Package firmware holds the board's built-in programs as assembly source: the
// SIFT pitch detector for the 7720 and its host for the Z-80.
package firmware

import _ "embed"

// File names under which the sources appear in listings and messages.
const (
	DSPName  = "sift.asm"
	HostName = "host.asm"
)

//go:embed sift.asm
var dspSource string

//go:embed host.asm
var hostSource string

// DSP returns the source of the 7720's program.
func DSP() string { return dspSource }

// Host returns the source of the Z-80's program.
func Host() string { return hostSource }
