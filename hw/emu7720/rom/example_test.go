package rom_test

import (
	"fmt"

	"lab7720/hw/emu7720/asm"
	"lab7720/hw/emu7720/rom"
)

func ExampleEncode() {
	program, err := rom.Parse(asm.Z80, "idle.asm", []byte("idle: HALT\n JR idle\n"), nil)
	if err != nil {
		fmt.Println(err)
		return
	}
	text, err := rom.Encode(program, rom.Hex)
	fmt.Printf("%s%v\n", text, err)
	// Output:
	// :030000007618FD72
	// :00000001FF
	// <nil>
}
