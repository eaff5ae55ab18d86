package siftfixed_test

import (
	"fmt"

	"lab7720/algos/siftfixed"
)

func ExampleTracker() {
	var codes [siftfixed.FrameSamples]byte
	for i := range codes {
		codes[i] = byte(0x90 + i%64) // a pulse that fades, every 64 samples
	}
	tracker := siftfixed.NewTracker()
	for range 10 {
		tracker.Push(&codes)
	}
	raw, smoothed := tracker.Push(&codes)
	fmt.Println(raw, smoothed, tracker.Stages()[0].Name)
	// Output: 64 64 decimated
}
