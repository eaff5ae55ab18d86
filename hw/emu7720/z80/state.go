// Package z80 emulates the NMOS Zilog Z-80: every opcode, documented or not,
// with its T-states, the three interrupt modes, NMI and HALT.
//
// [State.Step] is the definition of the chip and reaches the world through a
// [Bus]. [State.Run] gives the same result faster on a flat [Memory], and
// leaves to Step whatever needs a device.
//
// A board drives the pins between Steps. It sets [State.INT] and [State.NMI],
// and grants a bus request by not stepping the CPU, so the request outranks
// both interrupts. The real chip lets go of the bus after any machine cycle:
// here it loses the same time, but up to one instruction later.
package z80

// State is the whole CPU as a plain value: a copy is a snapshot. The zero
// value starts at address 0 with interrupts off.
type State struct {
	B, C, D, E, H, L, F, A byte
	I, R                   byte

	IX, IY, SP, PC             uint16
	AltAF, AltBC, AltDE, AltHL uint16

	IM         byte // interrupt mode, 0 to 2
	IFF1, IFF2 bool
	Halted     bool // PC is already past the HALT

	INT bool // the INT line is active; only the board changes it
	NMI bool // an NMI edge is waiting; the CPU clears it on entry

	WZ    uint16 // internal address latch, which shows in the flags of BIT n,(HL)
	Q     byte   // the flags that the last instruction wrote, else 0; SCF and CCF use it
	After After
}

// After names the last instruction, if it bears on an interrupt that follows.
type After byte

// The instructions that bear on an interrupt.
const (
	AfterOther  After = iota
	AfterEI           // INT waits one more instruction
	AfterLoadIR       // LD A,I or LD A,R: taking INT now clears the parity flag
	AfterPrefix       // DD or FD with another prefix behind it: INT and NMI wait
)

// Bus is what the CPU is wired to.
type Bus interface {
	Read(addr uint16) byte
	Write(addr uint16, v byte)
	// Fetch reads opcode and operand bytes, so that a debugger can tell them
	// from data. A prefix that follows DD or FD is fetched twice.
	Fetch(addr uint16) byte
	In(port uint16) byte
	Out(port uint16, v byte)
	// Acknowledge is the interrupt acknowledge cycle, in every mode. It gives
	// the vector in mode 2. In mode 0 it gives an instruction, a byte a call.
	Acknowledge() byte
	// Reti tells the daisy chain that RETI (ED 4D) has run.
	Reti()
}

// Reset pulses the RESET pin. AF and SP become FFFFh; the other general
// registers and the INT line keep their values.
func (s *State) Reset() {
	s.SetAF(0xFFFF)
	s.SP = 0xFFFF
	s.PC, s.WZ = 0, 0
	s.I, s.R, s.IM = 0, 0, 0
	s.IFF1, s.IFF2, s.Halted, s.NMI = false, false, false, false
	s.Q, s.After = 0, AfterOther
}

// AF returns A and F as a pair.
func (s *State) AF() uint16 { return word(s.A, s.F) }

// BC returns B and C as a pair.
func (s *State) BC() uint16 { return word(s.B, s.C) }

// DE returns D and E as a pair.
func (s *State) DE() uint16 { return word(s.D, s.E) }

// HL returns H and L as a pair.
func (s *State) HL() uint16 { return word(s.H, s.L) }

// SetAF sets A and F.
func (s *State) SetAF(v uint16) { s.A, s.F = split(v) }

// SetBC sets B and C.
func (s *State) SetBC(v uint16) { s.B, s.C = split(v) }

// SetDE sets D and E.
func (s *State) SetDE(v uint16) { s.D, s.E = split(v) }

// SetHL sets H and L.
func (s *State) SetHL(v uint16) { s.H, s.L = split(v) }

// refresh counts opcode fetches in the low seven bits of R.
func (s *State) refresh(fetches int) { s.R = s.R&0x80 | (s.R+byte(fetches))&0x7F }

func word(high, low byte) uint16 { return uint16(high)<<8 | uint16(low) }

func split(v uint16) (high, low byte) { return byte(v >> 8), byte(v) }

// displace adds a signed displacement to an address.
func displace(addr uint16, d byte) uint16 { return addr + uint16(int8(d)) }
