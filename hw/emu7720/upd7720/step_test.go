package upd7720

import "testing"

// These tests cover what the vectors leave out.

// after runs the words once each, through both Step and Run.
func after(t *testing.T, s State, words ...Instruction) State {
	t.Helper()
	return afterCycles(t, s, romOf(words...), len(words))
}

func afterCycles(t *testing.T, s State, rom *ROM, cycles int) State {
	t.Helper()
	fast, program := s, Compile(rom, nil)
	for range cycles {
		s.Step(rom)
	}
	for cycles > 0 {
		cycles -= fast.Run(program, cycles)
	}
	if fast != s {
		t.Fatalf(" Run: %+v\nStep: %+v", fast, s)
	}
	return s
}

func expectState(t *testing.T, got, want State) {
	t.Helper()
	if got != want {
		t.Errorf("\n got %+v\nwant %+v", got, want)
	}
}

func TestSingleWords(t *testing.T) {
	for name, c := range map[string]struct {
		word        Instruction
		start, want State
	}{
		"a move to A cancels its ALU operation": {
			Instruction{Src: SrcTR, Dst: DstA, ALU: ALUInc},
			State{A: 0xFFFF, TR: 5, FlagsA: S0}, State{A: 5, TR: 5, FlagsA: S0},
		},
		"a move to B cancels its ALU operation": {
			Instruction{Src: SrcTR, Dst: DstB, ALU: ALUDec, Acc: AccB},
			State{TR: 5, FlagsB: Z}, State{B: 5, TR: 5, FlagsB: Z},
		},
		"ADC of FFFFh and a carry carries": {
			Instruction{Src: SrcTR, ALU: ALUAdc, P: OperandIDB},
			State{A: 5, TR: 0xFFFF, FlagsB: C}, State{A: 5, TR: 0xFFFF, FlagsA: C, FlagsB: C},
		},
		"SBB of FFFFh and a borrow borrows": {
			Instruction{Src: SrcTR, ALU: ALUSbb, P: OperandIDB},
			State{A: 5, TR: 0xFFFF, FlagsB: C}, State{A: 5, TR: 0xFFFF, FlagsA: C, FlagsB: C},
		},
		"the ALU reads RAM before @MEM writes it": {
			Instruction{Src: SrcA, Dst: DstMEM, ALU: ALUAdd},
			State{A: 5, RAM: [RAMWords]uint16{2}}, State{A: 7, RAM: [RAMWords]uint16{5}},
		},
		"@KLM from K takes the old K": {
			move(DstKLM, SrcK),
			State{K: 5, RAM: [RAMWords]uint16{klmRow: 2}}, State{K: 2, L: 5, N: 20, RAM: [RAMWords]uint16{klmRow: 2}},
		},
		"@KLR from L takes the old L": {move(DstKLR, SrcL), State{L: 5}, State{K: 5}},
		"a move of DP to itself cancels its changes": {
			Instruction{Src: SrcDP, Dst: DstDP, DPL: DPInc, DPHM: 1}, State{DP: 5}, State{DP: 5},
		},
		"SIM is in order":  {move(DstA, SrcSIM), State{SI: 0x1234, SIACK: true}, State{SI: 0x1234, A: 0x1234}},
		"SIL is reversed":  {move(DstA, SrcSIL), State{SI: 0x1234, SIACK: true}, State{SI: 0x1234, A: 0x2C48}},
		"@SOM is in order": {ldi(DstSOM, 0x1234), State{}, State{SO: 0x1234, SOACK: true}},
		"@SOL is reversed": {ldi(DstSOL, 0x1234), State{}, State{SO: 0x2C48, SOACK: true}},
		"DRC leaves DRS":   {ldi(DstSR, SRDRC), State{SR: SRDRS}, State{SR: SRDRS | SRDRC}},
	} {
		t.Run(name, func(t *testing.T) {
			c.want.PC = 1
			expectState(t, after(t, c.start, c.word), c.want)
		})
	}
}

func TestStepReturnsTheBus(t *testing.T) {
	rom := romOf(ldi(DstA, 7), Instruction{Src: SrcA, ALU: ALUInc}, jump(BranchJMP, 9))
	var s State
	if got := [...]uint16{s.Step(rom), s.Step(rom), s.Step(rom)}; got != [...]uint16{7, 7, 0} {
		t.Errorf("bus = %v, want [7 7 0]", got)
	}
}

