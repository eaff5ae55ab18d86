package z80

import (
	"slices"
	"testing"
)

const (
	origin   = 0x1234
	stackTop = 0xF000

	codeNOP  = 0x00
	codeHALT = 0x76
	codeDI   = 0xF3
	codeEI   = 0xFB
)

// machine is a CPU in mode 1, with interrupts on, at the start of a program.
type machine struct {
	State
	bus *testBus
	t   *testing.T
}

func newMachine(t *testing.T, program ...byte) *machine {
	m := &machine{State{PC: origin, SP: stackTop, IM: 1, IFF1: true, IFF2: true}, new(testBus), t}
	m.bus.RAMSize = len(m.bus.Bytes)
	copy(m.bus.Bytes[origin:], program)
	return m
}

func (m *machine) step(wantPC uint16, wantClocks int) {
	m.t.Helper()
	if clocks := m.Step(m.bus); m.PC != wantPC || clocks != wantClocks {
		m.t.Fatalf("Step went to %04X in %d T-states, want %04X in %d", m.PC, clocks, wantPC, wantClocks)
	}
}

func (m *machine) run(budget, wantClocks int) {
	m.t.Helper()
	if clocks := m.Run(&m.bus.Memory, budget); clocks != wantClocks {
		m.t.Fatalf("Run(%d) = %d, want %d", budget, clocks, wantClocks)
	}
}

// enter checks that the next Step enters a handler, and where it will return.
func (m *machine) enter(handler uint16, clocks int, returnTo uint16) {
	m.t.Helper()
	if !m.Interrupting() {
		m.t.Fatalf("no interrupt at %04X", m.PC)
	}
	m.run(100, 0)
	sp := m.SP
	m.step(handler, clocks)
	if pushed := m.bus.word(m.SP); pushed != returnTo || m.SP != sp-2 {
		m.t.Fatalf("pushed %04X at %04X, want %04X at %04X", pushed, m.SP, returnTo, sp-2)
	}
}

func TestInterruptModes(t *testing.T) {
	for _, c := range []struct {
		name     string
		mode     byte
		supplied []byte
		handler  uint16
		clocks   int
	}{
		{"mode 0, RST", 0, []byte{0xD7}, 0x0010, 13},
		{"mode 0, CALL", 0, []byte{0xCD, 0x78, 0x56}, 0x5678, 19},
		{"mode 1 ignores the bus", 1, []byte{0xD7}, 0x0038, 13},
		{"mode 2", 2, []byte{0x10}, 0xBBAA, 19},
		{"mode 2, odd vector", 2, []byte{0x11}, 0xCCBB, 19},
	} {
		t.Run(c.name, func(t *testing.T) {
			m := newMachine(t)
			m.IM, m.I, m.R, m.INT, m.bus.supplied = c.mode, 0x40, 0xFF, true, c.supplied
			copy(m.bus.Bytes[0x4010:], []byte{0xAA, 0xBB, 0xCC})
			m.enter(c.handler, c.clocks, origin)
			want := State{PC: c.handler, WZ: c.handler, SP: stackTop - 2, IM: c.mode, I: 0x40, R: 0x80, INT: true}
			if m.State != want || m.bus.acknowledges != len(c.supplied) {
				t.Errorf("got %+v after %d acknowledges\nwant %+v", m.State, m.bus.acknowledges, want)
			}
		})
	}
}

func TestINTIsALevel(t *testing.T) {
	m := newMachine(t, codeDI, codeNOP, codeEI, codeNOP, codeNOP)
	m.step(origin+1, 4)
	m.INT = true
	m.step(origin+2, 4)
	m.INT = false
	m.run(12, 12)
	if m.Interrupting() {
		t.Error("the CPU remembered an INT that came and went while it was masked")
	}
}

func TestEIWaitsOneInstruction(t *testing.T) {
	for name, advance := range map[string]func(*machine){
		"Step": func(m *machine) { m.step(origin+1, 4); m.step(origin+2, 4); m.step(origin+3, 4) },
		"Run":  func(m *machine) { m.run(100, 12) },
		"Runs": func(m *machine) { m.run(1, 4); m.run(1, 4); m.run(100, 4) },
	} {
		t.Run(name, func(t *testing.T) {
			m := newMachine(t, codeEI, codeEI, codeHALT)
			m.IFF1, m.IFF2, m.INT = false, false, true
			advance(m)
			m.enter(mode1Address, 13, origin+3)
		})
	}
}

func TestEIThenDILetsNothingIn(t *testing.T) {
	m := newMachine(t, codeEI, codeDI)
	m.IFF1, m.INT = false, true
	m.run(100, 100)
}

