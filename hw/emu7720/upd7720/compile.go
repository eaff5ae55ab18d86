package upd7720

//go:generate go run ./internal/genrun

// Program is a ROM prepared for Run. It never changes, so goroutines may share it.
//
// Each word becomes a few micro-operations, one for each field that it uses.
// The state is exact at the end of every word, so Run can stop anywhere.
type Program struct {
	ops   [maxOps]microOp
	entry [ProgramWords]uint16 // the place in ops before each word, as runOps advances first
	stops [ProgramWords]bool
	waits [ProgramWords]Branch // the condition of each jump to itself, or 0
	rom   ROM
}

// maxOps allows for the longest word: a move in two halves, the ALU, both
// pointers and a return. It is a power of two, which saves a bounds check.
const maxOps = 8 * ProgramWords

type microOp struct {
	code   opcode
	arg    uint16 // an immediate value, a change to DP, or a jump's place in ops
	pc     uint16 // the address of its word
	cycles uint8  // 1 if it starts a word
	flag   Flags  // the flag a jump tests
}

type opcode uint16

const (
	opLeave   opcode = iota // the word is a stop, or is left to Step
	opIdle                  // a jump to itself was taken
	opDP                    // arg's low four bits are added to DPL, the rest XORed into DPH
	opDPClear               // DPL is cleared, and arg XORed into DPH
	opRPDec
	opReturn
	opJump
	opCall
	opJumpIfDPL0
	opJumpIfDPLF
	opJumpIfNoRQM
	opJumpIfRQM
	opJumpIfClear                     // plus the accumulator
	opJumpIfSet   = opJumpIfClear + 2 // plus the accumulator
	opALU         = opJumpIfSet + 2   // see aluOp
	opMove        = opALU + 16<<3     // see moveOp
)

// Two sources that only micro-operations have.
const (
	srcArgument = SrcNON     // arg, which is 0 for a real NON
	srcBus      = SrcMEM + 1 // what the last move carried
)

// Compile prepares a copy of rom for Run, which will stop before the words at
// the given addresses.
func Compile(rom *ROM, stops []uint16) *Program {
	p := &Program{rom: *rom}
	for _, address := range stops {
		if address < ProgramWords {
			p.stops[address] = true
		}
	}
	ops := p.ops[:0]
	for pc := range uint16(ProgramWords) {
		start := len(ops)
		in := Decode(rom.Program[pc]).effective()
		if in.Target == pc && in.Branch != BranchCALL {
			p.waits[pc] = in.Branch
		}
		if p.stops[pc] || in.needsStep() {
			ops = append(ops, microOp{code: opLeave})
		} else {
			ops = appendWord(ops, in)
			ops[start].cycles = 1
		}
		p.entry[pc] = uint16(start - 1)
		for i := start; i < len(ops); i++ {
			ops[i].pc = pc
		}
	}
	p.link(append(ops, microOp{code: opJump, pc: pcMask})) // PC wraps to 0
	return p
}

// link turns the jumps' addresses into places in ops. A wait goes to an opIdle.
func (p *Program) link(ops []microOp) {
	free := uint16(len(ops))
	for i := range ops {
		op := &ops[i]
		switch {
		case op.code < opJump || op.code >= opALU:
		case op.arg == op.pc && op.code != opCall:
			p.ops[free] = microOp{code: opIdle, pc: op.pc}
			op.arg = free - 1
			free++
		default:
			op.arg = p.entry[op.arg]
		}
	}
}

// needsStep reports whether a word uses the ports or is undefined. Those are
// rare, and leaving them out means that no micro-operation changes a pin.
func (in Instruction) needsStep() bool {
	if in.Form == FormJP {
		return !in.Branch.Defined() || in.Branch >= branchJNSIAK && in.Branch < branchJNRQM
	}
	return in.Src >= SrcDR && in.Src <= SrcSIL || in.Dst >= DstDR && in.Dst <= DstSOM
}

// appendWord appends a word's micro-operations, at least one.
func appendWord(ops []microOp, in Instruction) []microOp {
	if in.Form == FormJP {
		return append(ops, jumpOp(in))
	}
	start := len(ops)
	ops = appendMoveAndALU(ops, in)
	if in.DPL != DPNop || in.DPHM != 0 {
		ops = append(ops, dpOp(in))
	}
	if in.RPDec {
		ops = append(ops, microOp{code: opRPDec})
	}
	if in.Form == FormRT {
		ops = append(ops, microOp{code: opReturn})
	}
	if len(ops) == start {
		ops = append(ops, moveOp(SrcNON, DstNON, 0))
	}
	return ops
}

// appendMoveAndALU orders the two so that neither sees the other's result.
func appendMoveAndALU(ops []microOp, in Instruction) []microOp {
	move := moveOp(in.Src, in.Dst, in.Immediate)
	moves := destWrites[in.Dst] != 0 || in.Dst == DstMEM
	readsBus := in.ALU.takesOperand() && in.P == OperandIDB
	switch {
	case in.ALU == ALUNop && !moves:
		return ops
	case in.ALU == ALUNop:
		return append(ops, move)
	case !moves && !readsBus:
		return append(ops, aluOp(in))
	case !in.moveChangesOperand():
		return append(ops, move, aluOp(in))
	case sourceReads[in.Src]&((RegA|RegFlagsA)<<in.Acc) == 0:
		return append(ops, aluOp(in), move)
	}
	return append(ops, moveOp(in.Src, DstNON, 0), aluOp(in), moveOp(srcBus, in.Dst, 0))
}

func (in Instruction) moveChangesOperand() bool {
	switch {
	case !in.ALU.takesOperand() || in.P == OperandIDB:
		return false
	case in.P == OperandRAM:
		return in.Dst == DstDP || in.Dst == DstMEM
	}
	return destWrites[in.Dst]&RegM != 0
}

func moveOp(src Source, dst Dest, immediate uint16) microOp {
	if dst == dstUnnamed {
		dst = DstNON
	}
	return microOp{code: opMove + opcode(src)<<4 + opcode(dst), arg: immediate}
}

func aluOp(in Instruction) microOp {
	if !in.ALU.takesOperand() {
		in.P = OperandRAM
	}
	return microOp{code: opALU + opcode(in.ALU)<<3 + opcode(in.P)<<1 + opcode(in.Acc)}
}

func dpOp(in Instruction) microOp {
	op := microOp{code: opDP, arg: uint16(in.DPHM)<<4 | in.DPL.apply(0)}
	if in.DPL == DPClr {
		op.code = opDPClear
	}
	return op
}

var plainJumps = map[Branch]opcode{
	BranchJMP: opJump, BranchCALL: opCall,
	branchJDPL0: opJumpIfDPL0, branchJDPLF: opJumpIfDPLF,
	branchJNRQM: opJumpIfNoRQM, branchJRQM: opJumpIfRQM,
}

func jumpOp(in Instruction) microOp {
	which, flag := in.Branch.flag()
	op := microOp{arg: in.Target, flag: flag}
	switch {
	case flag == 0:
		op.code = plainJumps[in.Branch]
	case in.Branch&1 == 0:
		op.code = opJumpIfClear + opcode(which)
	default:
		op.code = opJumpIfSet + opcode(which)
	}
	return op
}
