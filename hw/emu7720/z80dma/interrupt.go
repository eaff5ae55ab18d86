package z80dma

// Bits of the interrupt control byte. The first two are also those of Pending.
const (
	onMatch       = 1 << 0
	onEnd         = 1 << 1
	causeInVector = 1 << 5
	onReady       = 1 << 6
)

// Interrupting reports whether the DMA pulls INT, given the level of the RDY pin.
func (s *State) Interrupting(ready bool) bool {
	return s.InterruptsOn && !s.UnderService &&
		(s.Pending != 0 || s.Enabled && s.active(ready) && s.interruptsFirst())
}

// interruptsFirst reports whether RDY brings an interrupt instead of a bus
// request. The handler starts the block with command B7h and RETI.
func (s *State) interruptsFirst() bool {
	return s.InterruptsOn && s.InterruptControl&onReady != 0 && !s.ReadyServed
}

// Acknowledge answers the CPU's acknowledge cycle. Call it only if the DMA is
// Interrupting and no device before it in the daisy chain is.
func (s *State) Acknowledge() (vector byte) {
	vector = s.Vector
	if s.InterruptControl&causeInVector != 0 {
		vector = vector&^0b110 | s.Pending<<1
	}
	s.Pending, s.UnderService = 0, true
	return vector
}

// Reti tells the DMA of a RETI. Call it only if no device before it in the
// daisy chain is under service.
func (s *State) Reti() {
	s.UnderService = false
	if s.EnableAfterRETI {
		s.EnableAfterRETI, s.Enabled, s.ReadyServed = false, true, true
	}
}

func (s *State) raise(cause byte) {
	if s.InterruptsOn {
		s.Pending |= cause & s.InterruptControl
	}
}

func (s *State) resetInterrupts() {
	s.InterruptsOn, s.Pending, s.UnderService = false, 0, false
	s.EnableAfterRETI, s.ReadyServed, s.ForceReady = false, false, false
}
