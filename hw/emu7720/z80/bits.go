package z80

// Groups of the CB page, by the x field.
const (
	groupShift = iota
	groupBIT
	groupRES
	groupSET
)

// executeCB runs the shifts and the bit instructions.
func (c *cpu) executeCB() {
	if c.index != nil {
		addr := c.indexedAddress()
		op := c.operand() // after d, and no M1 cycle
		c.idle(2)
		c.bitsInMemory(op, addr)
		return
	}
	op := c.opcode()
	if op&7 == regMemory {
		c.bitsInMemory(op, c.HL())
		return
	}
	r := c.register(op & 7)
	*r = c.bitOperation(op, *r, *r)
}

func (c *cpu) bitsInMemory(op byte, addr uint16) {
	v := c.bitOperation(op, c.read(addr), byte(c.WZ>>8))
	c.idle(1)
	x, _, z := fields(op)
	if x == groupBIT {
		return
	}
	c.write(addr, v)
	if z != regMemory {
		*c.register(z) = v // undocumented: the indexed forms also load a register
	}
}

// bitOperation returns the new value of v. BIT takes flags X and Y from leak.
func (c *cpu) bitOperation(op, v, leak byte) byte {
	switch x, y, _ := fields(op); x {
	case groupShift:
		result, carry := shift(y, v, c.F)
		c.setFlags(logicFlags[result] | carry)
		return result
	case groupBIT:
		c.setFlags(logicFlags[v&(1<<y)]&flagsSZP | leak&flagsXY | flagH | c.F&flagC)
		return v
	case groupRES:
		return v &^ (1 << y)
	default:
		return v | 1<<y
	}
}
