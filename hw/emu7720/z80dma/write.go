package z80dma

// Bits of Follows. Parameter bytes arrive lowest bit first.
const (
	followALow uint16 = 1 << iota
	followAHigh
	followLengthLow
	followLengthHigh
	followATiming
	followBTiming
	followMask
	followMatch
	followBLow
	followBHigh
	followInterruptControl
	followPulse
	followVector
	followReadMask
	thenEnable // no byte: WR3 starts the DMA once its parameters are in
)

// Commands of WR6.
const (
	commandDisable         = 0x83
	commandEnable          = 0x87
	commandClearStatus     = 0x8B
	commandResetInterrupts = 0xA3
	commandStartReading    = 0xA7
	commandInterruptsOn    = 0xAB
	commandInterruptsOff   = 0xAF
	commandForceReady      = 0xB3
	commandEnableAfterRETI = 0xB7
	commandReadMask        = 0xBB
	commandReadStatus      = 0xBF
	commandReset           = 0xC3
	commandStandardTimingA = 0xC7
	commandStandardTimingB = 0xCB
	commandLoad            = 0xCF
	commandContinue        = 0xD3
)

// cycleClocks decodes a timing byte. The forbidden code gives standard timing.
var cycleClocks = [4]byte{4, 3, 2, 0}

// Write takes a byte from the CPU: a parameter that an earlier byte announced,
// or else a control byte.
func (s *State) Write(v byte) {
	if next := s.Follows & -s.Follows; next != 0 {
		s.Follows &^= next
		s.parameter(next, v)
	} else {
		s.disable()
		s.control(v)
	}
	if s.Follows == thenEnable {
		s.Follows, s.Enabled = 0, true
	}
}

func (s *State) control(v byte) {
	switch {
	case v&0x87 == 0x04: // WR1
		s.A.configure(v)
		s.expect(v, 6, followATiming)
	case v&0x87 == 0x00: // WR2
		s.B.configure(v)
		s.expect(v, 6, followBTiming)
	case v&0x80 == 0x00: // WR0
		s.Copy, s.Search, s.AToB = bit(v, 0), bit(v, 1), bit(v, 2)
		s.expect(v, 3, followALow, followAHigh, followLengthLow, followLengthHigh)
	case v&0x83 == 0x80: // WR3
		s.StopOnMatch, s.InterruptsOn = bit(v, 2), bit(v, 5)
		s.expect(v, 3, followMask, followMatch)
		s.expect(v, 6, thenEnable)
	case v&0x83 == 0x81: // WR4
		s.Mode = Mode(v >> 5 & 3)
		s.expect(v, 2, followBLow, followBHigh, followInterruptControl)
	case v&0xC7 == 0x82: // WR5
		s.ReadyHigh, s.AutoRestart = bit(v, 3), bit(v, 5)
	case v&0x83 == 0x83: // WR6
		s.command(v)
	}
}

// expect notes the parameters that v announces, one a bit from firstBit up.
func (s *State) expect(v byte, firstBit int, parameters ...uint16) {
	for i, parameter := range parameters {
		if bit(v, firstBit+i) {
			s.Follows |= parameter
		}
	}
}

func (p *Port) configure(v byte) {
	p.IO, p.Addressing = bit(v, 3), min(Addressing(v>>4&3), Fixed)
}

func (s *State) parameter(which uint16, v byte) {
	switch which {
	case followALow:
		setLow(&s.A.Start, v)
	case followAHigh:
		setHigh(&s.A.Start, v)
	case followLengthLow:
		setLow(&s.Length, v)
	case followLengthHigh:
		setHigh(&s.Length, v)
	case followATiming:
		s.A.Cycle = cycleClocks[v&3]
	case followBTiming:
		s.B.Cycle = cycleClocks[v&3]
	case followMask:
		s.Mask = v
	case followMatch:
		s.Match = v
	case followBLow:
		setLow(&s.B.Start, v)
	case followBHigh:
		setHigh(&s.B.Start, v)
	case followInterruptControl:
		s.InterruptControl = v
		s.expect(v, 3, followPulse, followVector)
	case followPulse: // the pulse output is not modelled
	case followVector:
		s.Vector = v
	case followReadMask:
		s.ReadMask, s.ReadNext = v, 0
	}
}

func setLow(register *uint16, v byte)  { *register = *register&0xFF00 | uint16(v) }
func setHigh(register *uint16, v byte) { *register = *register&0x00FF | uint16(v)<<8 }

func (s *State) command(v byte) {
	switch v {
	case commandReset:
		s.resetInterrupts()
		s.A.Cycle, s.B.Cycle, s.AutoRestart = 0, 0, false
		s.Moved, s.Matched, s.Ended = false, false, false
	case commandLoad:
		s.rewind()
		s.ForceReady, s.Moved, s.Ended = false, false, false
	case commandContinue:
		s.Counter, s.Ended = 0, false
	case commandEnable:
		s.Enabled = true
	case commandDisable: // as every control byte does
	case commandForceReady:
		s.ForceReady = true
	case commandStandardTimingA:
		s.A.Cycle = 0
	case commandStandardTimingB:
		s.B.Cycle = 0
	case commandInterruptsOn, commandInterruptsOff:
		s.InterruptsOn = v == commandInterruptsOn
	case commandResetInterrupts:
		s.resetInterrupts()
	case commandEnableAfterRETI:
		s.EnableAfterRETI = true
	case commandClearStatus:
		s.Matched, s.Ended = false, false
	case commandReadStatus:
		s.StatusNext = true
	case commandReadMask:
		s.Follows = followReadMask
	case commandStartReading:
		s.ReadNext, s.StatusNext = 0, false
	}
}
