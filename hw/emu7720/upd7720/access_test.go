package upd7720

import (
	"testing"

	"pgregory.net/rapid"

	"lab7720/internal/testkit/testenv"
)

func cellsOf(addresses ...uint16) (c Cells) {
	for _, address := range addresses {
		c.add(address)
	}
	return c
}

func TestNext(t *testing.T) {
	for in, want := range map[Instruction]Access{
		{}:                   {},
		ldi(DstA, 1):         {Writes: RegA},
		move(DstMEM, SrcSGN): {Reads: RegFlagsA | RegDP, RAMWrites: cellsOf(5)},
		move(DstKLM, SrcMEM): {Reads: RegDP, Writes: RegK | RegL | RegM | RegN, RAMReads: cellsOf(5, 0x45)},
		move(DstB, SrcDR):    {Reads: RegDR, Writes: RegB | RegSR},
		move(DstB, SrcDRNF):  {Reads: RegDR, Writes: RegB},
		ret:                  {Reads: RegStack, Writes: RegStack},
		jump(BranchJMP, 0):   {},
		jump(BranchCALL, 0):  {Writes: RegStack},
		jump(0x47, 0):        {Reads: RegFlagsB}, // JZB
		jump(branchJDPLF, 0): {Reads: RegDP},
		jump(branchJRQM, 0):  {Reads: RegSR},

		{ALU: ALUAdc, P: OperandM}:            {Reads: RegA | RegM | RegFlagsB, Writes: RegA | RegFlagsA},
		{ALU: ALUInc, Acc: AccB, RPDec: true}: {Reads: RegB | RegRP, Writes: RegB | RegFlagsB | RegRP},
		{ALU: ALUAdd, Src: SrcTR, Dst: DstA}:  {Reads: RegTR, Writes: RegA},
	} {
		s := State{DP: 5}
		if got := s.Next(romOf(in)); got != want {
			t.Errorf("%+v:\n got %+v\nwant %+v", in, got, want)
		}
	}
}

func wordRegisters(s *State) map[Registers]*uint16 {
	return map[Registers]*uint16{
		RegRP: &s.RP, RegDP: &s.DP, RegA: &s.A, RegB: &s.B, RegTR: &s.TR, RegK: &s.K, RegL: &s.L,
		RegM: &s.M, RegN: &s.N, RegDR: &s.DR, RegSR: &s.SR, RegSI: &s.SI, RegSO: &s.SO,
	}
}

// copyParts copies the given registers and cells from one state to another.
func copyParts(to, from *State, registers Registers, cells Cells) {
	source := wordRegisters(from)
	for r, register := range wordRegisters(to) {
		if registers&r != 0 {
			*register = *source[r]
		}
	}
	if registers&RegFlagsA != 0 {
		to.FlagsA = from.FlagsA
	}
	if registers&RegFlagsB != 0 {
		to.FlagsB = from.FlagsB
	}
	if registers&RegStack != 0 {
		to.Stack, to.Depth = from.Stack, from.Depth
	}
	for address := range uint16(RAMWords) {
		if cells.Has(address) {
			to.RAM[address] = from.RAM[address]
		}
	}
}

// checkRandomCycles calls check with random chips, a few of them interrupted.
func checkRandomCycles(t *testing.T, check func(*rapid.T, dice, State, *ROM)) {
	testenv.Check(t, func(t *rapid.T) {
		d := newDice(rapid.Uint64().Draw(t, "seed"))
		rom := d.rom()
		for range 200 {
			s := d.state()
			if d.oneIn(20) {
				s.EntryCycles = uint8(1 + d.below(2))
			}
			check(t, d, s, rom)
		}
	})
}

func TestNextMissesNoWrite(t *testing.T) {
	checkRandomCycles(t, func(t *rapid.T, _ dice, before State, rom *ROM) {
		access, stepped := before.Next(rom), before
		stepped.Step(rom)
		restored := stepped
		copyParts(&restored, &before, ^access.Writes, Cells{^access.RAMWrites[0], ^access.RAMWrites[1]})
		if restored != stepped {
			t.Fatalf("%+v writes more than %+v", Decode(rom.Program[before.PC]), access)
		}
	})
}

// A chip that differs only in what is not read must compute the same.
func TestNextMissesNoRead(t *testing.T) {
	checkRandomCycles(t, func(t *rapid.T, d dice, s State, rom *ROM) {
		access, in, twin := s.Next(rom), Decode(rom.Program[s.PC]), d.state()
		twin.PC, twin.EntryCycles, twin.SIACK, twin.SOACK = s.PC, s.EntryCycles, s.SIACK, s.SOACK
		copyParts(&twin, &s, access.Reads, access.RAMReads)
		same := s.Step(rom) == twin.Step(rom) && s.PC == twin.PC
		registers := wordRegisters(&twin)
		for r, register := range wordRegisters(&s) {
			// SR keeps some bits, and the product depends on both factors.
			const partly = RegSR | RegM | RegN
			same = same && (access.Writes&r&^partly == 0 || *register == *registers[r])
		}
		if !same {
			t.Fatalf("%+v reads more than %+v", in, access)
		}
	})
}