func TestPCWraps(t *testing.T) {
	expectState(t, afterCycles(t, State{PC: pcMask}, romOf(ldi(DstA, 1)), 2), State{PC: 1, A: 1})
}

func TestStackOverflowLosesTheOldestAddress(t *testing.T) {
	var calls []Instruction
	for pc := range uint16(6) {
		calls = append(calls, jump(BranchCALL, pc+1))
	}
	expectState(t, after(t, State{}, calls[:4]...), State{PC: 4, Stack: [4]uint16{1, 2, 3, 4}, Depth: 4})
	expectState(t, after(t, State{}, calls...),
		State{PC: 6, Stack: [4]uint16{3, 4, 5, 6}, Depth: 4, Fault: Fault{StackOverflow, 4}})
}

func TestStackUnderflowFinishesTheWord(t *testing.T) {
	expectState(t, after(t, State{}, ldi(DstA, 3), Instruction{Form: FormRT, Src: SrcA, Dst: DstB}),
		State{A: 3, B: 3, Fault: Fault{StackUnderflow, 1}})
}

func TestUndefinedJumpsFallThrough(t *testing.T) {
	undefined := 0
	for code := range 256 {
		if s := after(t, State{}, jump(Branch(code), 9)); s.Fault.Kind != NoFault {
			expectState(t, s, State{PC: 1, Fault: Fault{UndefinedWord, 0}})
			undefined++
		}
	}
	if want := 256 - 34; undefined != want {
		t.Errorf("%d undefined codes, want %d", undefined, want)
	}
}

func TestFaultText(t *testing.T) {
	for fault, want := range map[Fault]string{
		{}:                     "no fault",
		{StackOverflow, 0x123}: "stack overflow at 123h",
		{StackUnderflow, 0xA}:  "stack underflow at 00Ah",
		{UndefinedWord, 0}:     "undefined word at 000h",
	} {
		if got := fault.String(); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func TestInterrupt(t *testing.T) {
	rom := romOf(ldi(DstSR, SREI), ldi(DstA, 1))
	rom.Program[InterruptVector] = encode(ret)
	var s State
	if s.Interrupt() {
		t.Fatal("accepted with EI clear")
	}
	s = afterCycles(t, s, rom, 1)
	expectState(t, s, State{PC: 1, SR: SREI}) // the edge was not held
	if !s.Interrupt() || s.Interrupt() {
		t.Fatal("want the first edge accepted and the second lost")
	}
	for cycles, want := range []State{
		{PC: 1, EntryCycles: 2},
		{PC: 1, EntryCycles: 1},
		{PC: InterruptVector, Stack: [4]uint16{1}, Depth: 1},
		{PC: 1},
		{PC: 2, A: 1},
	} {
		got := afterCycles(t, s, rom, cycles)
		expectState(t, got, want)
		if got.Entering() != (cycles < 2) {
			t.Errorf("after %d cycles Entering = %v", cycles, got.Entering())
		}
	}
}

func TestInterruptOverflowsAFullStack(t *testing.T) {
	s := State{PC: 9, SR: SREI, Depth: 4}
	s.Interrupt()
	expectState(t, afterCycles(t, s, romOf(), 2),
		State{PC: InterruptVector, Stack: [4]uint16{3: 9}, Depth: 4, Fault: Fault{StackOverflow, 9}})
}

func TestResetKeepsData(t *testing.T) {
	want := State{RP: 1, DP: 2, A: 3, B: 4, TR: 5, K: 6, L: 7, N: 84, DR: 8, SI: 9, SO: 10, RAM: [RAMWords]uint16{11}}
	s := want
	s.PC, s.SR, s.FlagsA, s.FlagsB = 1, srWritable|SRRQM|SRDRS, C, Z
	s.Stack[0], s.Depth, s.EntryCycles = 1, 1, 2
	s.DRQ, s.SIACK, s.SOACK = true, true, true
	s.SerialIn, s.SerialOut = Shifter{1, 1}, Shifter{1, 1}
	s.Reset()
	expectState(t, s, want)
}
