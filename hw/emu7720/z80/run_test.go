package z80

import (
	"encoding/binary"
	"math/rand/v2"
	"testing"

	"pgregory.net/rapid"

	"lab7720/internal/testkit/testenv"
)

func TestRAMWindow(t *testing.T) {
	for _, c := range []struct {
		start   uint16
		size    int
		addr    uint16
		written bool
	}{
		{0x8000, 0x100, 0x7FFF, false},
		{0x8000, 0x100, 0x8000, true},
		{0x8000, 0x100, 0x80FF, true},
		{0x8000, 0x100, 0x8100, false},
		{0xFFFF, 2, 0x0000, true},
		{0, 0, 0, false},
		{0, 0x10000, 0xFFFF, true},
	} {
		m := Memory{RAMStart: c.start, RAMSize: c.size}
		m.Write(c.addr, 1)
		if (m.Bytes[c.addr] == 1) != c.written {
			t.Errorf("%+v: the byte is %d", c, m.Bytes[c.addr])
		}
	}
}

// stepUntil is what Run promises. It finds the instructions that need a device
// by trying them, so it shares no decoding with Run.
func stepUntil(s *State, bus *testBus, budget int) (tstates int) {
	for tstates < budget && !s.Interrupting() {
		trial, probe := *s, deviceProbe{memoryBus: memoryBus{&bus.Memory}}
		trial.Step(&probe)
		if probe.touched {
			break
		}
		tstates += s.Step(bus)
	}
	return tstates
}

type deviceProbe struct {
	memoryBus
	touched bool
}

func (p *deviceProbe) Write(uint16, byte) {}
func (p *deviceProbe) In(uint16) byte     { p.touched = true; return 0 }
func (p *deviceProbe) Out(uint16, byte)   { p.touched = true }
func (p *deviceProbe) Reti()              { p.touched = true }

// randomMachine fills the registers and memory with noise, rich in the opcodes
// whose effect reaches into the next instruction.
func randomMachine(t *rapid.T) (State, *testBus) {
	var seed [32]byte
	binary.LittleEndian.PutUint64(seed[:], rapid.Uint64().Draw(t, "seed"))
	noise := rand.NewChaCha8(seed)
	bus := new(testBus)
	_, _ = noise.Read(bus.Bytes[:])
	bus.RAMStart = rapid.Uint16().Draw(t, "RAM start")
	bus.RAMSize = 0x10000 - rapid.IntRange(0, 0x10000).Draw(t, "ROM size")
	tricky := []byte{codeEI, codeDI, codeHALT, prefixIX, prefixED, 0x37, 0x3F, 0x57, opRETI}
	random := rand.New(noise)
	for range rapid.IntRange(0, 20000).Draw(t, "tricky bytes") {
		bus.Bytes[uint16(random.Uint32())] = tricky[random.IntN(len(tricky))]
	}
	var s State
	if err := binary.Read(noise, binary.LittleEndian, &s); err != nil {
		t.Fatal(err)
	}
	s.IM, s.After, s.Halted = s.IM%3, s.After%4, rapid.Bool().Draw(t, "halted")
	return s, bus
}

func TestRunEqualsStep(t *testing.T) {
	testenv.Check(t, func(t *rapid.T) {
		plain, plainBus := randomMachine(t)
		fast, fastBus := plain, &testBus{Memory: plainBus.Memory}
		for range 200 {
			budget := rapid.IntRange(-1, 2000).Draw(t, "budget")
			event := rapid.Uint32().Draw(t, "event")
			for _, s := range []*State{&plain, &fast} {
				s.INT, s.NMI = event%3 == 1, s.NMI || event%7 == 2
				if event%5 == 3 {
					s.PC = uint16(event >> 3) // random code soon falls into a loop
				}
			}
			want := stepUntil(&plain, plainBus, budget)
			got := fast.Run(&fastBus.Memory, budget)
			if got != want || fast != plain {
				t.Fatalf("Run took %d T-states to %+v\nStep took %d to %+v", got, fast, want, plain)
			}
			if fastBus.Bytes != plainBus.Bytes {
				t.Fatal("Run and Step leave different memory")
			}
			if got < budget {
				plain.Step(plainBus)
				fast.Step(fastBus)
			}
		}
	})
}

// Operands and the stack wrap at the top of memory, where random tests seldom look.
func TestRunEqualsStepAtTheTopOfMemory(t *testing.T) {
	for op := range 256 {
		for _, addr := range []uint16{0xFFFE, 0xFFFF, 0, 1} {
			bus := &testBus{Memory: Memory{RAMSize: 0x10000}}
			bus.Bytes[addr], bus.Bytes[addr+1], bus.Bytes[addr+2] = byte(op), 0xFF, 0xFF
			memory := bus.Memory
			plain := State{PC: addr, SP: addr, A: 1, B: 0xFF, C: 0xFF, H: 2, L: 3}
			fast := plain
			if stepUntil(&plain, bus, 1) != fast.Run(&memory, 1) || fast != plain || memory != bus.Memory {
				t.Errorf("%02X at %04X: Run leaves %+v\nStep leaves %+v", op, addr, fast, plain)
			}
		}
	}
}
