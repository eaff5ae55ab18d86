//go:build unix

package serial_test

import (
	"context"
	"fmt"
	"log"

	"github.com/creack/pty"

	"lab7720/hw"
	"lab7720/hw/serial"
)

// A pseudo-terminal stands in for a sketch that prints its pitch.
func ExampleOpen() {
	sketch, port, err := pty.Open()
	if err != nil {
		log.Fatal(err)
	}
	defer sketch.Close()
	defer port.Close()

	device, err := serial.Open(port.Name(), serial.Options{Protocol: serial.Text, Persist: true})
	if err != nil {
		log.Fatal(err)
	}
	defer device.Close()
	fmt.Fprint(sketch, "ready\nf0=125.0 voiced=1\n")

	var batch hw.Batch
	for len(batch.Results) == 0 { // a batch may hold only events
		if batch, err = device.Next(context.Background()); err != nil {
			log.Fatal(err)
		}
	}
	fmt.Println(batch.Results[0].Hz, "Hz, period", batch.Results[0].Period)
	// Output: 125 Hz, period 64
}
