package debugger

import (
	"fmt"
	"path/filepath"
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
	if unit == emu7720.UnitDSP {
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

// cutLine splits FILE:LINE, :LINE and "line LINE".
func cutLine(text string) (file string, line int, found bool) {
	colon := strings.LastIndexByte(text, ':')
	file, number := text[:max(colon, 0)], text[colon+1:]
	if word, rest := firstWord(text); strings.EqualFold(word, "line") && rest != "" {
		file, number = "", rest
	} else if colon < 0 {
		return "", 0, false
	}
	line, err := strconv.Atoi(strings.TrimSpace(number))
	return strings.Trim(file, `" `), line, err == nil
}

// locate reads a label, a stage or mark, a source line, or an address.
func (d *Debugger) locate(text string) (Location, error) {
	text = strings.TrimSpace(strings.TrimPrefix(text, "*"))
	if file, line, found := cutLine(text); found {
		return d.locateLine(file, line)
	}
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

// locateLine finds the first instruction at or after a line.
func (d *Debugger) locateLine(file string, line int) (Location, error) {
	cpus, _ := d.scope("")
	for _, cpu := range cpus {
		program := d.program(cpu)
		if file != "" && !strings.EqualFold(filepath.Base(file), filepath.Base(program.Name)) {
			continue
		}
		for at := line; line >= 1 && at <= len(program.Lines); at++ {
			if address, found := program.Address(at); found {
				return Location{cpu, address}, nil
			}
		}
		return Location{}, fmt.Errorf("%s has no instruction at or after line %d", program.Name, line)
	}
	return Location{}, fmt.Errorf("no source is called %.80q; there are %s and %s", file, d.program(asm.DSP).Name, d.program(asm.Z80).Name)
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
	if line := program.Line(address); line > 0 {
		text += fmt.Sprintf(" (%s:%d)", filepath.Base(program.Name), line)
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
	program := d.program(at.CPU)
	var words []string
	for line := program.Line(at.Address); line > 0; line++ {
		if address, found := program.Address(line); !found || address != at.Address {
			break
		}
		code, _, _ := strings.Cut(program.Lines[line-1], ";")
		words = append(words, strings.Fields(code[strings.IndexByte(code, ':')+1:])...)
	}
	if len(words) == 0 {
		text, _ := d.instruction(at)
		words = strings.Fields(text)
	}
	return strings.Join(words, " ")
}

// cycle returns the ticks since the present frame began, or since power-on.
func (d *Debugger) cycle() int64 {
	return d.board.Now().Clock() - emu7720.FrameStart(d.board.Frame()).Clock()
}

// printPosition prints where the selected processor is.
func (d *Debugger) printPosition() {
	when := fmt.Sprintf("frame %d", d.Frame())
	if d.board.Frame() < 0 {
		when = "start-up"
	}
	at := d.pc(d.cpu)
	d.printf("%s +%d  %s %s  %s", when, d.cycle(), cpuName(d.cpu), d.describe(at), d.statement(at))
}
