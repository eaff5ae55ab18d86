package loader

import (
	"fmt"

	"lab7720/hw/emu7720"
	"lab7720/hw/emu7720/asm"
	"lab7720/internal/bench/profile/builtin"
)

// Program assembles a built-in program for the pitch board, whatever files there are.
func Program(name string) (emu7720.Firmware, error) {
	program, found := builtin.Named(name)
	if !found {
		return emu7720.Firmware{}, fmt.Errorf("no built-in firmware is called %q", name)
	}
	firmware, err := defaults()
	if err == nil {
		firmware.DSP, err = asm.Assemble(asm.DSP, program.DSP.Name, program.DSP.Text)
	}
	return firmware, err
}
