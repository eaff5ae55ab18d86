// Package upd7720 emulates the NEC uPD7720 signal processor.
//
//	         +---------+
//	RST ---->|         |----> DRQ, P0, P1     Reset, Pins
//	INT ---->| uPD7720 |<---> D0-D7           Interrupt, ReadData, WriteData, ReadStatus
//	SCK, SI >|         |----> SO, SORQ        ShiftIn, ShiftOut, State.SORQ
//	         +---------+
//
// The chip is a [State], a plain value that can be copied and compared, and a
// [ROM]. [State.Step] defines one instruction cycle (250 ns at 8 MHz).
// [State.Run] gives the same result much faster from a compiled [Program].
//
// Behaviour follows NEC's data sheets for the 7720 and the later 77C25, and
// the cases on which the ares, MAME and Mesen2 emulators agree. Nothing has
// been checked against a real chip.
package upd7720

import "fmt"

// The sizes of the memories, and the address an interrupt calls.
const (
	ProgramWords    = 512
	DataWords       = 512
	RAMWords        = 128
	InterruptVector = 0x100
)

const (
	pcMask     = ProgramWords - 1
	rpMask     = DataWords - 1
	dpMask     = RAMWords - 1
	dplMask    = 0x0F
	klmRow     = 0x40 // @KLM reads RAM with this bit of DP set
	stackWords = 4
)

// ROM is the chip's firmware. Bits above a word's width are ignored.
type ROM struct {
	Program [ProgramWords]uint32 // 23-bit words
	Data    [DataWords]uint16    // 13-bit values, right-aligned
}

// constant returns a data word as the bus sees it, on bits 15-3.
func (r *ROM) constant(rp uint16) uint16 { return r.Data[rp&rpMask] << 3 }

// Flags are the six flags of one accumulator.
type Flags uint8

// The accumulator flags.
const (
	OV0 Flags = 1 << iota // the last operation overflowed
	OV1                   // the running sum is still out of range
	Z                     // the result was zero
	C                     // carry or borrow
	S0                    // the result's sign
	S1                    // the sign when the running sum left the range
)

// The bits of the status register.
const (
	SRP0   uint16 = 1 << 0  // drives pin P0
	SRP1   uint16 = 1 << 1  // drives pin P1
	SREI   uint16 = 1 << 7  // interrupts are enabled
	SRSIC  uint16 = 1 << 8  // serial input is 8 bits wide
	SRSOC  uint16 = 1 << 9  // serial output is 8 bits wide
	SRDRC  uint16 = 1 << 10 // DR is 8 bits wide
	SRDMA  uint16 = 1 << 11 // a request for the host also raises DRQ
	SRDRS  uint16 = 1 << 12 // half of a 16-bit transfer is done
	SRUSF0 uint16 = 1 << 13 // free for the firmware
	SRUSF1 uint16 = 1 << 14 // free for the firmware
	SRRQM  uint16 = 1 << 15 // the chip waits for the host to access DR

	srWritable = SRP0 | SRP1 | SREI | SRSIC | SRSOC | SRDRC | SRDMA | SRUSF0 | SRUSF1
)

// State is all that changes in the chip. The zero value is a chip just reset.
type State struct {
	PC, RP, DP     uint16 // pointers into program ROM, data ROM and RAM
	A, B, TR       uint16
	K, L, M, N     uint16 // after every cycle M:N is K x L x 2
	DR, SR, SI, SO uint16
	FlagsA, FlagsB Flags

	Stack [stackWords]uint16 // return addresses, oldest first; free levels are 0
	Depth uint8              // levels of Stack in use

	EntryCycles uint8 // cycles left before an accepted interrupt reaches its handler
	DRQ         bool

	SIACK     bool    // SI holds a word the firmware has not read
	SOACK     bool    // SO holds a word that has not entered the shifter
	SerialIn  Shifter // the bits received so far
	SerialOut Shifter // the bits still to send

	Fault Fault // the first fault since the caller cleared it

	RAM [RAMWords]uint16
}

// FaultKind names something firmware did that NEC leaves unspecified.
type FaultKind uint8

// The chip carries on after a fault, as described here.
const (
	NoFault        FaultKind = iota
	StackOverflow            // a fifth push; the oldest return address is lost
	StackUnderflow           // a return with an empty stack; it goes to address 0
	UndefinedWord            // a jump with no such condition; it is not taken
)

// String returns the kind in words.
func (k FaultKind) String() string {
	switch k {
	case NoFault:
		return "no fault"
	case StackOverflow:
		return "stack overflow"
	case StackUnderflow:
		return "stack underflow"
	case UndefinedWord:
		return "undefined word"
	}
	return fmt.Sprintf("fault %d", uint8(k))
}

// Fault is a firmware fault and the address of the word that caused it, or of
// the word that was interrupted.
type Fault struct {
	Kind FaultKind
	PC   uint16
}

// String returns text such as "stack overflow at 123h".
func (f Fault) String() string {
	if f.Kind == NoFault {
		return f.Kind.String()
	}
	return fmt.Sprintf("%v at %03Xh", f.Kind, f.PC)
}

// Reset pulses the RST pin. It also empties the stack. The data registers,
// RP, DP, RAM and Fault keep their values.
func (s *State) Reset() {
	s.PC, s.SR, s.FlagsA, s.FlagsB = 0, 0, 0, 0
	s.Stack, s.Depth, s.EntryCycles = [stackWords]uint16{}, 0, 0
	s.DRQ, s.SIACK, s.SOACK = false, false, false
	s.SerialIn, s.SerialOut = Shifter{}, Shifter{}
}

// Interrupt is a rising edge on the INT pin. If EI is clear the edge is lost.
// Otherwise EI is cleared and the next two cycles call InterruptVector.
func (s *State) Interrupt() (accepted bool) {
	if s.SR&SREI == 0 {
		return false
	}
	s.SR &^= SREI
	s.EntryCycles = 2
	return true
}

// Entering reports whether the next cycle belongs to an interrupt's entry, so
// that it does not execute the word at PC.
func (s *State) Entering() bool { return s.EntryCycles != 0 }
