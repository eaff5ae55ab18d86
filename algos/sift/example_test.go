package sift_test

import (
	"fmt"
	"log"

	"lab7720/algos/pitch"
	"lab7720/algos/sift"
)

func ExampleNew() {
	detector, err := sift.New(pitch.Config{Rate: 16000})
	if err != nil {
		log.Fatal(err)
	}
	sawtooth := make([]float32, 16000)
	for i := range sawtooth {
		sawtooth[i] = float32(i%128)/256 - 0.25
	}
	frame := detector.Push(sawtooth)[30]
	fmt.Printf("%.3f s: %.0f Hz\n", frame.Time, frame.Hz)
	// Output: 0.480 s: 125 Hz
}
