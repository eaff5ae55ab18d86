package upd7720_test

import (
	"fmt"

	"lab7720/hw/emu7720/upd7720"
)

// The chip squares a Q15 number for its host.
func Example() {
	program := upd7720.Compile(&upd7720.ROM{Program: [upd7720.ProgramWords]uint32{
		0x00009A, // OP   MOV @K,DRNF
		0x00009D, // OP   MOV @L,DRNF
		0x108000, // OP   OR ACCA,M
		0x000016, // OP   MOV @DR,A
		0x500040, // JMP  $
	}}, nil)

	var chip upd7720.State
	chip.WriteData(0x00)
	chip.WriteData(0x40) // 4000h is one half
	chip.Run(program, 100)
	low, high := chip.ReadData(), chip.ReadData()
	fmt.Printf("%02X%02Xh, idle: %v\n", high, low, chip.Idle(program))
	// Output: 2000h, idle: true
}
