package z80

// Memory is a flat address space with one window of RAM.
type Memory struct {
	Bytes    [65536]byte
	RAMStart uint16
	RAMSize  int // a window that passes FFFFh goes on at 0
}

// Write stores a byte, unless the address is outside the RAM window.
func (m *Memory) Write(addr uint16, v byte) {
	if int(addr-m.RAMStart) < m.RAMSize {
		m.Bytes[addr] = v
	}
}

// Run leaves the same state as Steps repeated while tstates < budget, so it
// can pass the budget by part of an instruction. It returns early, perhaps
// with 0, before an interrupt entry and before an instruction that does I/O or
// is RETI: the caller then uses Step. A halted CPU uses up any budget at once.
func (s *State) Run(m *Memory, budget int) (tstates int) {
	for tstates < budget && !s.Interrupting() {
		// An interrupt that waits here is only put off for one Step.
		undisturbed := !s.interruptWaiting()
		switch {
		case s.Halted && undisturbed:
			return tstates + s.sleep(budget-tstates)
		case undisturbed && families[m.Bytes[s.PC]] != opRare:
			tstates += s.runCommon(m, budget-tstates)
		case !s.Halted && m.needsDevice(s.PC):
			return tstates
		default:
			tstates += s.Step(memoryBus{m})
		}
	}
	return tstates
}

// sleep runs as many halted cycles as cover the budget.
func (s *State) sleep(budget int) (tstates int) {
	cycles := (budget-1)/haltClocks + 1
	s.refresh(cycles)
	s.Q, s.After = 0, AfterOther
	return cycles * haltClocks
}

// needsDevice reports whether the instruction at pc does I/O or is RETI.
func (m *Memory) needsDevice(pc uint16) bool {
	op, next := m.Bytes[pc], m.Bytes[pc+1]
	switch op {
	case prefixED:
		x, _, z := fields(next)
		return x == 1 && z <= 1 || isBlock(next) && z >= blockIn || next == opRETI
	case prefixIX, prefixIY:
		op = next
	}
	const opOut, opIn = 0xD3, 0xDB
	return op == opOut || op == opIn
}

// memoryBus lets Run use Step. Run stops short of the methods for devices.
type memoryBus struct{ *Memory }

const floatingBus = 0xFF

func (b memoryBus) Read(addr uint16) byte  { return b.Bytes[addr] }
func (b memoryBus) Fetch(addr uint16) byte { return b.Bytes[addr] }
func (memoryBus) In(uint16) byte           { return floatingBus }
func (memoryBus) Out(uint16, byte)         {}
func (memoryBus) Acknowledge() byte        { return floatingBus }
func (memoryBus) Reti()                    {}
