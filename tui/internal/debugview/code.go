package debugview

import (
	"fmt"
	"path/filepath"
	"strconv"
	"strings"

	"lab7720/hw/emu7720/asm"
	"lab7720/internal/debugger"
	"lab7720/tui/internal/screen"
	"lab7720/tui/internal/view"
)

// The gutter holds a line's number and then its cycles.
const numberEnd, heatEnd = 5, 10

// codeLine is a line of source or of disassembly.
type codeLine struct {
	number, text string
	address      int     // of the instruction that starts on it, or -1
	source       asm.Row // zero in a disassembly
}

// codePane lists one program, with a line that the user can choose.
type codePane struct {
	program              *asm.Program
	variables            []debugger.Variable
	lines                []codeLine
	lineAt               map[uint16]int // by address
	current, chosen, top int            // current is -1 if the PC is outside the listing
	clicked              bool           // the mouse chose the line
	area                 screen.Area    // where the lines were drawn
}

// listProgram shows included files and expansions where they are used, as a listing does.
func listProgram(program *asm.Program) (lines []codeLine, lineAt map[uint16]int) {
	rows, lineAt := program.Rows()
	for i, row := range rows {
		line := codeLine{strconv.Itoa(row.Line), expandTabs(row.Text), -1, row}
		if row.Expanded {
			line.number = "+" + line.number
		}
		if at, found := lineAt[uint16(row.Address)]; found && at == i && row.Address >= 0 {
			line.address = row.Address
		}
		lines = append(lines, line)
	}
	if len(lines) == 0 {
		lines = disassemble(program)
		for i, line := range lines {
			lineAt[uint16(line.address)] = i
		}
	}
	return lines, lineAt
}

func disassemble(program *asm.Program) (lines []codeLine) {
	if program.CPU == asm.DSP {
		for address, word := range program.DSP.Program {
			lines = append(lines, codeLine{number: fmt.Sprintf("%03X", address), text: asm.DisassembleDSP(word), address: address})
		}
	}
	for address := 0; address < len(program.Z80); {
		text, size := asm.DisassembleZ80(program.Z80[address:], uint16(address))
		lines = append(lines, codeLine{number: fmt.Sprintf("%04X", address), text: text, address: address})
		address += size
	}
	return lines
}

func expandTabs(text string) string {
	for before, after, found := strings.Cut(text, "\t"); found && len(text) < 1000; before, after, found = strings.Cut(text, "\t") {
		text = view.Pad(before, screen.Width(before)/8*8+8) + after
	}
	return text
}

func (p *codePane) adopt(stop *debugger.View, moved bool) {
	program, pc := stop.Firmware.DSP, stop.State.DSP.PC
	if stop.CPU == asm.Z80 {
		program, pc = stop.Firmware.Host, stop.State.CPU.PC
	}
	if program != p.program {
		p.program, moved = program, true
		p.lines, p.lineAt = listProgram(program)
		p.variables = debugger.Variables(program)
	}
	p.current = -1
	if index, listed := p.lineAt[pc]; listed {
		p.current = index
	}
	if moved {
		p.chosen, p.clicked = max(p.current, 0), false
	}
}

func (p *codePane) move(lines int) {
	p.chosen, p.clicked = max(min(p.chosen+lines, len(p.lines)-1), 0), false
}

// margin is the rows to keep in sight around the chosen line. A clicked one stays under the mouse.
func (p *codePane) margin(height int) int {
	if p.clicked {
		return 0
	}
	return height / 4
}

func (p *codePane) chosenLocation() (spelling string, at debugger.Location, found bool) {
	if p.chosen >= len(p.lines) {
		return "", at, false
	}
	line := p.lines[p.chosen]
	if len(p.program.Lines) == 0 {
		return "0x" + line.number, debugger.Location{CPU: p.program.CPU, Address: uint16(line.address)}, true
	}
	at = debugger.Location{CPU: p.program.CPU, Address: uint16(line.source.Address)}
	return debugger.SpellLine(p.program, line.source.Position), at, line.source.Address >= 0
}

// title names the file of the chosen line.
func (p *codePane) title() string {
	if len(p.program.Lines) == 0 || p.chosen >= len(p.lines) {
		return filepath.Base(p.program.Name) + ", disassembled"
	}
	return p.program.ShortName(p.lines[p.chosen].source.File)
}

func (p *codePane) draw(area screen.Area, stop *debugger.View, stopped bool, changedFile string) {
	inside := area.Box(p.title())
	p.area = inside
	when := screen.Span{Text: fmt.Sprintf("frame %d +%s", stop.State.Frame(), view.Grouped(stop.Cycle))}
	switch {
	case !stopped:
		when = screen.Span{Text: "running; this is the last stop", Style: screen.Changed}
	case p.current < 0:
		when = screen.Span{Text: "the PC is outside this listing", Style: screen.Bad}
	case stop.State.Frame() < 0:
		when.Text = "start-up +" + view.Grouped(stop.Cycle)
	}
	if changedFile != "" && stopped {
		when = screen.Span{Text: screen.Shorten(changedFile, 16) + " changed: L reloads", Style: screen.Changed}
	}
	area.Caption(when)

	if margin := p.margin(inside.Height); p.chosen < p.top+margin || p.chosen >= p.top+inside.Height-margin {
		p.top = p.chosen - inside.Height/2
	}
	p.top = max(min(p.top, len(p.lines)-inside.Height), 0)
	hottest := 1
	for at, cycles := range stop.Survey.Cycles {
		if at.CPU == p.program.CPU {
			hottest = max(hottest, cycles)
		}
	}
	for y := range min(inside.Height, len(p.lines)-p.top) {
		p.drawLine(inside.Row(y), p.top+y, stop, hottest)
	}
}

func (p *codePane) drawLine(area screen.Area, index int, stop *debugger.View, hottest int) {
	line := p.lines[index]
	area.TextRight(numberEnd, 0, line.number, screen.Dim)
	if line.address >= 0 {
		at := debugger.Location{CPU: p.program.CPU, Address: uint16(line.address)}
		if len(stop.Breakpoints[at]) > 0 {
			area.Set(0, 0, '●', screen.Bad)
		}
		if cycles := stop.Survey.Cycles[at]; cycles > 0 {
			heat := [...]screen.Style{screen.Series4, screen.Series3, screen.Series2, screen.Bad}[min(8*cycles/hottest, 6)/2]
			text := strconv.Itoa(cycles)
			if cycles >= 10000 {
				text = strconv.Itoa(cycles/1000) + "k"
			}
			area.TextRight(heatEnd, 0, text, heat)
		}
	}
	style := screen.Plain
	if index == p.current {
		style = screen.Key
		area.Set(heatEnd, 0, '▸', style)
	}
	code, comment, commented := strings.Cut(line.text, ";")
	_, text := area.SplitLeft(heatEnd + 1)
	if x := text.Text(0, 0, code, style); commented {
		text.Text(x, 0, ";"+comment, screen.Dim)
	}
	if index == p.chosen {
		text.Restyle(screen.Selected)
	}
}
