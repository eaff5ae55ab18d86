package device_test

import (
	"context"
	"fmt"
	"net"

	"lab7720/hw"
	"lab7720/hw/serial/device"
	"lab7720/hw/serial/link"
)

// deaf finds no pitch in anything.
type deaf struct{ frame int64 }

func (d *deaf) Reset() error {
	d.frame = 0
	return nil
}

func (d *deaf) Run(*hw.Frame) []hw.Result {
	d.frame++
	return []hw.Result{{Frame: d.frame - 1}}
}

func ExampleServe() {
	host, line := net.Pipe()
	defer host.Close()
	go device.Serve(context.Background(), line, new(deaf), device.Options{Name: "deaf"})

	host.Write((&link.Packet{Kind: link.Hello, Seq: 1, Version: link.Version}).Append(nil))
	answer := make([]byte, 256)
	n, _ := host.Read(answer)
	for _, packet := range new(link.Decoder).Push(answer[:n]) {
		fmt.Println(packet)
	}
	// Output: INFO    #1     version 1 deaf
}
