package emu7720

import (
	"slices"

	"lab7720/hw"
)

type registerSource struct {
	chip hw.Chip
	name string
	read func(*Chips) uint16
}

// registerTable lists the registers that a result's detail shows.
var registerTable = [...]registerSource{
	{hw.ChipDSP, "A", func(c *Chips) uint16 { return c.DSP.A }},
	{hw.ChipDSP, "B", func(c *Chips) uint16 { return c.DSP.B }},
	{hw.ChipDSP, "TR", func(c *Chips) uint16 { return c.DSP.TR }},
	{hw.ChipDSP, "DR", func(c *Chips) uint16 { return c.DSP.DR }},
	{hw.ChipDSP, "K", func(c *Chips) uint16 { return c.DSP.K }},
	{hw.ChipDSP, "L", func(c *Chips) uint16 { return c.DSP.L }},
	{hw.ChipDSP, "M", func(c *Chips) uint16 { return c.DSP.M }},
	{hw.ChipDSP, "N", func(c *Chips) uint16 { return c.DSP.N }},
	{hw.ChipDSP, "DP", func(c *Chips) uint16 { return c.DSP.DP }},
	{hw.ChipDSP, "RP", func(c *Chips) uint16 { return c.DSP.RP }},
	{hw.ChipDSP, "PC", func(c *Chips) uint16 { return c.DSP.PC }},
	{hw.ChipDSP, "SR", func(c *Chips) uint16 { return c.DSP.SR }},
	{hw.ChipDSP, "FA", func(c *Chips) uint16 { return uint16(c.DSP.FlagsA) }},
	{hw.ChipDSP, "FB", func(c *Chips) uint16 { return uint16(c.DSP.FlagsB) }},
	{hw.ChipHost, "AF", func(c *Chips) uint16 { return c.CPU.AF() }},
	{hw.ChipHost, "BC", func(c *Chips) uint16 { return c.CPU.BC() }},
	{hw.ChipHost, "DE", func(c *Chips) uint16 { return c.CPU.DE() }},
	{hw.ChipHost, "HL", func(c *Chips) uint16 { return c.CPU.HL() }},
	{hw.ChipHost, "SP", func(c *Chips) uint16 { return c.CPU.SP }},
	{hw.ChipHost, "PC", func(c *Chips) uint16 { return c.CPU.PC }},
	{hw.ChipHost, "IX", func(c *Chips) uint16 { return c.CPU.IX }},
	{hw.ChipHost, "IY", func(c *Chips) uint16 { return c.CPU.IY }},
	{hw.ChipDMA, "ADDR", func(c *Chips) uint16 { return c.DMA.A.Address }},
	{hw.ChipDMA, "COUNT", func(c *Chips) uint16 { return c.DMA.Counter }},
}

const registerCount = len(registerTable)

// bareRegisters has the serial ports in place of the other chips.
var bareRegisters = append(
	slices.DeleteFunc(slices.Clone(registerTable[:]), func(r registerSource) bool { return r.chip != hw.ChipDSP }),
	registerSource{hw.ChipDSP, "SI", func(c *Chips) uint16 { return c.DSP.SI }},
	registerSource{hw.ChipDSP, "SO", func(c *Chips) uint16 { return c.DSP.SO }},
)

func (c *Chips) registerSources() []registerSource {
	if c.Bare.Rate != 0 {
		return bareRegisters
	}
	return registerTable[:]
}

// Registers returns the registers as they are now, named as in a result's detail.
func (c *Chips) Registers() []hw.Register { return c.nameRegisters(c.registerValues()) }

func (c *Chips) registerValues() (values [registerCount]uint16) {
	for i, register := range c.registerSources() {
		values[i] = register.read(c)
	}
	return values
}

func (c *Chips) nameRegisters(values [registerCount]uint16) []hw.Register {
	registers := make([]hw.Register, len(c.registerSources()))
	for i, register := range c.registerSources() {
		registers[i] = hw.Register{Chip: register.chip, Name: register.name, Value: values[i]}
	}
	return registers
}
