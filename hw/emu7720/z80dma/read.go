package z80dma

// Read gives the CPU the next register that the read mask selects, going round
// and round. After command BFh, or with an empty mask, it gives the status.
func (s *State) Read() byte {
	if s.StatusNext {
		s.StatusNext = false
		return s.status()
	}
	registers := [...]byte{
		s.status(),
		byte(s.Counter), byte(s.Counter >> 8),
		byte(s.A.Address), byte(s.A.Address >> 8),
		byte(s.B.Address), byte(s.B.Address >> 8),
	}
	for i := range registers {
		if n := (int(s.ReadNext) + i) % len(registers); bit(s.ReadMask, n) {
			s.ReadNext = byte(n + 1)
			return registers[n]
		}
	}
	return s.status()
}

// status builds the status byte. Bits 3 to 5 are active low. Sources disagree
// on bit 1; this follows the description that comes with tests on real chips.
func (s *State) status() (v byte) {
	for n, set := range [...]bool{
		0: s.Moved,
		1: s.RDY == s.ReadyHigh,
		3: s.Pending == 0,
		4: !s.Matched,
		5: !s.Ended,
	} {
		if set {
			v |= 1 << n
		}
	}
	return v
}
