package z80

// registers holds the 8-bit registers by their codes, so that an opcode's
// field is an index. F takes the code of the memory operand.
type registers [8]byte

const regF = regMemory

// pair returns BC, DE or HL, given the code of its high register.
func (r *registers) pair(high byte) uint16 { return word(r[high&6], r[high&6|1]) }

func (r *registers) setPair(high byte, v uint16) { r[high&6], r[high&6|1] = split(v) }

func (m *Memory) word(addr uint16) uint16 { return word(m.Bytes[addr+1], m.Bytes[addr]) }

func (s *State) pushTo(m *Memory, high, low byte) {
	s.SP -= 2
	m.Write(s.SP+1, high)
	m.Write(s.SP, low)
}

func (s *State) popFrom(m *Memory) uint16 {
	s.SP += 2
	return m.word(s.SP - 2)
}

// runCommon runs common instructions until the budget is spent, a rare one is
// next, the CPU halts or EI lets INT in. The first must be common, and no
// interrupt may be waiting. It is one long function because a call for each
// instruction would cost more than the instruction. R and the hidden state are
// settled once, on the way out.
func (s *State) runCommon(m *Memory, budget int) (t int) {
	r := registers{s.B, s.C, s.D, s.E, s.H, s.L, s.F, s.A}
	pc, fetches, last := s.PC, 0, opRare
loop:
	for ; t < budget; fetches++ {
		op := m.Bytes[pc]
		y := op >> 3 & 7
		next := families[op]
		switch next {
		default:
			break loop
		case opNop:
			pc, t = pc+1, t+4
		case opMove:
			r[y] = r[op&7]
			pc, t = pc+1, t+4
		case opLoadAtHL:
			r[y] = m.Bytes[r.pair(regH)]
			pc, t = pc+1, t+7
		case opStoreAtHL:
			m.Write(r.pair(regH), r[op&7])
			pc, t = pc+1, t+7
		case opLoadImmediate:
			r[y] = m.Bytes[pc+1]
			pc, t = pc+2, t+7
		case opStoreImmediate:
			m.Write(r.pair(regH), m.Bytes[pc+1])
			pc, t = pc+2, t+10
		case opLoadAtPair:
			addr := r.pair(y)
			r[regA], s.WZ = m.Bytes[addr], addr+1
			pc, t = pc+1, t+7
		case opStoreAtPair:
			addr := r.pair(y)
			m.Write(addr, r[regA])
			s.WZ = word(r[regA], byte(addr+1))
			pc, t = pc+1, t+7
		case opLoadDirect:
			addr := m.word(pc + 1)
			r[regA], s.WZ = m.Bytes[addr], addr+1
			pc, t = pc+3, t+13
		case opStoreDirect:
			addr := m.word(pc + 1)
			m.Write(addr, r[regA])
			s.WZ = word(r[regA], byte(addr+1))
			pc, t = pc+3, t+13
		case opLoadHLDirect:
			addr := m.word(pc + 1)
			r[regL], r[regH], s.WZ = m.Bytes[addr], m.Bytes[addr+1], addr+1
			pc, t = pc+3, t+16
		case opStoreHLDirect:
			addr := m.word(pc + 1)
			m.Write(addr, r[regL])
			m.Write(addr+1, r[regH])
			s.WZ = addr + 1
			pc, t = pc+3, t+16
		case opLoadPair:
			r.setPair(y, m.word(pc+1))
			pc, t = pc+3, t+10
		case opIncPair:
			r.setPair(y, r.pair(y)+1)
			pc, t = pc+1, t+6
		case opDecPair:
			r.setPair(y, r.pair(y)-1)
			pc, t = pc+1, t+6
		case opPush:
			s.pushTo(m, r[y], r[y|1])
			pc, t = pc+1, t+11
		case opPushAF:
			s.pushTo(m, r[regA], r[regF])
			pc, t = pc+1, t+11
		case opPop:
			r.setPair(y, s.popFrom(m))
			pc, t = pc+1, t+10
		case opPopAF:
			r[regA], r[regF] = split(s.popFrom(m))
			pc, t = pc+1, t+10
		case opExAF:
			af := word(r[regA], r[regF])
			r[regA], r[regF] = split(s.AltAF)
			s.AltAF = af
			pc, t = pc+1, t+4
		case opExDEHL:
			r[regD], r[regE], r[regH], r[regL] = r[regH], r[regL], r[regD], r[regE]
			pc, t = pc+1, t+4
		case opExx:
			bc, de, hl := r.pair(regB), r.pair(regD), r.pair(regH)
			r.setPair(regB, s.AltBC)
			r.setPair(regD, s.AltDE)
			r.setPair(regH, s.AltHL)
			s.AltBC, s.AltDE, s.AltHL = bc, de, hl
			pc, t = pc+1, t+4
		case opDJNZ:
			pc, t = pc+2, t+8
			r[regB]--
			if r[regB] != 0 {
				pc, t = displace(pc, m.Bytes[pc-1]), t+5
				s.WZ = pc
			}
		case opJR:
			pc, t = displace(pc+2, m.Bytes[pc+1]), t+12
			s.WZ = pc
		case opJRIf:
			pc, t = pc+2, t+7
			if holds(y&3, r[regF]) {
				pc, t = displace(pc, m.Bytes[pc-1]), t+5
				s.WZ = pc
			}
		case opJP:
			pc, t = m.word(pc+1), t+10
			s.WZ = pc
		case opJPIf:
			s.WZ = m.word(pc + 1)
			pc, t = pc+3, t+10
			if holds(y, r[regF]) {
				pc = s.WZ
			}
		case opCall:
			s.WZ = m.word(pc + 1)
			s.pushTo(m, byte((pc+3)>>8), byte(pc+3))
			pc, t = s.WZ, t+17
		case opCallIf:
			s.WZ = m.word(pc + 1)
			pc, t = pc+3, t+10
			if holds(y, r[regF]) {
				s.pushTo(m, byte(pc>>8), byte(pc))
				pc, t = s.WZ, t+7
			}
		case opRet:
			pc, t = s.popFrom(m), t+10
			s.WZ = pc
		case opRetIf:
			pc, t = pc+1, t+5
			if holds(y, r[regF]) {
				pc, t = s.popFrom(m), t+6
				s.WZ = pc
			}
		case opDI:
			s.IFF1, s.IFF2 = false, false
			pc, t = pc+1, t+4
		case opEI:
			s.IFF1, s.IFF2 = true, true
			pc, t = pc+1, t+4
			if s.INT {
				budget = 0
			}
		case opHalt:
			s.Halted, budget = true, 0
			pc, t = pc+1, t+4
		case opInc:
			r[y], r[regF] = increment(r[y], r[regF])
			pc, t = pc+1, t+4
		case opDec:
			r[y], r[regF] = decrement(r[y], r[regF])
			pc, t = pc+1, t+4
		case opAddHL:
			hl := r.pair(regH)
			s.WZ = hl + 1
			hl, r[regF] = addWords(hl, r.pair(y), r[regF])
			r.setPair(regH, hl)
			pc, t = pc+1, t+11
		case opRotateA:
			r[regA], r[regF] = rotateAccumulator(y, r[regA], r[regF])
			pc, t = pc+1, t+4
		case opALU:
			r[regA], r[regF] = alu(y, r[regA], r[op&7], r[regF])
			pc, t = pc+1, t+4
		case opALUAtHL:
			r[regA], r[regF] = alu(y, r[regA], m.Bytes[r.pair(regH)], r[regF])
			pc, t = pc+1, t+7
		case opALUImmediate:
			r[regA], r[regF] = alu(y, r[regA], m.Bytes[pc+1], r[regF])
			pc, t = pc+2, t+7
		}
		last = next
	}
	s.B, s.C, s.D, s.E, s.H, s.L, s.F, s.A = r[0], r[1], r[2], r[3], r[4], r[5], r[6], r[7]
	s.PC = pc
	s.refresh(fetches)
	s.Q, s.After = flagIf(last.writesFlags(), s.F), AfterOther
	if last == opEI {
		s.After = AfterEI
	}
	return t
}
