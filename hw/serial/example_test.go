//go:build unix

package serial_test

import (
	"context"
	"fmt"
	"log"

	"github.com/creack/pty"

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

	device, err := serial.Open(port.Name(), serial.Options{Protocol: serial.Text})
	if err != nil {
		log.Fatal(err)
	}
	defer device.Close()
	fmt.Fprint(sketch, "ready\nf0=125.0 voiced=1\n")

	batch, err := device.Next(context.Background())
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(batch.Results[0].Hz, "Hz, period", batch.Results[0].Period)
	// Output: 125 Hz, period 64
}
