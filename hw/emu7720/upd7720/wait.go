package upd7720

// longestWait is the most words that a loop may have and count as a wait.
const longestWait = 8

// Wait is a loop that changes nothing but PC, so that only the pins can end it.
type Wait struct {
	Cycles        int  // of one turn; 0 if the chip is not waiting
	SI, SO, DR    bool // the ports whose flags it tests
	Interruptible bool
}

// Waiting returns the wait that the chip is in. Unlike Idle, it finds loops of
// several words: jumps, empty words, and loads of SR with what it holds.
func (s *State) Waiting(rom *ROM) Wait {
	if s.Entering() {
		return Wait{}
	}
	wait, pc := Wait{Interruptible: s.SR&SREI != 0}, s.PC&pcMask
	for wait.Cycles < longestWait {
		in := Decode(rom.Program[pc])
		if !in.passive() || in.Dst == DstSR && (in.Immediate^s.SR)&srWritable != 0 {
			break
		}
		wait.Cycles++
		wait.SI = wait.SI || in.Branch&^1 == branchJNSIAK
		wait.SO = wait.SO || in.Branch&^1 == branchJNSOAK
		wait.DR = wait.DR || in.Branch&^1 == branchJNRQM
		pc = (pc + 1) & pcMask
		if in.Form == FormJP && s.taken(in.Branch) {
			pc = in.Target
		}
		if pc == s.PC&pcMask {
			return wait
		}
	}
	return Wait{}
}

// MayWait reports whether a word can be part of a Wait.
func (r *ROM) MayWait(address uint16) bool {
	var returns func(pc uint16, words int) bool
	returns = func(pc uint16, words int) bool {
		if words > 0 && pc == address {
			return true
		}
		in := Decode(r.Program[pc&pcMask])
		if words == longestWait || !in.passive() {
			return false
		}
		return in.Form == FormJP && returns(in.Target, words+1) || in.Branch != BranchJMP && returns((pc+1)&pcMask, words+1)
	}
	return returns(address, 0)
}

// passive reports whether a word changes nothing but PC and perhaps SR.
func (in Instruction) passive() bool {
	switch in.Form {
	case FormJP:
		return in.Branch.Defined() && in.Branch != BranchCALL
	case FormLD:
		return in.Dst == DstNON || in.Dst == DstSR
	}
	return in == Instruction{}
}
