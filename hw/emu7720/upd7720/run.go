package upd7720

// Program is a ROM prepared for Run. It never changes, so goroutines may share it.
type Program struct {
	rom   ROM
	stops [ProgramWords]bool
}

// Compile prepares a copy of rom for Run, which will stop before the words at
// the given addresses.
func Compile(rom *ROM, stops []uint16) *Program {
	p := &Program{rom: *rom}
	for _, address := range stops {
		if address < ProgramWords {
			p.stops[address] = true
		}
	}
	return p
}

// Run runs up to the given number of cycles, and leaves exactly the state that
// ran Steps would. It returns early after a cycle that changes Pins or Fault,
// and before a word that is one of the program's stops: use Step to pass it.
func (s *State) Run(p *Program, cycles int) (ran int) {
	pins, fault := s.Pins(), s.Fault
	for ran < cycles && (s.Entering() || !p.stops[s.PC&pcMask]) {
		if s.Idle(p) {
			return cycles
		}
		s.Step(&p.rom)
		ran++
		if s.Pins() != pins || s.Fault != fault {
			break
		}
	}
	return ran
}

// Idle reports whether the chip waits in a jump to itself, so that further
// cycles change nothing until something happens at its pins. A wait that is
// one of the program's stops counts too, though Run stops before it.
func (s *State) Idle(p *Program) bool {
	in := Decode(p.rom.Program[s.PC&pcMask])
	return in.Form == FormJP && in.Target == s.PC && in.Branch != BranchCALL &&
		s.taken(in.Branch) && !s.Entering() && s.productReady()
}

// productReady is false only if the caller has changed K, L, M or N.
func (s *State) productReady() bool {
	return uint32(s.M)<<16|uint32(s.N) == product(s.K, s.L)
}
