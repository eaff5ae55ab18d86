package debugview

import (
	"fmt"

	"lab7720/hw"
	"lab7720/hw/emu7720/asm"
	"lab7720/internal/debugger"
	"lab7720/tui/internal/pane"
	"lab7720/tui/internal/screen"
	"lab7720/tui/internal/view"
)

// drawMachine stacks the selected processor's registers, stack and RAM.
func (v *View) drawMachine(area screen.Area, roomy bool) {
	const registerWidth = 40 // beside the stack
	registers := pane.RegisterSet{Now: &hw.Detail{Registers: v.stop.State.Registers()}}
	if v.before != nil {
		registers.Before = &hw.Detail{Registers: v.before.State.Registers()}
	}
	rows, columns, stackRows := debugRegisterRows, 3, 2
	if roomy {
		rows, columns, stackRows = debugRegisterRows+2, 2, 4
	}
	if v.stop.Firmware.Bare != nil {
		rows++
	}
	program := v.stop.Firmware.DSP
	if v.stop.CPU == asm.Z80 {
		rows, program = pane.ChipRows, v.stop.Firmware.Host
	}
	top, ram := area.PanesDown(rows)
	var stack screen.Area
	if area.Width > wideDebugSideWidth {
		top, stack = top.PanesAcross(registerWidth)
	} else {
		stack, ram = ram.PanesDown(stackRows)
	}
	if v.stop.CPU == asm.DSP {
		inside := top.Box(string(hw.ChipDSP))
		used := registers.DrawDSP(inside, columns)
		if v.stop.Firmware.Bare != nil {
			v.drawSerial(inside.Row(used), registers)
		}
	} else {
		registers.DrawHost(top.Box(string(hw.ChipHost)))
	}
	inside := stack.Box("Stack")
	stack.Caption(screen.Span{Text: fmt.Sprint(len(v.stop.Callers), " deep"), Style: screen.Dim})
	for y, at := range v.stop.Callers {
		inside.Text(inside.Text(0, y, fmt.Sprintf("%04X ", at.Address), screen.Dim), y, debugger.Label(program, at.Address), screen.Plain)
	}
	v.drawRAM(ram)
}

// drawSerial stars a serial register while its flag is raised.
func (v *View) drawSerial(area screen.Area, registers pane.RegisterSet) {
	dsp := &v.stop.State.DSP
	registers.DrawSerial(area, 2)
	for i, full := range []bool{dsp.SIACK, dsp.SOACK} {
		if full {
			area.Text(i*area.Width/2+7, 0, "*", screen.Changed)
		}
	}
}

// drawPins charts the frame's signals, in two columns if there are too few rows.
func (v *View) drawPins(area screen.Area) {
	const labelWidth = 7
	survey, count := v.stop.Survey, chartedPins
	from, length := 0, len(survey.Pins)
	zoomed, zoom := 512, v.zoomPins
	if v.stop.Firmware.Bare != nil { // a whole frame of bits is a blur, so it starts on two samples
		zoomed, zoom = 2*length/hw.FrameSamples, !zoom
	}
	if zoom {
		from, length = min(max(int(v.stop.Cycle)-zoomed/2, 0), length-zoomed), zoomed
	}
	inside := area.Box(fmt.Sprintf("Pins, cycles %s to %s", view.Grouped(from), view.Grouped(from+length)))
	area.Caption(screen.Span{Text: "▀ active  ▁ idle  ▒ both", Style: screen.Dim})
	rows := min(inside.Height, count)
	width := inside.Width / (count / max(rows, 1))
	var active, idle []debugger.Pins
	for x, columns := 0, width-labelWidth-1; x < columns; x++ {
		start := from + x*length/columns
		some, all := survey.Between(start, max(from+(x+1)*length/columns, start+1))
		active, idle = append(active, some), append(idle, ^all)
	}
	now := (int(v.stop.Cycle) - from) * len(active) / length
	for i, name := range debugger.PinNames(v.stop.Firmware)[:count] {
		label, chart := inside.Sub(i/rows*width, i%rows, width, 1).SplitLeft(labelWidth)
		label.Text(0, 0, name, screen.Dim)
		for x := range active {
			char, style := [...]rune{' ', '▁', '▀', '▒'}[idle[x]>>i&1|active[x]>>i&1<<1], screen.Series
			if x == now {
				style = screen.Changed
			}
			chart.Set(x, 0, char, style)
		}
	}
	inside.Text(labelWidth+now, count, "▲", screen.Changed)
	if inside.Height <= count {
		area.Set(1+labelWidth+now, area.Height-1, '▲', screen.Changed)
	}
}
