package upd7720

// Pins is the set of output pins that are high.
type Pins uint8

// The output pins. P0 and P1 have the same places as in SR.
const (
	PinP0 Pins = 1 << iota
	PinP1
	PinDRQ
)

// Pins returns the output pins that are high.
func (s *State) Pins() Pins {
	pins := Pins(s.SR & (SRP0 | SRP1))
	if s.DRQ {
		pins |= PinDRQ
	}
	return pins
}

// ReadStatus is a host read with A0 high. It returns the top half of SR.
func (s *State) ReadStatus() byte { return byte(s.SR >> 8) }

// ReadData is a host read of DR, with A0 low or under DACK. A 16-bit transfer
// takes two, low byte first.
func (s *State) ReadData() byte { return byte(s.DR >> s.hostAccess()) }

// WriteData is a host write to DR, in the same order as ReadData.
func (s *State) WriteData(b byte) {
	shift := s.hostAccess()
	s.DR = s.DR&^(0xFF<<shift) | uint16(b)<<shift
}

// hostAccess advances the handshake by one byte, and returns that byte's place
// in DR. The port has no direction, and does not wait for RQM.
func (s *State) hostAccess() (shift uint) {
	if s.SR&SRDRC == 0 {
		s.SR ^= SRDRS
		if s.SR&SRDRS != 0 {
			return 0
		}
		shift = 8
	}
	s.SR &^= SRRQM
	s.DRQ = false
	return shift
}

// request asks the host to access DR.
func (s *State) request() {
	s.SR |= SRRQM
	s.DRQ = s.SR&SRDMA != 0
}

// writeStatus is destination @SR. Leaving DMA mode withdraws DRQ.
func (s *State) writeStatus(value uint16) {
	s.SR = s.SR&^srWritable | value&srWritable
	s.DRQ = s.DRQ && s.SR&SRDMA != 0
}

// Shifter is a serial port's shift register. Bits move towards the MSB.
//
// Which half of SI and SO an 8-bit transfer uses is not documented. Here the
// first bit is always bit 15, so SIM and @SOM use the high byte, and SIL and
// @SOL the low byte.
type Shifter struct {
	Bits  uint16
	Count uint8
}

// ShiftIn is a rising edge of SCK while SIEN is low, with bit on the SI pin.
// A complete word replaces SI and sets SIACK.
func (s *State) ShiftIn(bit bool) {
	in := &s.SerialIn
	var level uint16 // apart from the shift, so that no branch follows the signal
	if bit {
		level = 1
	}
	in.Bits, in.Count = in.Bits<<1|level, in.Count+1
	if width := s.serialWidth(SRSIC); in.Count >= width {
		s.SI, s.SIACK = in.Bits<<(16-width), true
		*in = Shifter{}
	}
}

// SORQ reports the SORQ pin: there are bits to send.
func (s *State) SORQ() bool { return s.SOACK || s.SerialOut.Count != 0 }

// ShiftOut is a falling edge of SCK while SOEN is low. It returns the SO pin,
// which floats when there is nothing to send. A word enters the shifter, and
// SOACK clears, on the edge that sends its first bit.
func (s *State) ShiftOut() (bit, driven bool) {
	out := &s.SerialOut
	if !s.SORQ() {
		return false, false
	}
	if out.Count == 0 {
		*out, s.SOACK = Shifter{Bits: s.SO, Count: s.serialWidth(SRSOC)}, false
	}
	bit = out.Bits&0x8000 != 0
	out.Bits <<= 1
	out.Count--
	return bit, true
}

func (s *State) serialWidth(narrow uint16) uint8 {
	if s.SR&narrow != 0 {
		return 8
	}
	return 16
}
