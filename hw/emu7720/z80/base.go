package z80

// execute runs an opcode of the base page, with or without an index prefix.
func (c *cpu) execute(op byte) {
	switch x, y, z := fields(op); x {
	case 0:
		c.executeLow(y, z)
	case 1:
		c.move(y, z)
	case 2:
		c.arithmetic(y, c.get(z))
	case 3:
		c.executeHigh(y, z)
	}
}

// executeLow runs 00yyyzzz.
func (c *cpu) executeLow(y, z byte) {
	p, q := y>>1, y&1 != 0
	switch z {
	case 0:
		c.relative(y)
	case 1:
		if q { // ADD HL,rr
			c.finishWordArithmetic(addWords(c.pair(pairHL), c.pair(p), c.F))
		} else { // LD rr,nn
			c.setPair(p, c.operandWord())
		}
	case 2:
		c.indirect(p, q)
	case 3: // INC rr, DEC rr
		c.idle(2)
		c.setPair(p, c.pair(p)+direction(y))
	case 4:
		c.modify(y, increment)
	case 5:
		c.modify(y, decrement)
	case 6:
		c.loadImmediate(y)
	case 7:
		c.accumulator(y)
	}
}

// executeHigh runs 11yyyzzz.
func (c *cpu) executeHigh(y, z byte) {
	switch z {
	case 0: // RET cc
		c.idle(1)
		if holds(y, c.F) {
			c.jump(c.pop())
		}
	case 1:
		c.popGroup(y)
	case 2: // JP cc,nn
		c.WZ = c.operandWord()
		if holds(y, c.F) {
			c.PC = c.WZ
		}
	case 3:
		c.controlGroup(y)
	case 4: // CALL cc,nn
		c.WZ = c.operandWord()
		if holds(y, c.F) {
			c.call(c.WZ)
		}
	case 5:
		c.pushGroup(y)
	case 6:
		c.arithmetic(y, c.operand())
	case 7: // RST
		c.call(uint16(y) * 8)
	}
}

// direction is +1 for an even y and -1 for an odd one.
func direction(y byte) uint16 { return 1 - uint16(y&1)*2 }

// move is LD r,r'. Beside a memory operand, H and L ignore the prefix.
func (c *cpu) move(to, from byte) {
	switch {
	case to == regMemory && from == regMemory: // HALT
		c.Halted = true
	case to == regMemory:
		c.write(c.memoryOperand(), *c.register(from))
	case from == regMemory:
		*c.register(to) = c.get(from)
	default:
		c.set(to, c.get(from))
	}
}

func (c *cpu) arithmetic(operation, v byte) { c.setResult(alu(operation, c.A, v, c.F)) }

func (c *cpu) setResult(a, f byte) {
	c.A = a
	c.setFlags(f)
}

func (c *cpu) finishWordArithmetic(result uint16, f byte) {
	c.idle(7)
	c.WZ = c.pair(pairHL) + 1
	c.setPair(pairHL, result)
	c.setFlags(f)
}

// relative runs 00yyy000.
func (c *cpu) relative(y byte) {
	switch y {
	case 0: // NOP
	case 1: // EX AF,AF'
		af := c.AF()
		c.SetAF(c.AltAF)
		c.AltAF = af
	case 2: // DJNZ
		c.idle(1)
		c.B--
		c.branch(c.B != 0)
	case 3: // JR
		c.branch(true)
	default: // JR cc
		c.branch(holds(y-4, c.F))
	}
}

func (c *cpu) branch(taken bool) {
	d := c.operand()
	if taken {
		c.idle(5)
		c.jump(displace(c.PC, d))
	}
}

// indirect loads or stores A at (BC), (DE) or (nn), or HL at (nn).
func (c *cpu) indirect(p byte, load bool) {
	var addr uint16
	switch p {
	case pairBC, pairDE:
		addr = c.pair(p)
	case pairHL:
		c.directPair(pairHL, load)
		return
	default:
		addr = c.operandWord()
	}
	if load {
		c.A, c.WZ = c.read(addr), addr+1
	} else {
		c.write(addr, c.A)
		c.WZ = word(c.A, byte(addr+1))
	}
}

// directPair is LD rr,(nn) or LD (nn),rr.
func (c *cpu) directPair(p byte, load bool) {
	addr := c.operandWord()
	c.WZ = addr + 1
	if load {
		c.setPair(p, c.readWord(addr))
		return
	}
	high, low := split(c.pair(p))
	c.write(addr, low)
	c.write(addr+1, high)
}

