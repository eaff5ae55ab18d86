package z80

// Codes of the 3-bit register field.
const (
	regB = iota
	regC
	regD
	regE
	regH
	regL
	regMemory // (HL), (IX+d) or (IY+d)
	regA
)

// Codes of the 2-bit register pair field.
const (
	pairBC = iota
	pairDE
	pairHL
	pairSP // AF in PUSH and POP
)

// fields cuts an opcode into its bits xxyyyzzz. Where y names a register pair
// it is cut again, into ppq.
func fields(op byte) (x, y, z byte) { return op >> 6, op >> 3 & 7, op & 7 }

// register returns a register by its code, whatever the prefix.
func (s *State) register(r byte) *byte {
	switch r {
	case regB:
		return &s.B
	case regC:
		return &s.C
	case regD:
		return &s.D
	case regE:
		return &s.E
	case regH:
		return &s.H
	case regL:
		return &s.L
	}
	return &s.A
}

// get reads an 8-bit operand. A prefix makes H and L the halves of IX or IY.
func (c *cpu) get(r byte) byte {
	switch {
	case r == regMemory:
		return c.read(c.memoryOperand())
	case c.index != nil && r == regH:
		return byte(*c.index >> 8)
	case c.index != nil && r == regL:
		return byte(*c.index)
	}
	return *c.register(r)
}

// set writes a register, as get reads it.
func (c *cpu) set(r, v byte) {
	switch {
	case c.index != nil && r == regH:
		*c.index = word(v, byte(*c.index))
	case c.index != nil && r == regL:
		*c.index = word(byte(*c.index>>8), v)
	default:
		*c.register(r) = v
	}
}

// memoryOperand returns HL, or fetches d and returns IX+d or IY+d.
func (c *cpu) memoryOperand() uint16 {
	if c.index == nil {
		return c.HL()
	}
	c.idle(5)
	return c.indexedAddress()
}

func (c *cpu) indexedAddress() uint16 {
	c.WZ = displace(*c.index, c.operand())
	return c.WZ
}

func (c *cpu) pair(p byte) uint16 {
	switch {
	case p == pairBC:
		return c.BC()
	case p == pairDE:
		return c.DE()
	case p == pairSP:
		return c.SP
	case c.index != nil:
		return *c.index
	}
	return c.HL()
}

func (c *cpu) setPair(p byte, v uint16) {
	switch {
	case p == pairBC:
		c.SetBC(v)
	case p == pairDE:
		c.SetDE(v)
	case p == pairSP:
		c.SP = v
	case c.index != nil:
		*c.index = v
	default:
		c.SetHL(v)
	}
}

var conditionFlags = [4]byte{flagZ, flagC, flagP, flagS}

// holds tests a condition: NZ, Z, NC, C, PO, PE, P or M.
func holds(condition, f byte) bool {
	return (f&conditionFlags[condition>>1&3] != 0) == (condition&1 != 0)
}
