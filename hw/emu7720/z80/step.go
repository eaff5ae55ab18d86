package z80

const (
	prefixCB = 0xCB
	prefixIX = 0xDD
	prefixED = 0xED
	prefixIY = 0xFD

	nmiAddress   = 0x66
	mode1Address = 0x38
	haltClocks   = 4
)

// cpu is one Step in progress. Instructions are written as machine cycles, so
// their T-states follow from what they do.
type cpu struct {
	*State
	bus        Bus
	clocks     int
	index      *uint16 // IX or IY when it stands in for HL
	previousQ  byte
	fromDevice bool // mode 0: the interrupting device supplies the instruction
}

// Interrupting reports whether the next Step is an interrupt entry.
func (s *State) Interrupting() bool {
	return s.interruptWaiting() && s.After != AfterPrefix && (s.NMI || s.After != AfterEI)
}

func (s *State) interruptWaiting() bool { return s.NMI || s.INT && s.IFF1 }

// Step runs one instruction, one interrupt entry or one halted cycle, and
// returns its T-states. A repeating block instruction runs one round. A DD or
// FD that another prefix cancels is a Step of its own, so every Step is short.
func (s *State) Step(bus Bus) (tstates int) {
	c := cpu{State: s, bus: bus, previousQ: s.Q}
	interrupting, after := s.Interrupting(), s.After
	s.Q, s.After = 0, AfterOther
	switch {
	case interrupting && s.NMI:
		c.enterNMI()
	case interrupting:
		c.enterINT(after)
	case s.Halted:
		s.refresh(1)
		c.idle(haltClocks)
	default:
		c.execute(c.opcode())
	}
	return c.clocks
}

func (c *cpu) enterNMI() {
	c.NMI, c.Halted, c.IFF1 = false, false, false
	c.refresh(1)
	c.idle(4)
	c.call(nmiAddress)
}

func (c *cpu) enterINT(after After) {
	c.Halted, c.IFF1, c.IFF2 = false, false, false
	if after == AfterLoadIR {
		c.F &^= flagP // the NMOS chip clears IFF2 before the load has copied it
	}
	c.fromDevice = true
	c.idle(2) // wait states that let the daisy chain settle
	data := c.opcode()
	switch c.IM {
	case 0:
		c.execute(data)
	case 1:
		c.call(mode1Address)
	default:
		c.idle(1)
		c.push(c.PC)
		c.jump(c.readWord(word(c.I, data)))
	}
}

func (c *cpu) idle(clocks int) { c.clocks += clocks }

// opcode is an M1 cycle: a fetch and a refresh.
func (c *cpu) opcode() byte {
	c.refresh(1)
	c.idle(1)
	return c.operand()
}

func (c *cpu) operand() byte {
	c.clocks += 3
	if c.fromDevice {
		return c.bus.Acknowledge()
	}
	c.PC++
	return c.bus.Fetch(c.PC - 1)
}

func (c *cpu) operandWord() uint16 {
	low := c.operand()
	return word(c.operand(), low)
}

func (c *cpu) read(addr uint16) byte {
	c.clocks += 3
	return c.bus.Read(addr)
}

func (c *cpu) write(addr uint16, v byte) {
	c.clocks += 3
	c.bus.Write(addr, v)
}

func (c *cpu) in(port uint16) byte {
	c.clocks += 4
	return c.bus.In(port)
}

func (c *cpu) out(port uint16, v byte) {
	c.clocks += 4
	c.bus.Out(port, v)
}

func (c *cpu) readWord(addr uint16) uint16 {
	low := c.read(addr)
	return word(c.read(addr+1), low)
}

func (c *cpu) push(v uint16) {
	c.SP -= 2
	c.write(c.SP+1, byte(v>>8))
	c.write(c.SP, byte(v))
}

func (c *cpu) pop() uint16 {
	c.SP += 2
	return c.readWord(c.SP - 2)
}

func (c *cpu) jump(addr uint16) { c.PC, c.WZ = addr, addr }

func (c *cpu) call(addr uint16) {
	c.idle(1)
	c.push(c.PC)
	c.jump(addr)
}

func (c *cpu) setFlags(f byte) { c.F, c.Q = f, f }