// modify is INC r or DEC r.
func (c *cpu) modify(r byte, change func(v, f byte) (result, flags byte)) {
	if r != regMemory {
		v, f := change(c.get(r), c.F)
		c.set(r, v)
		c.setFlags(f)
		return
	}
	addr := c.memoryOperand()
	v, f := change(c.read(addr), c.F)
	c.idle(1)
	c.write(addr, v)
	c.setFlags(f)
}

// loadImmediate is LD r,n.
func (c *cpu) loadImmediate(r byte) {
	switch {
	case r != regMemory:
		c.set(r, c.operand())
	case c.index == nil:
		c.write(c.HL(), c.operand())
	default:
		addr := c.indexedAddress()
		c.idle(2) // the rest of the addition overlaps the fetch of n
		c.write(addr, c.operand())
	}
}

// accumulator runs 00yyy111.
func (c *cpu) accumulator(y byte) {
	kept, carry := c.F&flagsSZP, c.F&flagC
	leaked := (c.previousQ ^ c.F | c.A) & flagsXY
	switch y {
	case 0, 1, 2, 3:
		c.setResult(rotateAccumulator(y, c.A, c.F))
	case 4:
		c.setResult(decimalAdjust(c.A, c.F))
	case 5: // CPL
		c.A = ^c.A
		c.setFlags(kept | c.A&flagsXY | flagH | flagN | carry)
	case 6: // SCF
		c.setFlags(kept | leaked | flagC)
	case 7: // CCF
		c.setFlags(kept | leaked | carry*flagH | (carry ^ flagC))
	}
}

// popGroup runs 11yyy001.
func (c *cpu) popGroup(y byte) {
	switch y {
	case 0, 2, 4: // POP rr
		c.setPair(y>>1, c.pop())
	case 6: // POP AF
		c.SetAF(c.pop())
	case 1: // RET
		c.jump(c.pop())
	case 3: // EXX
		bc, de, hl := c.BC(), c.DE(), c.HL()
		c.SetBC(c.AltBC)
		c.SetDE(c.AltDE)
		c.SetHL(c.AltHL)
		c.AltBC, c.AltDE, c.AltHL = bc, de, hl
	case 5: // JP (HL)
		c.PC = c.pair(pairHL)
	case 7: // LD SP,HL
		c.idle(2)
		c.SP = c.pair(pairHL)
	}
}

// controlGroup runs 11yyy011.
func (c *cpu) controlGroup(y byte) {
	switch y {
	case 0: // JP nn
		c.jump(c.operandWord())
	case 1:
		c.executeCB()
	case 2: // OUT (n),A
		n := c.operand()
		c.out(word(c.A, n), c.A)
		c.WZ = word(c.A, n+1)
	case 3: // IN A,(n)
		port := word(c.A, c.operand())
		c.A, c.WZ = c.in(port), port+1
	case 4: // EX (SP),HL
		c.WZ = c.pop()
		c.push(c.pair(pairHL))
		c.idle(3)
		c.setPair(pairHL, c.WZ)
	case 5: // EX DE,HL
		c.D, c.E, c.H, c.L = c.H, c.L, c.D, c.E
	case 6: // DI
		c.IFF1, c.IFF2 = false, false
	case 7: // EI
		c.IFF1, c.IFF2, c.After = true, true, AfterEI
	}
}

// pushGroup runs 11yyy101.
func (c *cpu) pushGroup(y byte) {
	switch y {
	case 0, 2, 4: // PUSH rr
		c.idle(1)
		c.push(c.pair(y >> 1))
	case 6: // PUSH AF
		c.idle(1)
		c.push(c.AF())
	case 1: // CALL nn
		c.call(c.operandWord())
	case 3:
		c.executeIndexed(&c.IX)
	case 5:
		c.executeED(c.opcode())
	case 7:
		c.executeIndexed(&c.IY)
	}
}

// executeIndexed runs what follows DD or FD.
func (c *cpu) executeIndexed(index *uint16) {
	pc, r, clocks := c.PC, c.R, c.clocks
	op := c.opcode()
	if op == prefixIX || op == prefixIY || op == prefixED {
		// This prefix is void. The next Step fetches the other one again.
		c.PC, c.R, c.clocks, c.After = pc, r, clocks, AfterPrefix
		return
	}
	c.index = index
	c.execute(op)
}
