package upd7720

// maxWaitWords is the most words that a loop may have and count as a wait.
const maxWaitWords = 8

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
	for wait.Cycles < maxWaitWords {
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

// LongestWait returns the most words of any Wait that a word can be part of, or 0.
func (r *ROM) LongestWait(address uint16) int {
	var longest func(pc uint16, words int) int
	longest = func(pc uint16, words int) (turn int) {
		if words > 0 && pc == address {
			return words
		}
		in := Decode(r.Program[pc&pcMask])
		if words == maxWaitWords || !in.passive() {
			return 0
		}
		if in.Form == FormJP {
			turn = longest(in.Target, words+1)
		}
		if in.Branch != BranchJMP {
			turn = max(turn, longest((pc+1)&pcMask, words+1))
		}
		return turn
	}
	return longest(address, 0)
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
