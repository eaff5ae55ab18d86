package debugger

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"lab7720/hw/emu7720"
	"lab7720/hw/emu7720/asm"
	"lab7720/hw/emu7720/upd7720"
)

// Location is an address in one processor's program.
type Location struct {
	CPU     asm.CPU
	Address uint16
}

func cpuName(cpu asm.CPU) string {
	if cpu == asm.DSP {
		return "7720"
	}
	return "Z-80"
}

func cpuOf(unit emu7720.Unit) asm.CPU {
	if unit == emu7720.UnitDSP || unit == emu7720.UnitSerial {
		return asm.DSP
	}
	return asm.Z80
}

func (d *Debugger) pc(cpu asm.CPU) Location {
	if cpu == asm.DSP {
		return Location{cpu, d.board.DSP.PC}
	}
	return Location{cpu, d.board.CPU.PC}
}

// locateName reads a label, a stage or mark, or an address.
func (d *Debugger) locateName(text string) (Location, error) {
	cpus, name := d.scope(strings.ToLower(text))
	for _, cpu := range cpus {
		program := d.program(cpu)
		symbol, isSymbol := program.Symbol(name)
		if isSymbol && symbol.Kind == asm.CodeLabel {
			return Location{cpu, uint16(symbol.Value)}, nil
		}
		for _, marker := range slices.Concat(program.Stages, program.Marks) {
			if marker.Name == name {
				return Location{cpu, marker.Address}, nil
			}
		}
		if isSymbol && symbol.Kind != asm.Constant {
			return Location{}, fmt.Errorf("%s is data; use watch for that", symbol.Name)
		}
	}
	address, err := d.evaluate(text, asAddress)
	if err != nil {
		return Location{}, err
	}
	if size := programSize(d.cpu); address < 0 || address >= int64(size) {
		return Location{}, fmt.Errorf("the %s has no address %Xh; its last is %Xh", cpuName(d.cpu), address, size-1)
	}
	return Location{d.cpu, uint16(address)}, nil
}

func programSize(cpu asm.CPU) int {
	if cpu == asm.DSP {
		return upd7720.ProgramWords
	}
	return 1 << 16
}

func (at Location) hex() string {
	if at.CPU == asm.DSP {
		return fmt.Sprintf("%03Xh", at.Address)
	}
	return fmt.Sprintf("%04Xh", at.Address)
}

// Label names an address by the last code label at or before it, as in take+3.
func Label(program *asm.Program, address uint16) string {
	name, nearest := "", -1
	for _, symbol := range program.Symbols {
		if symbol.Kind == asm.CodeLabel && symbol.Value <= int(address) && symbol.Value > nearest {
			name, nearest = symbol.Name, symbol.Value
		}
	}
	if name != "" && nearest != int(address) {
		name += "+" + strconv.Itoa(int(address)-nearest)
	}
	return name
}

// Describe gives an address with its label and source line, where there are any.
func Describe(program *asm.Program, address uint16) string {
	text := Location{program.CPU, address}.hex()
	if label := Label(program, address); label != "" {
		text += " " + label
	}
	switch written, used := program.Origin(address); {
	case used.Line > 0:
		text += " (" + lineName(program, written) + ", from " + lineName(program, used) + ")"
	case written.Line > 0:
		text += " (" + lineName(program, written) + ")"
	}
	return text
}

func (d *Debugger) describe(at Location) string { return Describe(d.program(at.CPU), at.Address) }

// instruction disassembles what is at a location now.
func (d *Debugger) instruction(at Location) (text string, size int) {
	if at.CPU == asm.DSP {
		return asm.DisassembleDSP(d.program(asm.DSP).DSP.Program[at.Address]), 1
	}
	var code [4]byte
	for i := range code {
		code[i] = d.board.Peek(at.Address + uint16(i))
	}
	return asm.DisassembleZ80(code[:], at.Address)
}

// statement returns an instruction as its source has it, without label or
// comment, or else disassembled.
func (d *Debugger) statement(at Location) string {
	text := d.program(at.CPU).Statement(at.Address)
	if text == "" {
		text, _ = d.instruction(at)
	}
	return strings.Join(strings.Fields(text), " ")
}

// cycle returns the ticks since the present frame began, or since power-on.
func (d *Debugger) cycle() int64 {
	return d.board.Now().Clock() - d.frameStart(d.board.Frame()).Clock()
}

// printPosition prints where the selected processor is.
func (d *Debugger) printPosition() {
	when := fmt.Sprintf("frame %d", d.Frame())
	cycle := d.cycle()
	if d.board.Frame() < 0 {
		when = "start-up"
	} else if d.bare() {
		when += fmt.Sprintf(", sample %d", d.sample())
		cycle = d.board.Now().Clock() - d.board.Pace().SampleStart(d.sample()).Clock()
	}
	at := d.pc(d.cpu)
	d.printf("%s +%d  %s %s  %s", when, cycle, cpuName(d.cpu), d.describe(at), d.statement(at))
	d.printDisplaysAtStop()
}
