// Package loader turns the names that a user gives into firmware for the emulator.
package loader

import (
	"errors"
	"fmt"
	"sync"

	"lab7720/hw/emu7720"
	"lab7720/hw/emu7720/asm"
	"lab7720/hw/emu7720/rom"
)

// Files names sources or ROM images; an empty name means the built-in one.
type Files struct {
	DSP, DataROM, Host string
}

// Given reports whether any file is named.
func (f Files) Given() bool { return f.DSP != "" || f.DataROM != "" || f.Host != "" }

// Paths returns the files, which no output may replace.
func (f Files) Paths() []string { return []string{f.DSP, f.DataROM, f.Host} }

var builtIn = sync.OnceValues(emu7720.BuiltIn)

// Load reads and, if need be, assembles the files.
func (f Files) Load() (emu7720.Firmware, error) {
	firmware, err := builtIn()
	if err != nil {
		return firmware, fmt.Errorf("built-in firmware: %w", err)
	}
	var dspErr, hostErr error
	if f.DSP != "" {
		firmware.DSP, dspErr = rom.Load(asm.DSP, f.DSP, f.DataROM)
	} else if f.DataROM != "" {
		dspErr = fmt.Errorf("%s: a data ROM needs its program ROM; give that with --firmware", f.DataROM)
	}
	if f.Host != "" {
		firmware.Host, hostErr = rom.Load(asm.Z80, f.Host, "")
	}
	return firmware, errors.Join(dspErr, hostErr)
}
