package z80

// Kinds of block instruction, by the z field.
const (
	blockLoad = iota
	blockCompare
	blockIn
	blockOut
)

// isBlock reports whether an opcode of the ED page is 101rd0zz.
func isBlock(op byte) bool { return op&0xE4 == 0xA0 }

// block runs one round of LDI, CPI, INI, OUTI or their D, IR and DR forms.
func (c *cpu) block(y, kind byte) {
	step := direction(y)
	var more bool
	switch kind {
	case blockLoad:
		more = c.loadRound(step)
	case blockCompare:
		more = c.compareRound(step)
	case blockIn:
		more = c.inRound(step)
	case blockOut:
		more = c.outRound(step)
	}
	c.SetHL(c.HL() + step)
	if repeats := y&2 != 0; !repeats || !more {
		return
	}
	c.idle(5)
	c.PC -= 2
	c.WZ = c.PC + 1
	c.setFlags(c.F&^flagsXY | byte(c.PC>>8)&flagsXY)
	if kind >= blockIn {
		c.setFlags(repeatedIOFlags(c.B, c.F))
	}
}

func (c *cpu) loadRound(step uint16) (more bool) {
	v := c.read(c.HL())
	c.write(c.DE(), v)
	c.idle(2)
	c.SetDE(c.DE() + step)
	c.setFlags(c.F&(flagS|flagZ|flagC) | c.countDown(v+c.A))
	return c.BC() != 0
}

func (c *cpu) compareRound(step uint16) (more bool) {
	difference, f := subtract(c.A, c.read(c.HL()), 0)
	c.idle(5)
	c.WZ += step
	c.setFlags(f&(flagS|flagZ|flagH|flagN) | c.F&flagC | c.countDown(difference-f&flagH/flagH))
	return c.BC() != 0 && difference != 0
}

// countDown decrements BC and returns flag P, with X and Y from bits 3 and 1 of leak.
func (c *cpu) countDown(leak byte) (flags byte) {
	c.SetBC(c.BC() - 1)
	return flagIf(c.BC() != 0, flagP) | leak&flagX | leak<<4&flagY
}

func (c *cpu) inRound(step uint16) (more bool) {
	c.idle(1)
	v := c.in(c.BC())
	c.write(c.HL(), v)
	c.WZ = c.BC() + step
	c.B--
	c.setFlags(blockIOFlags(c.B, v, c.C+byte(step)))
	return c.B != 0
}

func (c *cpu) outRound(step uint16) (more bool) {
	c.idle(1)
	v := c.read(c.HL())
	c.B--
	c.out(c.BC(), v)
	c.WZ = c.BC() + step
	c.setFlags(blockIOFlags(c.B, v, c.L+byte(step)))
	return c.B != 0
}

// blockIOFlags come from B and from adding the byte moved to C or L.
func blockIOFlags(b, v, addend byte) byte {
	sum := v + addend
	return resultFlags[b] | flagIf(v >= 0x80, flagN) | flagIf(sum < v, flagH|flagC) | logicFlags[sum&7^b]&flagP
}

// repeatedIOFlags gives H and P in mid-repeat, when B passes the ALU once more.
func repeatedIOFlags(b, f byte) byte {
	next := b
	switch f & (flagC | flagN) {
	case flagC:
		next++
	case flagC | flagN:
		next--
	}
	oddParity := ^logicFlags[next&7] & flagP
	return f&^flagH ^ oddParity | (b^next)&flagH
}
