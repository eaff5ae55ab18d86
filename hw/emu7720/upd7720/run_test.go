package upd7720

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"lab7720/internal/testkit/testenv"
)

// dice makes chips and programs. Rapid supplies its seed, since drawing every
// word from rapid is too slow to cover the combinations of fields.
type dice struct{ *rand.Rand }

func newDice(seed uint64) dice { return dice{rand.New(rand.NewPCG(seed, 7720))} }

func (d dice) oneIn(n int) bool   { return d.IntN(n) == 0 }
func (d dice) below(n int) uint16 { return uint16(d.IntN(n)) }

// value favours the edges, where flags change.
func (d dice) value() uint16 {
	if d.oneIn(3) {
		return d.below(4)<<14 + d.below(3) - 1
	}
	return d.below(1 << 16)
}

func (d dice) state() State {
	s := State{
		PC: d.below(ProgramWords), RP: d.below(DataWords), DP: d.below(RAMWords),
		SR: d.value() & (srWritable | SRRQM), DRQ: d.oneIn(4), FlagsA: Flags(d.below(64)), FlagsB: Flags(d.below(64)),
		Depth: uint8(d.below(stackWords + 1)), SIACK: d.oneIn(2), SOACK: d.oneIn(2),
	}
	for _, register := range []*uint16{&s.A, &s.B, &s.TR, &s.K, &s.L, &s.DR, &s.SI, &s.SO} {
		*register = d.value()
	}
	for i := range s.Depth {
		s.Stack[i] = d.below(ProgramWords)
	}
	for i := range s.RAM {
		s.RAM[i] = d.value()
	}
	s.multiply()
	return s
}

// word is mostly straight-line code and near jumps, so that runs are long.
func (d dice) word(pc uint16) uint32 {
	target := (pc + d.below(16) - 5) & pcMask
	switch n := d.IntN(100); {
	case n < 15:
		return d.Uint32()
	case n < 30:
		return encode(jump(branchJNCA+Branch(d.below(32)), target))
	case n < 32:
		return encode(jump(BranchJMP, target))
	case n < 35:
		return encode(jump(BranchCALL, target))
	case n < 45:
		return encode(ldi(Dest(d.below(16)), d.value()))
	}
	for {
		if in := Decode(d.Uint32N(1 << 21)); !in.needsStep() {
			return encode(in)
		}
	}
}

func (d dice) rom() *ROM {
	rom := new(ROM)
	for i := range uint16(ProgramWords) {
		rom.Program[i], rom.Data[i] = d.word(i), d.below(1<<16)
	}
	for range 16 { // the chip's usual end of a loop, which Compile joins
		pc := d.below(ProgramWords)
		rom.Program[pc] = encode(jump(branchJDPL0+Branch(d.below(2)), (pc+d.below(3))&pcMask))
		rom.Program[(pc+1)&pcMask] = encode(jump(BranchJMP, (pc+1-d.below(8))&pcMask))
	}
	return rom
}

// disturb does what a board or a debugger may do between two runs.
func (d dice) disturb(s *State) {
	switch d.IntN(16) {
	case 0:
		s.SR |= SREI
		s.Interrupt()
	case 1:
		s.WriteData(byte(d.value()))
	case 2, 3:
		s.Fault = Fault{}
	case 4:
		s.PC = d.below(ProgramWords)
	case 5:
		registers := []*uint16{&s.PC, &s.RP, &s.DP, &s.K, &s.L, &s.M, &s.N, &s.Stack[0]}
		*registers[d.IntN(len(registers))] = d.value()
	case 6:
		s.Depth, s.FlagsA = uint8(d.below(7)), Flags(d.value())
	case 7:
		*s = d.state()
	}
}

// runByStep is what Run promises, in terms of Step.
func runByStep(s *State, rom *ROM, stops []uint16, cycles int) (ran int) {
	pins, fault := s.Pins(), s.Fault
	for ran < cycles && s.Pins() == pins && s.Fault == fault {
		if !s.Entering() && slices.Contains(stops, s.PC&pcMask) {
			break
		}
		s.Step(rom)
		ran++
	}
	return ran
}

func TestRunEqualsStep(t *testing.T) {
	testenv.Check(t, func(t *rapid.T) {
		d := newDice(rapid.Uint64().Draw(t, "seed"))
		stops := rapid.SliceOfN(rapid.Uint16Range(0, ProgramWords+9), 0, 20).Draw(t, "stops")
		longest := rapid.IntRange(1, 200).Draw(t, "longest slice")
		rom, fast := d.rom(), d.state()
		program := Compile(rom, stops)
		for range 1000 {
			d.disturb(&fast)
			before, slow, cycles := fast, fast, d.IntN(longest+1)
			got, want := fast.Run(program, cycles), runByStep(&slow, rom, stops, cycles)
			if got != want || fast != slow {
				t.Fatalf("ran %d of %d cycles, want %d\nfrom %+v\n got %+v\nwant %+v", got, cycles, want, before, fast, slow)
			}
			idle := fast.Idle(program)
			compiled, moved := fast, slow.Step(rom)
			movedCompiled := compiled.StepCompiled(program)
			if movedCompiled != moved || compiled != slow {
				t.Fatalf("StepCompiled differs from Step on %+v", fast)
			}
			if idle && slow != fast {
				t.Fatalf("idle, yet Step changes %+v", fast)
			}
			if got == 0 {
				fast = slow
			}
		}
	})
}

