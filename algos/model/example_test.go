package model_test

import (
	"fmt"
	"log"
	"math"

	"lab7720/algos/model"
)

func Example() {
	// Ten harmonics that rise from 200 Hz by 1 % a frame.
	samples := make([]float32, model.Rate/5)
	for n := range samples {
		t := float64(n) / model.Rate
		for m := 1.0; m <= 10; m++ {
			samples[n] += float32(0.1 / m * math.Sin(2*math.Pi*m*(200*t+50*t*t)))
		}
	}
	m, err := model.New(model.Damped, model.Rate)
	if err != nil {
		log.Fatal(err)
	}
	results := append(m.Push(samples), m.Flush()...)
	fmt.Printf("%d frames; the sixth has %.0f Hz and c0 %.2f\n", len(results), results[5].Hz, results[5].C0)
	// Output: 10 frames; the sixth has 211 Hz and c0 1.01
}
