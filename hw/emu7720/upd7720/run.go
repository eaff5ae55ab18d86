package upd7720

import "math"

// Run runs up to the given number of cycles, and leaves exactly the state that
// ran Steps would. It returns early after a cycle that changes Pins or Fault,
// and before a word that is one of the program's stops: use Step to pass it.
// A wait in a jump to itself takes no time, however many cycles it lasts.
func (s *State) Run(p *Program, cycles int) (ran int) {
	pins, fault := s.Pins(), s.Fault.Kind
	for ran < cycles {
		if s.settled() {
			left, returning := s.runOps(p, cycles-ran)
			if returning {
				s.PC = s.pop()
			}
			ran = cycles - left
			s.multiply()
			if ran == cycles || s.Pins() != pins || s.Fault.Kind != fault {
				break
			}
		}
		if p.stops[s.PC&pcMask] && !s.Entering() {
			break
		}
		if s.Idle(p) { // on a serial port; runOps skips the other waits
			return cycles
		}
		s.StepCompiled(p)
		ran++
		if s.Pins() != pins || s.Fault.Kind != fault {
			break
		}
	}
	return ran
}

// StepCompiled is Step with the word already decoded.
func (s *State) StepCompiled(p *Program) (bus uint16) {
	if s.Entering() {
		s.enterInterrupt()
	} else {
		bus = s.execute(&p.rom, &p.words[s.PC&pcMask])
	}
	s.multiply()
	return bus
}

// Idle reports whether the chip waits in a jump to itself, so that further
// cycles change nothing until something happens at its pins. A wait that is
// one of the program's stops counts too, though Run stops before it.
func (s *State) Idle(p *Program) bool {
	wait := p.waits[s.PC&pcMask]
	return wait != 0 && s.taken(wait) && s.settled()
}

// Quiet returns a number of cycles, perhaps 0, in which the chip is sure to leave
// Pins as they are, if nothing happens at its pins.
func (s *State) Quiet(p *Program) int {
	if !s.settled() {
		return 0
	} else if s.Idle(p) {
		return math.MaxInt32
	}
	return int(p.quiet[s.PC&pcMask])
}

// settled reports whether the chip is between two words, as a cycle leaves it.
// It is not while an interrupt enters, or when the caller has changed a factor
// or put too large a value in a pointer.
func (s *State) settled() bool {
	return !s.Entering() && s.PC <= pcMask && s.DP <= dpMask && s.RP <= rpMask &&
		uint32(s.M)<<16|uint32(s.N) == product(s.K, s.L)
}
