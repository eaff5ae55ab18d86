package upd7720

// Registers is a set of registers.
type Registers uint32

// The registers. RegStack stands for State.Stack and State.Depth.
const (
	RegRP Registers = 1 << iota
	RegDP
	RegA
	RegB
	RegTR
	RegK
	RegL
	RegM
	RegN
	RegDR
	RegSR
	RegSI
	RegSO
	RegFlagsA
	RegFlagsB
	RegStack
)

// Cells is a set of RAM addresses.
type Cells [RAMWords / 64]uint64

// Has reports whether the set holds an address.
func (c Cells) Has(address uint16) bool {
	return address < RAMWords && c[address/64]>>(address%64)&1 != 0
}

func (c *Cells) add(address uint16) { c[address&dpMask/64] |= 1 << (address % 64) }

// Access lists what one cycle reads and writes, even if it writes the value
// that was there. PC, which every cycle uses, is left out. M and N count as
// written when K or L is, and the ALU as reading only the flags it takes its
// carry from.
type Access struct {
	Reads, Writes       Registers
	RAMReads, RAMWrites Cells
}

// Next returns what the next Step will access. It changes nothing.
func (s *State) Next(rom *ROM) Access {
	var a Access
	if s.Entering() {
		if s.EntryCycles == 1 {
			a.Writes = RegStack
		}
		return a
	}
	in := Decode(rom.Program[s.PC&pcMask]).effective()
	if in.Form == FormJP {
		a.jump(in.Branch)
		return a
	}
	a.move(in, s.DP)
	a.alu(in, s.DP)
	if in.DPL != DPNop || in.DPHM != 0 {
		a.modify(RegDP)
	}
	if in.RPDec {
		a.modify(RegRP)
	}
	if in.Form == FormRT {
		a.modify(RegStack)
	}
	return a
}

var sourceReads = [16]Registers{
	SrcA: RegA, SrcB: RegB, SrcTR: RegTR, SrcDP: RegDP, SrcRP: RegRP, SrcRO: RegRP,
	SrcSGN: RegFlagsA, SrcDR: RegDR, SrcDRNF: RegDR, SrcSR: RegSR, SrcSIM: RegSI,
	SrcSIL: RegSI, SrcK: RegK, SrcL: RegL,
}

var destWrites = [16]Registers{
	DstA: RegA, DstB: RegB, DstTR: RegTR, DstDP: RegDP, DstRP: RegRP, DstDR: RegDR,
	DstSR: RegSR, DstSOL: RegSO, DstSOM: RegSO,
	DstK: RegK | RegM | RegN, DstL: RegL | RegM | RegN,
	DstKLR: RegK | RegL | RegM | RegN, DstKLM: RegK | RegL | RegM | RegN,
}

func (a *Access) move(in Instruction, dp uint16) {
	a.Reads |= sourceReads[in.Src]
	a.Writes |= destWrites[in.Dst]
	if in.Src == SrcMEM {
		a.readRAM(dp)
	}
	if in.requests() {
		a.Writes |= RegSR
	}
	switch in.Dst {
	case DstKLR:
		a.Reads |= RegRP
	case DstKLM:
		a.readRAM(dp | klmRow)
	case DstMEM:
		a.Reads |= RegDP
		a.RAMWrites.add(dp)
	}
}

func (a *Access) alu(in Instruction, dp uint16) {
	if in.ALU == ALUNop {
		return
	}
	a.modify(RegA << in.Acc)
	a.Writes |= RegFlagsA << in.Acc
	if in.ALU.takesCarry() {
		a.Reads |= RegFlagsA << in.Acc.other()
	}
	if !in.ALU.takesOperand() {
		return
	}
	switch in.P {
	case OperandRAM:
		a.readRAM(dp)
	case OperandM:
		a.Reads |= RegM
	case OperandN:
		a.Reads |= RegN
	}
}

func (a *Access) jump(b Branch) {
	if which, flag := b.flag(); flag != 0 {
		a.Reads = RegFlagsA << which
	}
	switch b {
	case BranchCALL:
		a.Writes = RegStack
	case branchJDPL0, branchJDPLF:
		a.Reads = RegDP
	case branchJNRQM, branchJRQM:
		a.Reads = RegSR
	}
}

func (a *Access) modify(r Registers) {
	a.Reads |= r
	a.Writes |= r
}

func (a *Access) readRAM(address uint16) {
	a.Reads |= RegDP
	a.RAMReads.add(address)
}
