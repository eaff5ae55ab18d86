package debugger

import (
	"lab7720/hw/emu7720"
	"lab7720/hw/emu7720/asm"
	"lab7720/hw/emu7720/upd7720"
)

// register is a register or a flag of either processor.
type register struct {
	name   string
	cpu    asm.CPU
	bits   int
	signed bool
	get    func(*emu7720.Chips) uint16
	put    func(*emu7720.Chips, uint16)
	usedAs upd7720.Registers // how the 7720 reports its use
}

type chips = emu7720.Chips

func field[T ~uint8 | ~uint16](cpu asm.CPU, name string, bits int, at func(*chips) *T) register {
	return register{
		name: name, cpu: cpu, bits: bits,
		get: func(c *chips) uint16 { return uint16(*at(c)) },
		put: func(c *chips, value uint16) { *at(c) = T(value) },
	}
}

func (r register) used(as upd7720.Registers) register { r.usedAs = as; return r }

// flag returns one bit of a register as a register of its own.
func (r register) flag(name string, bit int) register {
	whole := r
	r.name, r.bits = name, 1
	r.get = func(c *chips) uint16 { return whole.get(c) >> bit & 1 }
	r.put = func(c *chips, value uint16) { whole.put(c, whole.get(c)&^(1<<bit)|value<<bit) }
	return r
}

func serialFlag(name string, at func(*chips) *bool) register {
	return register{
		name: name, cpu: asm.DSP, bits: 1,
		get: func(c *chips) uint16 { return uint16(truth(*at(c))) },
		put: func(c *chips, value uint16) { *at(c) = value != 0 },
	}
}

func dspRegisters() []register {
	data := func(name string, as upd7720.Registers, at func(*chips) *uint16) register {
		r := field(asm.DSP, name, 16, at).used(as)
		r.signed = true
		return r
	}
	sr := field(asm.DSP, "sr", 16, func(c *chips) *uint16 { return &c.DSP.SR }).used(upd7720.RegSR)
	fa := field(asm.DSP, "fa", 6, func(c *chips) *upd7720.Flags { return &c.DSP.FlagsA }).used(upd7720.RegFlagsA)
	fb := field(asm.DSP, "fb", 6, func(c *chips) *upd7720.Flags { return &c.DSP.FlagsB }).used(upd7720.RegFlagsB)
	return []register{
		data("a", upd7720.RegA, func(c *chips) *uint16 { return &c.DSP.A }),
		data("b", upd7720.RegB, func(c *chips) *uint16 { return &c.DSP.B }),
		data("tr", upd7720.RegTR, func(c *chips) *uint16 { return &c.DSP.TR }),
		data("dr", upd7720.RegDR, func(c *chips) *uint16 { return &c.DSP.DR }),
		data("k", upd7720.RegK, func(c *chips) *uint16 { return &c.DSP.K }),
		data("l", upd7720.RegL, func(c *chips) *uint16 { return &c.DSP.L }),
		data("m", upd7720.RegM, func(c *chips) *uint16 { return &c.DSP.M }),
		data("n", upd7720.RegN, func(c *chips) *uint16 { return &c.DSP.N }),
		field(asm.DSP, "dp", 7, func(c *chips) *uint16 { return &c.DSP.DP }).used(upd7720.RegDP),
		field(asm.DSP, "rp", 9, func(c *chips) *uint16 { return &c.DSP.RP }).used(upd7720.RegRP),
		field(asm.DSP, "pc", 9, func(c *chips) *uint16 { return &c.DSP.PC }),
		sr,
		data("si", upd7720.RegSI, func(c *chips) *uint16 { return &c.DSP.SI }),
		data("so", upd7720.RegSO, func(c *chips) *uint16 { return &c.DSP.SO }),
		fa, fb,
		// Named as the jumps name them.
		fa.flag("sa1", 5), fa.flag("sa0", 4), fa.flag("ca", 3), fa.flag("za", 2), fa.flag("ova1", 1), fa.flag("ova0", 0),
		fb.flag("sb1", 5), fb.flag("sb0", 4), fb.flag("cb", 3), fb.flag("zb", 2), fb.flag("ovb1", 1), fb.flag("ovb0", 0),
		sr.flag("rqm", 15), sr.flag("ei", 7), sr.flag("p1", 1), sr.flag("p0", 0),
		serialFlag("siak", func(c *chips) *bool { return &c.DSP.SIACK }),
		serialFlag("soak", func(c *chips) *bool { return &c.DSP.SOACK }),
	}
}

func hostRegisters() (registers []register) {
	var halves []register
	for _, p := range []struct {
		name      string
		high, low func(*chips) *byte
	}{
		{"af", func(c *chips) *byte { return &c.CPU.A }, func(c *chips) *byte { return &c.CPU.F }},
		{"bc", func(c *chips) *byte { return &c.CPU.B }, func(c *chips) *byte { return &c.CPU.C }},
		{"de", func(c *chips) *byte { return &c.CPU.D }, func(c *chips) *byte { return &c.CPU.E }},
		{"hl", func(c *chips) *byte { return &c.CPU.H }, func(c *chips) *byte { return &c.CPU.L }},
	} {
		registers = append(registers, register{
			name: p.name, cpu: asm.Z80, bits: 16,
			get: func(c *chips) uint16 { return uint16(*p.high(c))<<8 | uint16(*p.low(c)) },
			put: func(c *chips, value uint16) { *p.high(c), *p.low(c) = byte(value>>8), byte(value) },
		})
		halves = append(halves, field(asm.Z80, p.name[:1], 8, p.high), field(asm.Z80, p.name[1:], 8, p.low))
	}
	f := halves[1]
	return append(append(registers,
		field(asm.Z80, "ix", 16, func(c *chips) *uint16 { return &c.CPU.IX }),
		field(asm.Z80, "iy", 16, func(c *chips) *uint16 { return &c.CPU.IY }),
		field(asm.Z80, "sp", 16, func(c *chips) *uint16 { return &c.CPU.SP }),
		field(asm.Z80, "pc", 16, func(c *chips) *uint16 { return &c.CPU.PC }),
		field(asm.Z80, "af'", 16, func(c *chips) *uint16 { return &c.CPU.AltAF }),
		field(asm.Z80, "bc'", 16, func(c *chips) *uint16 { return &c.CPU.AltBC }),
		field(asm.Z80, "de'", 16, func(c *chips) *uint16 { return &c.CPU.AltDE }),
		field(asm.Z80, "hl'", 16, func(c *chips) *uint16 { return &c.CPU.AltHL }),
		field(asm.Z80, "i", 8, func(c *chips) *byte { return &c.CPU.I }),
		field(asm.Z80, "r", 8, func(c *chips) *byte { return &c.CPU.R }),
		f.flag("sf", 7), f.flag("zf", 6), f.flag("hf", 4), f.flag("pf", 2), f.flag("nf", 1), f.flag("cf", 0),
	), halves...)
}

var allRegisters = append(dspRegisters(), hostRegisters()...)

func findRegister(cpu asm.CPU, name string) *register {
	for i := range allRegisters {
		if r := &allRegisters[i]; r.cpu == cpu && r.name == name {
			return r
		}
	}
	return nil
}
