package emu7720_test

import (
	"fmt"
	"log"

	"lab7720/hw/emu7720"
)

// clicks is a tape of silence with a loud mu-law sample every 50.
type clicks struct{}

func (clicks) Sample(index int64) byte {
	if index%50 == 0 {
		return 0x80
	}
	return 0xFF
}

func Example() {
	firmware, err := emu7720.BuiltIn()
	if err != nil {
		log.Fatal(err)
	}
	board, err := emu7720.NewBoard(firmware, clicks{}, emu7720.Options{})
	if err != nil {
		log.Fatal(err)
	}
	board.RunUntil(emu7720.FrameStart(8))
	result := board.Results()[4]
	fmt.Println("frame", result.Frame, "period", result.Period, "=", result.Hz, "Hz")
	// Output: frame 4 period 50 = 160 Hz
}
