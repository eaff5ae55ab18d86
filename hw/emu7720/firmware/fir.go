package firmware

import _ "embed"

// FIRName is the file name of the low-pass for the bare chip.
const FIRName = "fir.asm"

//go:embed fir.asm
var firSource string

// FIR returns the source of the low-pass.
func FIR() string { return firSource }
