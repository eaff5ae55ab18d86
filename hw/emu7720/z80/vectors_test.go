package z80

import (
	"compress/gzip"
	"encoding/json"
	"fmt"
	"os"
	"slices"
	"testing"

	"lab7720/internal/testkit/testenv"
)

// vector is a case of SingleStepTests/z80.
type vector struct {
	Name           string
	Initial, Final vectorState
	Ports          []portAccess
	TStates        int
}

type vectorState struct {
	A, F, B, C, D, E, H, L, I, R byte
	IM, IFF1, IFF2, EI, P, Q     byte
	IX, IY, SP, PC, WZ           uint16

	AltAF uint16 `json:"af_"`
	AltBC uint16 `json:"bc_"`
	AltDE uint16 `json:"de_"`
	AltHL uint16 `json:"hl_"`
	RAM   [][2]uint16
}

type portAccess struct {
	port      uint16
	value     byte
	direction string
}

func (p *portAccess) UnmarshalJSON(text []byte) error {
	return json.Unmarshal(text, &[]any{&p.port, &p.value, &p.direction})
}

func (v vectorState) state() State {
	s := State{
		A: v.A, F: v.F, B: v.B, C: v.C, D: v.D, E: v.E, H: v.H, L: v.L, I: v.I, R: v.R,
		IX: v.IX, IY: v.IY, SP: v.SP, PC: v.PC, WZ: v.WZ, Q: v.Q,
		AltAF: v.AltAF, AltBC: v.AltBC, AltDE: v.AltDE, AltHL: v.AltHL,
		IM: v.IM, IFF1: v.IFF1 != 0, IFF2: v.IFF2 != 0,
	}
	if v.EI != 0 {
		s.After = AfterEI
	} else if v.P != 0 {
		s.After = AfterLoadIR
	}
	return s
}

func (v vectorState) fill(m *Memory) {
	*m = Memory{RAMSize: len(m.Bytes)}
	for _, cell := range v.RAM {
		m.Bytes[cell[0]] = byte(cell[1])
	}
}

// testBus is memory with devices that record what reaches them.
type testBus struct {
	Memory
	input        byte   // what every port reads
	supplied     []byte // what acknowledge cycles read
	ports        []portAccess
	acknowledges int
	retis        int
	reads        []uint16
}

func (b *testBus) Fetch(addr uint16) byte { return b.Bytes[addr] }
func (b *testBus) Reti()                  { b.retis++ }

func (b *testBus) Read(addr uint16) byte {
	b.reads = append(b.reads, addr)
	return b.Bytes[addr]
}

func (b *testBus) In(port uint16) byte {
	b.ports = append(b.ports, portAccess{port, b.input, "r"})
	return b.input
}

func (b *testBus) Out(port uint16, v byte) {
	b.ports = append(b.ports, portAccess{port, v, "w"})
}

func (b *testBus) Acknowledge() byte {
	b.acknowledges++
	if b.acknowledges > len(b.supplied) {
		return floatingBus
	}
	return b.supplied[b.acknowledges-1]
}

func readVectors(t *testing.T) []vector {
	file, err := os.Open(testenv.Data(t, "z80", "z80-steps.jsonl.gz"))
	if err != nil {
		t.Fatal(err)
	}
	defer file.Close()
	text, err := gzip.NewReader(file)
	if err != nil {
		t.Fatal(err)
	}
	var vectors []vector
	for decoder := json.NewDecoder(text); decoder.More(); {
		var v vector
		if err := decoder.Decode(&v); err != nil {
			t.Fatal(err)
		}
		vectors = append(vectors, v)
	}
	return vectors
}

// check runs the case on one path and describes the first difference.
func (v vector) check(bus *testBus, scratch *Memory, path func(*State) int) error {
	*bus = testBus{}
	v.Initial.fill(&bus.Memory)
	if len(v.Ports) > 0 {
		bus.input = v.Ports[0].value
	}
	got, want := v.Initial.state(), v.Final.state()
	want.Halted = slices.Contains([]string{"76", "DD 76", "FD 76"}, v.opcode())
	tstates := path(&got)
	v.Final.fill(scratch)
	switch {
	case got != want:
		return fmt.Errorf("state\n got %+v\nwant %+v", got, want)
	case tstates != v.TStates:
		return fmt.Errorf("%d T-states, want %d", tstates, v.TStates)
	case bus.Bytes != scratch.Bytes:
		return fmt.Errorf("memory is not %v", v.Final.RAM)
	case !slices.Equal(bus.ports, v.Ports):
		return fmt.Errorf("ports %v, want %v", bus.ports, v.Ports)
	case (bus.retis == 1) != (v.opcode() == "ED 4D"):
		return fmt.Errorf("%d calls of Reti", bus.retis)
	}
	return nil
}

func (v vector) opcode() string { return v.Name[:len(v.Name)-len(" 0000")] }

func TestVectors(t *testing.T) {
	vectors := readVectors(t)
	if len(vectors) != 40100 {
		t.Fatalf("read %d cases, want 40100", len(vectors))
	}
	bus, scratch := new(testBus), new(Memory)
	failures := 0
	for _, v := range vectors {
		step := func(s *State) int { return s.Step(bus) }
		run := func(s *State) int {
			tstates := s.Run(&bus.Memory, 1)
			if len(v.Ports) > 0 || v.opcode() == "ED 4D" {
				tstates += s.Step(bus) // Run must have left it alone
			}
			return tstates
		}
		for name, path := range map[string]func(*State) int{"Step": step, "Run": run} {
			if err := v.check(bus, scratch, path); err != nil {
				t.Errorf("%s by %s: %v", v.Name, name, err)
				failures++
				if failures == 10 {
					t.FailNow()
				}
			}
		}
	}
}
