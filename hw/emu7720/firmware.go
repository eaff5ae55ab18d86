package emu7720

import (
	"errors"
	"fmt"

	"lab7720/hw"
	"lab7720/hw/emu7720/asm"
	"lab7720/hw/emu7720/firmware"
	"lab7720/hw/emu7720/upd7720"
)

// usableDataWords leaves out the data ROM's two reserved words.
const usableDataWords = upd7720.DataWords - 2

// Firmware is the programs of both processors. A board does not change them.
type Firmware struct {
	DSP, Host *asm.Program
	Bare      *Bare // nil for the pitch board
}

// BuiltIn assembles the SIFT firmware that ships with the board.
func BuiltIn() (Firmware, error) {
	dsp, dspErr := asm.Assemble(asm.DSP, firmware.DSPName, firmware.DSP())
	host, hostErr := asm.Assemble(asm.Z80, firmware.HostName, firmware.Host())
	return Firmware{DSP: dsp, Host: host}, errors.Join(dspErr, hostErr)
}

func (f Firmware) check() error {
	switch {
	case f.DSP == nil || f.DSP.CPU != asm.DSP:
		return errors.New("the board needs a program for the 7720")
	case f.Host == nil || f.Host.CPU != asm.Z80:
		return errors.New("the board needs a program for the Z-80")
	case len(f.Host.Z80) > HostROMSize:
		return fmt.Errorf("%s: %d bytes do not fit the Z-80's ROM of %d", f.Host.Name, len(f.Host.Z80), HostROMSize)
	case f.Bare != nil:
		return f.Bare.check()
	}
	return nil
}

// Fits reports whether the firmware is for the board that the chips are on.
func (f Firmware) Fits(c *Chips) bool {
	if f.Bare == nil {
		return c.Bare.Rate == 0
	}
	return c.Bare.Rate != 0 && f.Bare.Rate == int(c.Bare.Rate)
}

// Info describes an emulated board with this firmware. RAM use is known only
// for source that declares its RAM.
func (f Firmware) Info() hw.Info {
	memory := []hw.MemoryUse{
		{Name: "ROM", Used: f.DSP.ProgramWords, Size: upd7720.ProgramWords},
		{Name: "data", Used: f.DSP.DataWords, Size: usableDataWords},
	}
	if f.DSP.RAMWords > 0 {
		memory = append(memory, hw.MemoryUse{Name: "RAM", Used: f.DSP.RAMWords, Size: upd7720.RAMWords})
	}
	if f.Bare != nil {
		return hw.Info{Name: "bare chip", Memory: memory, Timing: f.Bare.Timing(), NoPitch: true, Signals: signalNames(f.DSP)}
	}
	return hw.Info{Name: "emulator", Memory: memory, Timing: hw.BoardTiming(), Signals: signalNames(f.DSP)}
}
