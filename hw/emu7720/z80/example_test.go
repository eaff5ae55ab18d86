package z80_test

import (
	"fmt"

	"lab7720/hw/emu7720/z80"
)

func Example() {
	memory := &z80.Memory{RAMStart: 0x8000, RAMSize: 0x800}
	copy(memory.Bytes[:], []byte{
		0xAF,       // XOR A
		0x06, 0x0A, // LD B,10
		0x80,       // ADD A,B
		0x10, 0xFD, // DJNZ back to the ADD
		0x32, 0x00, 0x80, // LD (8000h),A
		0xD3, 0x00, // OUT (0),A
	})
	var cpu z80.State
	cpu.Reset()
	tstates := cpu.Run(memory, 1000) // stops before the OUT, which needs Step and a Bus
	fmt.Printf("sum %d after %d T-states, PC %04X\n", memory.Bytes[0x8000], tstates, cpu.PC)
	// Output: sum 55 after 189 T-states, PC 0009
}
