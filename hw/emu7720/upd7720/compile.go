package upd7720

import "math"

// Compile prepares a copy of rom for Run, which will stop before the words at
// the given addresses.
func Compile(rom *ROM, stops []uint16) *Program {
	p := &Program{rom: *rom}
	for pc, word := range rom.Program {
		p.words[pc] = Decode(word).effective()
	}
	for _, address := range stops {
		if address < ProgramWords {
			p.stops[address] = true
		}
	}
	ops := make([]microOp, 0, 2*ProgramWords)
	for pc := range uint16(ProgramWords) {
		ops = p.appendWord(ops, pc)
	}
	ops = append(ops, microOp{code: opJump}) // PC wraps to 0
	for at, op := range p.link(ops) {
		p.code[at], p.arg[at], p.pc[at] = op.code, op.arg, op.pc
		p.cycles[at], p.detail[at], p.mask[at] = op.cycles, op.detail, op.mask
	}
	p.findQuiet()
	return p
}

// findQuiet shortens each word's distance until all agree. A return may go
// anywhere, so it counts as a word that changes the pins.
func (p *Program) findQuiet() {
	for pc, in := range &p.words {
		if !in.needsStep() && !in.requests() && in.Form != FormRT {
			p.quiet[pc] = math.MaxUint8
		}
	}
	for changed := true; changed; {
		changed = false
		for pc := ProgramWords - 1; pc >= 0; pc-- {
			in, after := &p.words[pc], p.quiet[(pc+1)&pcMask]
			if in.Form == FormJP && (in.Branch == BranchJMP || in.Branch == BranchCALL || p.quiet[in.Target] < after) {
				after = p.quiet[in.Target]
			}
			if int(after)+1 < int(p.quiet[pc]) {
				p.quiet[pc], changed = after+1, true
			}
		}
	}
}

// appendWord appends the micro-operations of the word at pc, at least one.
func (p *Program) appendWord(ops []microOp, pc uint16) []microOp {
	in, start := p.words[pc], len(ops)
	if in.Target == pc && in.Branch != BranchCALL {
		p.waits[pc] = in.Branch
	}
	p.entry[pc] = uint16(start - 1)
	switch {
	case p.stops[pc] || in.needsStep():
		return append(ops, microOp{code: opLeave, pc: pc})
	case in.Form == FormJP:
		ops = append(ops, jumpOp(in))
	default:
		ops = appendOperation(ops, in)
	}
	ops[start].cycles = 1
	for at := start; at < len(ops); at++ {
		ops[at].pc = pc
	}
	return ops
}

// link turns the jumps' addresses into places in ops, and gives each wait an
// opIdle to go to.
func (p *Program) link(ops []microOp) []microOp {
	for at, op := range ops {
		if op.code < opJump || op.code >= opALU {
			continue
		}
		if op.code == opJumpIfDPL && ops[at+1].code == opJump && ops[at+1].cycles == 1 {
			ops[at].code = opLoopUntilDPL
		}
		ops[at].arg = p.entry[op.arg]
		if op.cycles == 1 && p.waits[op.pc] != 0 {
			ops[at].arg = uint16(len(ops) - 1)
			ops = append(ops, microOp{code: opIdle, pc: op.pc})
		}
	}
	return ops
}

// needsStep reports whether a word is too rare to be worth micro-operations.
func (in Instruction) needsStep() bool {
	if in.Form == FormJP {
		return !in.Branch.Defined() || in.Branch >= branchJNSIAK && in.Branch < branchJNRQM
	}
	serial := in.Src == SrcSIM || in.Src == SrcSIL || in.Dst == DstSOL || in.Dst == DstSOM
	return serial || in.Src == SrcSR || in.Dst == DstSR || in.requests() && in.Form == FormRT
}

// appendOperation appends the micro-operations of an OP, RT or LD word.
func appendOperation(ops []microOp, in Instruction) []microOp {
	changes := uint8(in.DPL)<<3 | in.DPHM
	if in.RPDec {
		changes |= 1 << rpDecBit
	}
	if in.Form != FormRT || in.ALU != ALUNop || in.moves() || changes != 0 {
		ops = appendMoveAndALU(ops, in)
	}
	if changes != 0 {
		last := &ops[len(ops)-1]
		last.code += thenPointers
		last.detail = changes
	}
	if in.requests() {
		ops = append(ops, microOp{code: opRequest})
	}
	if in.Form == FormRT {
		ops = append(ops, microOp{code: opReturn})
	}
	return ops
}

// appendMoveAndALU orders the two so that neither sees the other's result.
func appendMoveAndALU(ops []microOp, in Instruction) []microOp {
	move := moveOp(in.Src, in.Dst, in.Immediate)
	readsBus := in.ALU.takesOperand() && in.P == OperandIDB
	switch {
	case in.ALU == ALUNop:
		return append(ops, move)
	case !in.moves() && !readsBus:
		return append(ops, aluOp(in))
	case !in.moveChangesOperand():
		return append(ops, move, aluOp(in))
	case sourceReads[in.Src]&((RegA|RegFlagsA)<<in.Acc) == 0:
		return append(ops, aluOp(in), move)
	}
	return append(ops, moveOp(in.Src, DstNON, 0), aluOp(in), moveOp(srcBus, in.Dst, 0))
}

func (in Instruction) moves() bool { return in.Dst != DstNON && in.Dst != dstUnnamed }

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
	if src == SrcDR {
		src = SrcDRNF // opRequest does the rest
	}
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

var plainJumps = map[Branch]microOp{
	BranchJMP:   {code: opJump},
	BranchCALL:  {code: opCall},
	branchJDPL0: {code: opJumpIfDPL, detail: 0},
	branchJDPLF: {code: opJumpIfDPL, detail: dplMask},
	branchJNRQM: {code: opJumpIfNoRQM},
	branchJRQM:  {code: opJumpIfRQM},
}

func jumpOp(in Instruction) microOp {
	which, flag := in.Branch.flag()
	op := microOp{code: opJumpIfClearA + opcode(which), mask: lazyFlags(flag)}
	ifSet := in.Branch&1 != 0
	if flag == Z {
		op.mask, ifSet = lazyResult, !ifSet
	}
	if flag == 0 {
		op = plainJumps[in.Branch]
	} else if ifSet {
		op.code = opJumpIfSetA + opcode(which)
	}
	op.arg = in.Target
	return op
}
