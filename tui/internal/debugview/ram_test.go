package debugview

import (
	"testing"

	"lab7720/hw/emu7720"
	"lab7720/hw/emu7720/asm"
	"lab7720/internal/debugger"
)

func TestEveryCellOfRAMHasOnePlaceThatFits(t *testing.T) {
	firmware, err := emu7720.BuiltIn()
	if err != nil {
		t.Fatal(err)
	}
	for _, program := range []*asm.Program{firmware.DSP, firmware.Host} {
		v := View{stop: &debugger.View{CPU: program.CPU}}
		r := v.ram()
		for _, width := range []int{debugSideWidth, roomyDebugSideWidth, wideDebugSideWidth} {
			next := r.base
			for _, row := range r.layOut(debugger.Variables(program), width) {
				end := 0
				for _, item := range row {
					if item.Address != next || item.x < end {
						t.Fatalf("%s, width %d: %+v comes at %X, column %d", program.Name, width, item, next, end)
					}
					next, end = next+item.Size, item.x+r.addressDigits+min(item.nameWidth, 1)+item.nameWidth+item.Size*(r.digits+1)
				}
				if end > width {
					t.Fatalf("%s, width %d: %+v ends at %d", program.Name, width, row, end)
				}
			}
			if next != r.base+len(r.cells) {
				t.Errorf("%s, width %d: the rows end at %X", program.Name, width, next)
			}
		}
	}
}
