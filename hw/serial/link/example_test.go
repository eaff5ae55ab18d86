package link_test

import (
	"fmt"

	"lab7720/hw/serial/link"
)

func ExampleDecoder() {
	answer := link.Packet{Kind: link.Done, Seq: 9, Results: []link.Result{{Frame: 3, Period: 64, RawPeriod: 63}}}
	var decoder link.Decoder
	for piece, packet := range decoder.Push(answer.Append([]byte("booting"))) {
		if packet == nil {
			fmt.Printf("noise %q\n", piece)
		} else {
			fmt.Println(packet)
		}
	}
	// Output:
	// noise "booting"
	// DONE    #9     result 3: period 64, raw 63, 0 cycles
}
