package area_test

import (
	"fmt"
	"log"
	"math"

	"lab7720/algos/area"
	"lab7720/algos/pitch"
)

func ExampleMarker() {
	marker, err := area.NewMarker(pitch.Config{Rate: 8000})
	if err != nil {
		log.Fatal(err)
	}
	ringing := make([]float32, 4000) // a formant, struck every 8 ms
	for n := range ringing {
		since := float64(n % 64)
		ringing[n] = float32(math.Exp(-since/16) * math.Sin(since/2))
	}
	frames := marker.Push(ringing)
	marks := marker.Marks()
	fmt.Printf("%.0f Hz; marks at %.3f s\n", frames[20].Hz, marks[10:13])
	// Output: 125 Hz; marks at [0.082 0.090 0.098] s
}
