// Package z80dma emulates the Zilog Z-80 DMA (Z8410), a byte at a time.
//
// The CPU programs it through [State.Write] and [State.Read]. Between
// instructions a board gives it the level of the RDY pin. If it
// [State.Requests] the bus, the board stops the CPU for [State.Clocks] and
// calls [State.Transfer]. While it [State.Holds] the bus the CPU stays
// stopped; otherwise the CPU runs an instruction before the next byte.
//
// The chip's traps are kept:
//   - A length of N moves N+1 bytes. So does 0 here, where sources differ.
//   - Any control byte disables it, so a program ends with command 87h.
//   - Command CFh does not load a fixed destination. Make that port the
//     source, load, set the real direction and load again.
//
// The WAIT input and the pulse output are not modelled. The behaviour follows
// Zilog's manual, MAME and the results on real chips in
// MrKWatkins/ZXSpectrumNextTests; it has not itself been compared with a chip.
package z80dma

// State is the whole chip as a plain value: a copy is a snapshot. The zero
// value is a chip after reset.
type State struct {
	A, B    Port
	AToB    bool // port A is the source
	Copy    bool // bytes are written to the destination
	Search  bool // bytes are compared with Match
	Mode    Mode
	Length  uint16 // one less than the bytes in a block
	Counter uint16 // bytes moved in this block; it stops at Length

	Enabled     bool
	OwnsBus     bool // it kept the bus after the last byte
	AutoRestart bool
	ReadyHigh   bool // RDY is active when high
	ForceReady  bool
	// RDY is the level of the pin, for bit 1 of the status byte alone. The
	// board sets it before Read.
	RDY bool

	Match       byte
	Mask        byte // bits that are set are not compared
	StopOnMatch bool

	Moved, Matched, Ended bool // as the status byte reports them

	InterruptsOn     bool
	InterruptControl byte
	Vector           byte
	Pending          byte // causes not yet acknowledged: bit 0 match, bit 1 end of block
	UnderService     bool // from acknowledge to RETI; it blocks devices further down the chain
	EnableAfterRETI  bool
	ReadyServed      bool // this block's interrupt on ready is over

	Follows    uint16 // the parameter bytes still awaited, a bit each
	ReadMask   byte
	ReadNext   byte // the bit of ReadMask at which the read sequence goes on
	StatusNext bool // the next Read gives the status byte
}

// Port is one side of a transfer.
type Port struct {
	Start      uint16
	Address    uint16
	IO         bool // an I/O port, not memory
	Addressing Addressing
	Cycle      byte // clocks in an access; 0 is standard Z-80 timing
	Reload     bool // the next count loads Start
}

// Addressing is how a port's address changes from byte to byte.
type Addressing byte

// The values are those of WR1 and WR2.
const (
	Decrement Addressing = iota
	Increment
	Fixed
)

// Mode says when the bus is given back.
type Mode byte

// The values are those of WR4. The forbidden value 3 acts as Byte.
const (
	Byte       Mode = iota // after each byte
	Continuous             // at the end of the block
	Burst                  // when RDY goes inactive or the block ends
)

// Bus is what the DMA drives while it is bus master.
type Bus interface {
	Read(addr uint16) byte
	Write(addr uint16, v byte)
	In(port uint16) byte
	Out(port uint16, v byte)
}

func bit(v byte, n int) bool { return v>>n&1 != 0 }
