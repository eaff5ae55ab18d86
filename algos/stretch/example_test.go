package stretch_test

import (
	"fmt"
	"log"
	"math"

	"lab7720/algos/stretch"
)

// A second of tone plays at half speed, and then another at double speed.
func Example() {
	second := make([]float32, 8000)
	for i := range second {
		second[i] = float32(math.Sin(2 * math.Pi * 150 * float64(i) / 8000))
	}
	s, err := stretch.New(stretch.Config{Rate: 8000, Alpha: 2, Method: stretch.Adaptive})
	if err != nil {
		log.Fatal(err)
	}
	var output []float32
	output = append(output, s.Push(second)...)
	if err := s.SetAlpha(0.5); err != nil {
		log.Fatal(err)
	}
	output = append(output, s.Push(second)...)
	output = append(output, s.Flush()...)
	fmt.Println(len(output), "samples")
	fmt.Println(s.SetAlpha(3))
	// Output:
	// 20000 samples
	// alpha is 3; it must be from 0.5 (twice as fast) to 2 (twice as slow)
}
