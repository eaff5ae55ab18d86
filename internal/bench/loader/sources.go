package loader

import (
	"fmt"
	"os"
	"slices"

	"lab7720/hw/emu7720"
	"lab7720/hw/emu7720/asm"
	"lab7720/hw/emu7720/rom"
)

// Warnings returns the assembler's warnings, and one for each define that none of
// the programs mentions, which is likely misspelled.
func Warnings(defines []string, programs ...*asm.Program) (warnings []string) {
	for _, program := range programs {
		for _, warning := range program.Warnings {
			warnings = append(warnings, warning.Error())
		}
	}
	for _, define := range defines {
		if !slices.ContainsFunc(programs, func(p *asm.Program) bool { return p.UsesDefine(define) }) {
			warnings = append(warnings, fmt.Sprintf("warning: -D %s changes nothing, since no source uses that name", define))
		}
	}
	return warnings
}

// Included returns the paths of the files that a program includes.
func Included(program *asm.Program) (paths []string) {
	for _, include := range program.Includes {
		paths = append(paths, include.Path)
	}
	return paths
}

// Beside returns a baseline that is assembled as the firmware is. If both are one
// source, the baseline goes without the defines, since they are all that can differ.
func (f Files) Beside(firmware Files) Files {
	own, ownErr := os.Stat(f.DSP)
	other, otherErr := os.Stat(firmware.DSP)
	f.Host, f.Source, f.Warn, f.baseline = firmware.Host, firmware.Source, firmware.Warn, true
	f.withoutDefines = ownErr == nil && otherErr == nil && os.SameFile(own, other)
	return f
}

func (f Files) dspSource() rom.Options {
	if f.withoutDefines {
		return rom.Options{IncludeFolders: f.Source.IncludeFolders}
	}
	return f.Source
}

func (f Files) loadHost() (*asm.Program, error) {
	host, err := f.Source.Load(asm.Z80, f.Host, "")
	if err == nil && len(host.Lines) == 0 {
		host.Z80 = rom.FitZ80(host.Z80, emu7720.HostROMSize)
	}
	return host, err
}

func (f Files) warnOf(firmware emu7720.Firmware) {
	switch {
	case f.Warn == nil:
	case f.baseline:
		f.Warn(Warnings(nil, firmware.DSP))
	default:
		f.Warn(Warnings(f.Source.Defines, firmware.DSP, firmware.Host))
	}
}

// included assembles the sources to learn what they include. It leaves out a pipe, which can be read only once.
func (f Files) included() (paths []string) {
	add := func(cpu asm.CPU, path string, options rom.Options) {
		if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() {
			return
		}
		if program, err := options.Load(cpu, path, ""); err == nil {
			paths = append(paths, Included(program)...)
		}
	}
	add(asm.DSP, f.DSP, f.dspSource())
	add(asm.Z80, f.Host, f.Source)
	return paths
}
