// Package loader turns the names that a user gives into firmware for the emulator.
package loader

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"sync"

	"lab7720/hw/emu7720"
	"lab7720/hw/emu7720/asm"
	"lab7720/hw/emu7720/rom"
	"lab7720/internal/bench/profile"
	"lab7720/internal/bench/profile/builtin"
)

// Files names sources or ROM images; an empty name means the default. DSP can also
// be the name of a built-in program.
type Files struct {
	DSP, DataROM, Host string

	Board    Board // "" for the firmware's own
	Rate     int   // of the bare chip; 0 for the default
	HostData string
	// Logged is what a log ran. If that is the bare chip, it replaces the defaults.
	Logged emu7720.Firmware

	Source rom.Options             // for the assembler
	Warn   func(warnings []string) // is given the assembler's; may be nil

	baseline, withoutDefines bool // see Beside
	loaded                   *emu7720.Firmware
}

// Given reports whether the user has chosen anything.
func (f Files) Given() bool {
	return f.DSP != "" || f.DataROM != "" || f.Host != "" || f.Board != "" || f.Rate != 0 || f.HostData != "" ||
		len(f.Source.Defines) > 0
}

// Paths returns the files, which no output may replace.
func (f Files) Paths() []string {
	return append([]string{f.DSP, f.DataROM, f.Host, f.HostData}, f.included()...)
}

// BuiltIn returns the built-in program that DSP names, unless a file has that name.
func (f Files) BuiltIn() (*profile.Profile, bool) {
	if info, err := os.Stat(f.DSP); err == nil && !info.IsDir() {
		return nil, false
	}
	return builtin.Named(f.DSP)
}

var defaults = sync.OnceValues(emu7720.BuiltIn)

// Preload loads the files now, and makes every later Load give that firmware.
func (f *Files) Preload() error {
	firmware, err := f.Load()
	if err == nil {
		f.loaded = &firmware
	}
	return err
}

func (f Files) loadPrograms() (emu7720.Firmware, error) {
	if f.loaded != nil {
		return *f.loaded, nil
	}
	firmware, err := defaults()
	if err != nil {
		return firmware, fmt.Errorf("built-in firmware: %w", err)
	}
	if len(f.Source.Defines) > 0 && f.DSP == "" && f.Host == "" {
		return firmware, errors.New("-D needs a source; give one with --firmware or --host-firmware")
	}
	var dspErr, hostErr error
	if program, named := f.BuiltIn(); named {
		firmware.DSP, dspErr = asm.Options{Defines: f.dspSource().Defines}.Assemble(asm.DSP, program.DSP.Name, program.DSP.Text)
		if f.DataROM != "" {
			dspErr = fmt.Errorf("%s: the built-in %s has its own data ROM", f.DataROM, program.Name)
		}
	} else if f.DSP != "" {
		firmware.DSP, dspErr = f.dspSource().Load(asm.DSP, f.DSP, f.DataROM)
		if errors.Is(dspErr, fs.ErrNotExist) && filepath.Ext(f.DSP) == "" {
			dspErr = fmt.Errorf("%w; the built-in firmware is %s", dspErr, strings.Join(builtin.Names(), ", "))
		}
	} else if f.DataROM != "" {
		dspErr = fmt.Errorf("%s: a data ROM needs its program ROM; give that with --firmware", f.DataROM)
	}
	if f.Host != "" {
		firmware.Host, hostErr = f.loadHost()
	}
	if dspErr == nil && hostErr == nil {
		f.warnOf(firmware)
	}
	return firmware, errors.Join(dspErr, hostErr)
}
