package z80

const opRETI = 0x4D // after ED

var interruptModes = [4]byte{0, 0, 1, 2}

// executeED runs the ED page. Its unassigned opcodes do nothing.
func (c *cpu) executeED(op byte) {
	switch x, y, z := fields(op); {
	case x == 1:
		c.extended(y, z)
		if op == opRETI {
			c.bus.Reti()
		}
	case isBlock(op):
		c.block(y, z)
	}
}

// extended runs ED 01yyyzzz.
func (c *cpu) extended(y, z byte) {
	p, q := y>>1, y&1 != 0
	switch z {
	case 0: // IN r,(C); without a register it only sets the flags
		v := c.in(c.BC())
		c.WZ = c.BC() + 1
		c.setFlags(logicFlags[v] | c.F&flagC)
		if y != regMemory {
			c.set(y, v)
		}
	case 1: // OUT (C),r; without a register it sends 0
		var v byte
		if y != regMemory {
			v = c.get(y)
		}
		c.out(c.BC(), v)
		c.WZ = c.BC() + 1
	case 2: // SBC HL,rr and ADC HL,rr
		operation := byte(aluSBC)
		if q {
			operation = aluADC
		}
		c.finishWordArithmetic(carryWords(operation, c.HL(), c.pair(p), c.F))
	case 3:
		c.directPair(p, q)
	case 4: // NEG
		c.setResult(subtract(0, c.A, 0))
	case 5: // RETN, RETI
		c.IFF1 = c.IFF2
		c.jump(c.pop())
	case 6: // IM
		c.IM = interruptModes[y&3]
	case 7:
		c.special(y)
	}
}

// special runs ED 01yyy111.
func (c *cpu) special(y byte) {
	switch y {
	case 0: // LD I,A
		c.idle(1)
		c.I = c.A
	case 1: // LD R,A
		c.idle(1)
		c.R = c.A
	case 2:
		c.loadIR(c.I)
	case 3:
		c.loadIR(c.R)
	case 4: // RRD
		v := c.read(c.HL())
		c.finishDigitRotation(c.A<<4|v>>4, v&0x0F)
	case 5: // RLD
		v := c.read(c.HL())
		c.finishDigitRotation(v<<4|c.A&0x0F, v>>4)
	}
}

// loadIR is LD A,I or LD A,R.
func (c *cpu) loadIR(v byte) {
	c.idle(1)
	c.A, c.After = v, AfterLoadIR
	c.setFlags(resultFlags[v] | flagIf(c.IFF2, flagP) | c.F&flagC)
}

func (c *cpu) finishDigitRotation(memory, digit byte) {
	c.idle(4)
	c.write(c.HL(), memory)
	c.A, c.WZ = c.A&0xF0|digit, c.HL()+1
	c.setFlags(logicFlags[c.A] | c.F&flagC)
}