func TestThePinsKeepStillWhileTheChipIsQuiet(t *testing.T) {
	promised := 0
	testenv.Check(t, func(t *rapid.T) {
		d := newDice(rapid.Uint64().Draw(t, "seed"))
		rom, s := d.rom(), d.state()
		program := Compile(rom, nil)
		for range 1000 {
			d.disturb(&s)
			before, quiet := s, min(s.Quiet(program), 300)
			for range quiet {
				s.Step(rom)
				if s.Pins() != before.Pins() {
					t.Fatalf("the pins changed within %d cycles of %+v", quiet, before)
				}
			}
			s.Step(rom)
			promised += quiet
		}
	})
	if promised == 0 {
		t.Error("the chip was never quiet")
	}
}

func TestRunEqualsStepOnEveryMoveWithEveryOperation(t *testing.T) {
	d := newDice(1)
	rom := d.rom()
	for operation := range uint32(128) { // P, ALU and ASL
		for pc := range uint32(ProgramWords) { // RPDCR, SRC and DST
			rom.Program[pc] = operation<<14 | d.Uint32N(32)<<9 | pc
		}
		program := Compile(rom, nil)
		for pc := range uint16(ProgramWords) {
			fast := d.state()
			fast.PC = pc
			slow := fast
			slow.Step(rom)
			fast.Run(program, 1)
			if fast != slow {
				t.Fatalf("%+v:\n got %+v\nwant %+v", Decode(rom.Program[pc]), fast, slow)
			}
		}
	}
}

func TestCompileHasRoomForTheLongestWords(t *testing.T) {
	longest := Instruction{Form: FormRT, Src: SrcA, Dst: DstK, ALU: ALUAdd, P: OperandM, DPL: DPInc, RPDec: true}
	rom := romOf(slices.Repeat([]Instruction{longest}, ProgramWords)...)
	fast := State{PC: pcMask, A: 3, Stack: [4]uint16{500, 511}, Depth: 2}
	slow := fast
	runByStep(&slow, rom, nil, 2)
	fast.Run(Compile(rom, nil), 2)
	if fast != slow {
		t.Errorf("got %+v\nwant %+v", fast, slow)
	}
}

func TestRunSkipsWaits(t *testing.T) {
	for _, b := range []Branch{BranchJMP, branchJNRQM, branchJNSIAK, branchJNSOAK, branchJNCA, branchJDPL0} {
		program := Compile(romOf(ldi(DstA, 7), jump(b, 1)), nil)
		var s State
		if s.Idle(program) {
			t.Errorf("branch %02Xh: idle before the wait", b)
		}
		ran := s.Run(program, math.MaxInt)
		if ran != math.MaxInt || s != (State{PC: 1, A: 7}) || !s.Idle(program) {
			t.Errorf("branch %02Xh: ran %d, idle %v, state %+v", b, ran, s.Idle(program), s)
		}
	}
}

func TestNotIdle(t *testing.T) {
	for name, c := range map[string]struct {
		word  Instruction
		state State
	}{
		"condition false":  {word: jump(branchJRQM, 0)},
		"call to itself":   {word: jump(BranchCALL, 0)},
		"undefined branch": {word: jump(0x13, 0)},
		"interrupted":      {jump(BranchJMP, 0), State{EntryCycles: 2}},
		"stale product":    {jump(BranchJMP, 0), State{K: 2, L: 3}},
	} {
		if c.state.Idle(Compile(romOf(c.word), nil)) {
			t.Errorf("%s: idle", name)
		}
	}
}

func TestRunReturnsEarly(t *testing.T) {
	rom := romOf(ldi(DstA, 1), ldi(DstSR, SRP0|SRDMA), ldi(DstB, 2), move(DstDR, SrcA), ldi(DstK, 3), ldi(DstL, 4), ret)
	program := Compile(rom, []uint16{5})
	var s State
	expect := func(why string, want int) {
		t.Helper()
		if ran := s.Run(program, 100); ran != want {
			t.Fatalf("%s: ran %d cycles, want %d", why, ran, want)
		}
	}
	expect("P0 rises", 2)
	expect("DRQ rises", 2)
	expect("a stop is next", 1)
	expect("on the stop", 0)
	s.Step(rom)
	expect("the stack underflows", 1)
}

func TestProgramKeepsItsOwnROM(t *testing.T) {
	rom := romOf(move(DstA, SrcRO), move(DstDR, SrcRO))
	rom.Data[0] = 1
	program := Compile(rom, nil)
	*rom = ROM{}
	var s State
	s.Run(program, 2)
	if s.A != 8 || s.DR != 8 {
		t.Errorf("A = %d, DR = %d, want 8", s.A, s.DR)
	}
}
