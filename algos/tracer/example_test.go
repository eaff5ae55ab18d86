package tracer_test

import (
	"fmt"
	"log"
	"math"

	"lab7720/algos/pitch"
	"lab7720/algos/tracer"
)

func Example() {
	detector, err := tracer.NewWith(pitch.Config{Rate: 8000}, tracer.Options{FrontEnd: tracer.Envelope})
	if err != nil {
		log.Fatal(err)
	}
	hum := make([]float32, 4000)
	for n := range hum {
		hum[n] = float32(math.Sin(2 * math.Pi * 445 * float64(n) / 8000))
	}
	key, cents := tracer.Key(detector.Push(hum)[20].Hz)
	fmt.Printf("%s, %+.0f cents from %.0f Hz\n", tracer.KeyName(key), cents, tracer.KeyHz(key))
	// Output: A4, +20 cents from 440 Hz
}
