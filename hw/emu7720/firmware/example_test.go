package firmware_test

import (
	"fmt"
	"log"

	"lab7720/hw/emu7720/asm"
	"lab7720/hw/emu7720/firmware"
	"lab7720/hw/emu7720/upd7720"
)

func ExampleDSP() {
	program, err := asm.Assemble(asm.DSP, firmware.DSPName, firmware.DSP())
	if err != nil {
		log.Fatal(err)
	}
	const interruptEntry = 0x100
	fmt.Printf("the interrupt first loads %04Xh\n", upd7720.Decode(program.DSP.Program[interruptEntry]).Immediate)
	// Output: the interrupt first loads 0C01h
}
