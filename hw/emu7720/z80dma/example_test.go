package z80dma_test

import (
	"fmt"

	"lab7720/hw/emu7720/z80dma"
)

// printer is a bus with text in memory and a printer on every port.
type printer string

func (p printer) Read(addr uint16) byte { return p[addr] }
func (printer) Write(uint16, byte)      {}
func (printer) In(uint16) byte          { return 0xFF }
func (printer) Out(port uint16, v byte) { fmt.Printf("%c to port %02X\n", v, port) }

func Example() {
	var dma z80dma.State
	for _, v := range []byte{
		0x79, 0x00, 0x00, 0x02, 0x00, // WR0: B to A for now, A at 0, three bytes
		0x14,       // WR1: A is memory, counting up
		0x28,       // WR2: B is a fixed I/O port
		0xC5, 0x40, // WR4: burst, B at 40h
		0x8A,       // WR5: RDY is active high
		0xCF,       // load B, which must be the source for that
		0x05, 0xCF, // A to B, load A
		0x87, // enable
	} {
		dma.Write(v)
	}
	clocks := 0
	for dma.Requests(true) {
		clocks += dma.Clocks()
		dma.Transfer(printer("Z80"))
	}
	fmt.Println(clocks, "clocks")
	// Output:
	// Z to port 40
	// 8 to port 40
	// 0 to port 40
	// 23 clocks
}
