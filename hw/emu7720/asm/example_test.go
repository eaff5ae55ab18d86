package asm_test

import (
	"fmt"

	"lab7720/hw/emu7720/asm"
)

func ExampleAssemble() {
	program, err := asm.Assemble(asm.DSP, "gain.asm", `
        LDI  @L,Q15(0.5)
wait:   JRQM wait
        OP   MOV @K,DR
             DPINC`)
	if err != nil {
		fmt.Println(err)
		return
	}
	for address, word := range program.DSP.Program[:program.ProgramWords] {
		fmt.Printf("line %d: %06X %s\n", program.Line(uint16(address)), word, asm.DisassembleDSP(word))
	}
	// Output:
	// line 2: 68000D LDI @L,4000H
	// line 3: 4BE010 JRQM 001H
	// line 4: 00108A OP MOV @K,DR DPINC
}