func TestNMI(t *testing.T) {
	m := newMachine(t, codeEI)
	copy(m.bus.Bytes[nmiAddress:], []byte{codeNOP, prefixED, 0x45}) // RETN
	m.step(origin+1, 4)
	m.NMI, m.INT = true, true
	m.enter(nmiAddress, 11, origin+1) // EI does not delay it
	if m.NMI || m.IFF1 || !m.IFF2 || m.R != 2 || m.bus.acknowledges != 0 {
		t.Fatalf("in the handler: %+v", m.State)
	}
	m.NMI = true
	m.enter(nmiAddress, 11, nmiAddress)
	if !m.IFF2 {
		t.Fatal("a nested NMI lost IFF2")
	}
	m.SP += 2
	m.run(100, 4+14)
	m.NMI = true
	m.enter(nmiAddress, 11, origin+1) // it outranks INT
	m.run(100, 4+14)
	m.enter(mode1Address, 13, origin+1)
	if m.bus.retis != 0 {
		t.Error("RETN reached the daisy chain")
	}
}

func TestHaltKeepsPCAndFlipFlops(t *testing.T) {
	for _, enabled := range []bool{false, true} {
		m := newMachine(t, codeHALT, 0x3C) // INC A
		m.IFF1, m.IFF2 = enabled, enabled
		for range 3 {
			m.step(origin+1, 4)
		}
		if !m.Halted || m.IFF1 != enabled || m.IFF2 != enabled || m.R != 3 || m.A != 0 {
			t.Fatalf("halted: %+v", m.State)
		}
		m.INT = true
		if enabled {
			m.enter(mode1Address, 13, origin+1)
		} else {
			m.run(40, 40)
			m.NMI = true
			m.enter(nmiAddress, 11, origin+1)
		}
		if m.Halted {
			t.Error("still halted in the handler")
		}
	}
}

func TestHaltSpansRuns(t *testing.T) {
	m := newMachine(t, codeHALT, 0xDB, 0x00) // the IN must not stop a halted Run
	m.R = 0x80
	m.run(10, 12)
	m.run(1<<30+1, 1<<30+4)
	if !m.Halted || m.R != 0x84 {
		t.Fatalf("after 3 and 2^28+1 cycles: %+v", m.State)
	}
	m.INT = true
	m.enter(mode1Address, 13, origin+1)
}

func TestInterruptAfterLoadIRClearsParity(t *testing.T) {
	for _, load := range []byte{0x57, 0x5F} {
		for _, c := range []struct {
			name   string
			nops   int
			nmi    bool
			parity byte
		}{
			{"INT at once", 0, false, 0},
			{"INT later", 1, false, flagP},
			{"NMI", 0, true, flagP},
		} {
			m := newMachine(t, prefixED, load)
			m.run(9+4*c.nops, 9+4*c.nops)
			m.INT, m.NMI = true, c.nmi
			m.Step(m.bus)
			if m.IFF1 || m.F&flagP != c.parity {
				t.Errorf("ED %02X, %s: %+v", load, c.name, m.State)
			}
		}
	}
}

func TestInterruptBetweenBlockRounds(t *testing.T) {
	m := newMachine(t, prefixED, 0xB0) // LDIR
	m.SetBC(5)
	m.run(22, 42)
	m.INT = true
	m.enter(mode1Address, 13, origin)
	if m.BC() != 3 {
		t.Errorf("BC = %d, want 3", m.BC())
	}
}

func TestPrefixChains(t *testing.T) {
	m := newMachine(t, prefixIX, prefixIX, prefixIY, 0x23, prefixIX, prefixED, 0x6A) // INC IY; ADC HL,HL
	m.SetHL(3)
	m.step(origin+1, 4)
	m.INT, m.NMI = true, true
	m.run(100, 4+10)
	m.INT, m.NMI = false, false
	m.run(5, 4+15)
	if m.IX != 0 || m.IY != 1 || m.HL() != 6 || m.R != 7 {
		t.Errorf("only the last prefix should count: %+v", m.State)
	}
}

func TestMemoryFullOfPrefixes(t *testing.T) {
	m := newMachine(t)
	copy(m.bus.Bytes[:], slices.Repeat([]byte{prefixIX}, len(m.bus.Bytes)))
	m.step(origin+1, 4)
	m.run(1<<20, 1<<20)
	m.After, m.IM, m.INT, m.bus.supplied = AfterOther, 0, true, m.bus.Bytes[:]
	m.step(origin+1, 6)
}

func TestOnlyDataIsRead(t *testing.T) {
	m := newMachine(t, prefixIX, prefixCB, 0x02, 0x46) // BIT 0,(IX+2)
	m.IX = 0x8000
	m.step(origin+4, 20)
	if !slices.Equal(m.bus.reads, []uint16{0x8002}) {
		t.Errorf("Read saw %04X, want only 8002", m.bus.reads)
	}
}

func TestReset(t *testing.T) {
	s := State{
		B: 1, IX: 2, INT: true, PC: 3, I: 4, R: 5, IM: 2, WZ: 6, Q: 7,
		IFF1: true, IFF2: true, Halted: true, NMI: true, After: AfterEI,
	}
	s.Reset()
	if want := (State{B: 1, IX: 2, INT: true, A: 0xFF, F: 0xFF, SP: 0xFFFF}); s != want {
		t.Errorf("got %+v\nwant %+v", s, want)
	}
}
