package upd7720

import "math/bits"

// Step runs one instruction cycle. It returns the value on the internal bus,
// which is 0 during a jump or an interrupt's entry.
func (s *State) Step(rom *ROM) (bus uint16) {
	if s.Entering() {
		s.enterInterrupt()
	} else {
		in := Decode(rom.Program[s.PC&pcMask]).effective()
		bus = s.execute(rom, &in)
	}
	s.multiply()
	return bus
}

func (s *State) multiply() {
	mn := product(s.K, s.L)
	s.M, s.N = uint16(mn>>16), uint16(mn)
}

// enterInterrupt idles for a cycle, then calls the handler.
func (s *State) enterInterrupt() {
	s.EntryCycles--
	if s.EntryCycles == 0 {
		s.push(s.PC & pcMask)
		s.PC = InterruptVector
	}
}

func (s *State) execute(rom *ROM, in *Instruction) (bus uint16) {
	next := (s.PC + 1) & pcMask
	switch in.Form {
	case FormOP:
		bus = s.operate(rom, in)
	case FormRT:
		bus = s.operate(rom, in)
		next = s.pop()
	case FormJP:
		next = s.jump(in, next)
	case FormLD:
		bus = in.Immediate
		s.store(rom, in.Dst, bus)
	}
	if in.requests() {
		s.request()
	}
	s.PC = next
	return bus
}

// operate does the parts of an OP or RT word, in the chip's order.
func (s *State) operate(rom *ROM, in *Instruction) (bus uint16) {
	bus = s.load(rom, in.Src)
	if in.Src == SrcSIM || in.Src == SrcSIL {
		s.SIACK = false
	}
	if in.ALU != ALUNop {
		acc, flags := s.accumulator(in.Acc)
		_, other := s.accumulator(in.Acc.other())
		*acc, *flags = alu(in.ALU, *acc, s.operand(in.P, bus), other.carry(), *flags)
	}
	s.store(rom, in.Dst, bus)
	s.DP = in.changeDP(s.DP)
	if in.RPDec {
		s.RP = (s.RP - 1) & rpMask
	}
	return bus
}

func (in *Instruction) changeDP(dp uint16) uint16 {
	low := dp
	switch in.DPL {
	case DPInc:
		low++
	case DPDec:
		low--
	case DPClr:
		low = 0
	}
	return (dp&^dplMask | low&dplMask) ^ uint16(in.DPHM)<<4
}

func (s *State) accumulator(which Accumulator) (*uint16, *Flags) {
	if which == AccA {
		return &s.A, &s.FlagsA
	}
	return &s.B, &s.FlagsB
}

func (s *State) operand(p Operand, bus uint16) uint16 {
	switch p {
	case OperandRAM:
		return s.RAM[s.DP&dpMask]
	case OperandM:
		return s.M
	case OperandN:
		return s.N
	}
	return bus
}

// load returns what a source puts on the bus, and changes nothing.
func (s *State) load(rom *ROM, src Source) uint16 {
	switch src {
	case SrcA:
		return s.A
	case SrcB:
		return s.B
	case SrcTR:
		return s.TR
	case SrcDP:
		return s.DP
	case SrcRP:
		return s.RP
	case SrcRO:
		return rom.constant(s.RP)
	case SrcSGN:
		return s.FlagsA.saturation()
	case SrcDR, SrcDRNF:
		return s.DR
	case SrcSR:
		return s.SR
	case SrcSIM:
		return s.SI
	case SrcSIL:
		return bits.Reverse16(s.SI)
	case SrcK:
		return s.K
	case SrcL:
		return s.L
	case SrcMEM:
		return s.RAM[s.DP&dpMask]
	}
	return 0
}

func (s *State) store(rom *ROM, dst Dest, bus uint16) {
	switch dst {
	case DstA:
		s.A = bus
	case DstB:
		s.B = bus
	case DstTR:
		s.TR = bus
	case DstDP:
		s.DP = bus & dpMask
	case DstRP:
		s.RP = bus & rpMask
	case DstDR:
		s.DR = bus
	case DstSR:
		s.writeStatus(bus)
	case DstSOL:
		s.SO, s.SOACK = bits.Reverse16(bus), true
	case DstSOM:
		s.SO, s.SOACK = bus, true
	case DstK:
		s.K = bus
	case DstKLR:
		s.K, s.L = bus, rom.constant(s.RP)
	case DstKLM:
		s.K, s.L = s.RAM[s.DP&dpMask|klmRow], bus
	case DstL:
		s.L = bus
	case DstMEM:
		s.RAM[s.DP&dpMask] = bus
	}
}

// jump executes a JP word, given the address after it, and returns the new PC.
func (s *State) jump(in *Instruction, next uint16) uint16 {
	if !in.Branch.Defined() {
		s.raise(UndefinedWord)
	}
	if in.Branch == BranchCALL {
		s.push(next)
	}
	if s.taken(in.Branch) {
		return in.Target
	}
	return next
}

func (s *State) taken(b Branch) bool {
	wanted := b&1 != 0
	if which, flag := b.flag(); flag != 0 {
		_, flags := s.accumulator(which)
		return flags.has(flag) == wanted
	}
	switch b {
	case branchJDPL0:
		return s.DP&dplMask == 0
	case branchJDPLF:
		return s.DP&dplMask == dplMask
	case branchJNSIAK, branchJNSIAK + 1:
		return s.SIACK == wanted
	case branchJNSOAK, branchJNSOAK + 1:
		return s.SOACK == wanted
	case branchJNRQM, branchJRQM:
		return (s.SR&SRRQM != 0) == wanted
	}
	return b == BranchJMP || b == BranchCALL
}

func (s *State) push(address uint16) {
	if s.Depth >= stackWords {
		s.raise(StackOverflow)
		copy(s.Stack[:], s.Stack[1:])
		s.Depth = stackWords - 1
	}
	s.Stack[s.Depth] = address
	s.Depth++
}

func (s *State) pop() uint16 {
	if s.Depth == 0 {
		s.raise(StackUnderflow)
		return 0
	}
	s.Depth = min(s.Depth, stackWords) - 1
	address := s.Stack[s.Depth]
	s.Stack[s.Depth] = 0
	return address & pcMask
}

func (s *State) raise(kind FaultKind) {
	if s.Fault.Kind == NoFault {
		s.Fault = Fault{Kind: kind, PC: s.PC & pcMask}
	}
}
