package upd7720

// Form is the kind of an instruction word.
type Form uint8

// The four forms.
const (
	FormOP Form = iota // a move, an ALU operation and pointer changes
	FormRT             // the same, then a return
	FormJP             // a jump or call
	FormLD             // a load of an immediate value
)

// ALUOp is an ALU operation.
type ALUOp uint8

// The ALU operations. The carry they take in is the other accumulator's.
const (
	ALUNop ALUOp = iota
	ALUOr
	ALUAnd
	ALUXor
	ALUSub
	ALUAdd
	ALUSbb
	ALUAdc
	ALUDec
	ALUInc
	ALUCmp // complement, not compare
	ALUShr1
	ALUShl1
	ALUShl2
	ALUShl4
	ALUXchg
)

func (op ALUOp) takesOperand() bool { return op >= ALUOr && op <= ALUAdc }
func (op ALUOp) takesCarry() bool   { return op == ALUSbb || op == ALUAdc || op == ALUShl1 }

// Operand is the ALU's second operand, the P field.
type Operand uint8

// The second operands.
const (
	OperandRAM Operand = iota
	OperandIDB         // the word's own source
	OperandM
	OperandN
)

// Accumulator is the ALU's first operand and its destination, the ASL field.
type Accumulator uint8

// The accumulators.
const (
	AccA Accumulator = iota
	AccB
)

func (a Accumulator) other() Accumulator { return a ^ 1 }
func (a Accumulator) dest() Dest         { return DstA + Dest(a) }

// DPLOp is a change to the low four bits of DP.
type DPLOp uint8

// The changes to DPL. They never carry into DPH.
const (
	DPNop DPLOp = iota
	DPInc
	DPDec
	DPClr
)

// Source is what drives the internal bus.
type Source uint8

// The sources.
const (
	SrcNON Source = iota
	SrcA
	SrcB
	SrcTR
	SrcDP
	SrcRP
	SrcRO
	SrcSGN
	SrcDR
	SrcDRNF
	SrcSR
	SrcSIM
	SrcSIL
	SrcK
	SrcL
	SrcMEM
)

// Dest is what takes its value from the internal bus.
type Dest uint8

// The destinations. Code 14 has no name and does nothing.
const (
	DstNON Dest = iota
	DstA
	DstB
	DstTR
	DstDP
	DstRP
	DstDR
	DstSR
	DstSOL
	DstSOM
	DstK
	DstKLR
	DstKLM
	DstL
	dstUnnamed
	DstMEM
)

// Branch is a jump's condition, the BRCH field.
type Branch uint8

// The unconditional branches. Codes 40h to 5Fh are the conditional jumps.
const (
	BranchJMP  Branch = 0x80
	BranchCALL Branch = 0xA0
)

// Conditions come in pairs: an even code jumps on 0, the next one on 1.
const (
	branchJNCA   Branch = 0x40 // the first of the jumps on flags
	branchJDPL0  Branch = 0x58
	branchJDPLF  Branch = 0x59
	branchJNSIAK Branch = 0x5A
	branchJNSOAK Branch = 0x5C
	branchJNRQM  Branch = 0x5E
	branchJRQM   Branch = 0x5F
)

// Defined reports whether the chip has such a jump.
func (b Branch) Defined() bool {
	return b == BranchJMP || b == BranchCALL || b >= branchJNCA && b <= branchJRQM
}

// flag returns the flag that a jump tests, or 0 if it tests none.
func (b Branch) flag() (Accumulator, Flags) {
	if b < branchJNCA || b >= branchJDPL0 {
		return AccA, 0
	}
	return Accumulator(b >> 1 & 1), [...]Flags{C, Z, OV0, OV1, S0, S1}[(b-branchJNCA)>>2]
}

// Instruction is a word split into fields. Those its form lacks are zero.
type Instruction struct {
	Form Form

	// OP and RT
	ALU   ALUOp
	P     Operand
	Acc   Accumulator
	DPL   DPLOp
	DPHM  uint8 // XORed into DPH
	RPDec bool
	Src   Source

	Dst       Dest   // OP, RT and LD
	Immediate uint16 // LD

	// JP
	Branch Branch
	Target uint16
}

// Decode splits a 23-bit word into its fields. Unused bits are ignored.
func Decode(word uint32) Instruction {
	form := Form(word >> 21 & 3)
	switch form {
	case FormJP:
		return Instruction{Form: form, Branch: Branch(word >> 13), Target: uint16(word >> 4 & pcMask)}
	case FormLD:
		return Instruction{Form: form, Immediate: uint16(word >> 5), Dst: Dest(word & 15)}
	}
	return Instruction{
		Form:  form,
		P:     Operand(word >> 19 & 3),
		ALU:   ALUOp(word >> 15 & 15),
		Acc:   Accumulator(word >> 14 & 1),
		DPL:   DPLOp(word >> 12 & 3),
		DPHM:  uint8(word >> 9 & 7),
		RPDec: word>>8&1 != 0,
		Src:   Source(word >> 4 & 15),
		Dst:   Dest(word & 15),
	}
}

// effective drops the fields that a move overrides: those that would change
// its destination. For the ALU this follows NEC, so the flags stay as well.
func (in Instruction) effective() Instruction {
	switch in.Dst {
	case in.Acc.dest():
		in.ALU = ALUNop
	case DstDP:
		in.DPL, in.DPHM = DPNop, 0
	case DstRP:
		in.RPDec = false
	}
	return in
}

// requests reports whether the word asks the host to access DR.
func (in Instruction) requests() bool { return in.Src == SrcDR || in.Dst == DstDR }
