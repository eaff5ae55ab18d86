package g729_test

import (
	"fmt"

	"lab7720/algos/g729"
)

func Example() {
	// Three RTP payloads of one frame each; the second never came.
	payloads := [][]byte{
		{0x78, 0x52, 0x80, 0xa0, 0x00, 0xfa, 0xc2, 0x00, 0x07, 0xd6},
		nil,
		{0x70, 0x16, 0x40, 0xa0, 0x00, 0xfa, 0xc2, 0x00, 0x07, 0xd6},
	}
	decoder := g729.NewDecoder()
	var speech []int16
	for _, payload := range payloads {
		var samples [g729.FrameSamples]int16
		if payload == nil {
			decoder.Conceal(&samples)
		} else {
			decoder.Decode(&samples, (*[g729.FrameBytes]byte)(payload))
		}
		speech = append(speech, samples[:]...)
	}
	fmt.Println(len(speech)*1000/g729.Rate, "ms")
	// Output: 30 ms
}
