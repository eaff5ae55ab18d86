package tui

import (
	"fmt"
	"strings"

	tea "github.com/charmbracelet/bubbletea"

	"lab7720/hw"
	"lab7720/hw/emu7720/asm"
	"lab7720/internal/bench"
	"lab7720/internal/debugger"
	"lab7720/tui/internal/screen"
)

// debugView shows the board where the debugger has stopped it.
type debugView struct {
	view, before *debugger.View
	code         codePane
	plotRAM      bool
	ramPage      int
	zoomPins     bool
	longOutput   bool
	outputBack   int // lines scrolled up in the long output
}

func (*debugView) title() string { return "Debug" }

func (*debugView) explain() string {
	return "The board is stopped before the line marked ▸. ● is a breakpoint, and the figures beside the source are " +
		"each line's cycles in this frame. Press : and type help for all the commands."
}

func (v *debugView) enter(c *console) tea.Cmd {
	if c.status.Debug.Steppable {
		c.command("")
	}
	return nil
}

// command runs a debugger command at the frame being looked at.
func (c *console) command(line string) {
	if c.status.Debug.Steppable {
		c.follow()
	}
	c.live.Command(line)
}

func (c *console) askForCommand() {
	var complete func(string) []string
	if firmware := c.status.Firmware; c.status.Debug.Steppable && firmware.DSP != nil {
		complete = func(typed string) []string { return debugger.Complete(firmware, typed) }
	}
	c.ask(":", "", complete, func(line string) tea.Cmd {
		if line = strings.TrimSpace(line); line == "" {
			return nil
		}
		if n := len(c.commands); n == 0 || c.commands[n-1] != line {
			c.commands = append(c.commands, line)
		}
		c.current = debugTab
		c.command(line)
		return nil
	})
	c.prompt.history = c.commands
}

func (v *debugView) bindings(c *console) []binding {
	run := func(lines ...string) func(int) tea.Cmd {
		return func(pressed int) tea.Cmd { v.outputBack = 0; c.command(lines[pressed]); return nil }
	}
	if !c.status.Debug.Steppable {
		return []binding{
			bind("h", "halt", "halt the device", run("halt"), "h"),
			bind("s", "step", "run one instruction", run("step"), "s"),
			bind("c", "continue", "let it run", run("continue"), "c"),
		}
	}
	other := "cpu z80"
	if v.view != nil && v.view.CPU == asm.Z80 {
		other = "cpu dsp"
	}
	move := func(lines int) func(int) tea.Cmd {
		return either(func(direction int) { v.scroll(c, direction*lines) })
	}
	return []binding{
		bind("s/S", "step", "step; step back", run("step", "reverse-step"), "s", "S"),
		bind("n/N", "next", "step over a call; back", run("next", "reverse-next"), "n", "N"),
		bind("c/C", "continue", "to the next breakpoint; previous", run("continue", "reverse-continue"), "c", "C"),
		bind("b", "break", "toggle a breakpoint on this line", do(func() { v.toggleBreakpoint(c) }), "b"),
		bind("f/F", "frame", "next frame; previous frame", run("frame", fmt.Sprint("goto frame ", max(c.cursor-1, 0))), "f", "F"),
		bind("z", "cpu", "switch between 7720 and Z-80", run(other), "z"),
		bind("u", "", "run to the chosen line", do(func() { v.runToLine(c) }), "u"),
		bind("e", "", "run to the end of the routine", run("finish"), "e"),
		bind("↑↓", "", "choose a line", move(1), "up", "down", "k", "j"),
		bind("pgup pgdn", "", "by ten lines", move(10), "pgup", "pgdown"),
		bind("v", "", "RAM as numbers or as a plot", do(func() { v.plotRAM = !v.plotRAM }), "v"),
		bind("< >", "", "page through the RAM", either(func(direction int) { v.ramPage += direction }), "<", ">"),
		bind("i", "", "zoom the pins in or out", do(func() { v.zoomPins = !v.zoomPins }), "i"),
		bind("t", "", "show all the output, or the source", do(func() { v.longOutput = !v.longOutput }), "t"),
	}
}

func (v *debugView) scroll(_ *console, lines int) {
	if v.longOutput {
		v.outputBack = max(v.outputBack-lines, 0)
	} else {
		v.code.move(lines)
	}
}

// chosenLine spells the chosen line as a location, and gives its address.
func (v *debugView) chosenLine(c *console) (spelling string, at debugger.Location, found bool) {
	if spelling, at, found = v.code.chosenLocation(); !found {
		c.inform("There is no instruction on this line.")
	}
	return spelling, at, found
}

func (v *debugView) toggleBreakpoint(c *console) {
	spelling, at, found := v.chosenLine(c)
	if !found {
		return
	}
	if numbers := v.view.Breakpoints[at]; len(numbers) > 0 {
		c.command("delete " + strings.Trim(fmt.Sprint(numbers), "[]"))
	} else {
		c.command("break " + spelling)
	}
}

func (v *debugView) runToLine(c *console) {
	if spelling, _, found := v.chosenLine(c); found {
		c.command("until " + spelling)
	}
}

// adopt takes up the debugger's newest stop. Changes are shown against the stop before.
func (v *debugView) adopt(view *debugger.View) {
	if view == v.view {
		return
	}
	moved := v.view == nil || view == nil || v.view.State != view.State || v.view.CPU != view.CPU
	if moved {
		v.before = v.view
	}
	if v.view = view; view != nil {
		v.code.adopt(view, moved)
	}
}

const (
	debugSideWidth, roomyDebugSideWidth = 24, 44
	debugRegisterRows                   = 6
)

func (v *debugView) draw(c *console, area screen.Area) {
	if !c.status.Debug.Steppable {
		v.drawDevice(c, area)
		return
	}
	if v.adopt(c.status.Debug.View); v.view == nil {
		v.drawOutput(c, area)
		return
	}
	roomy := area.Width >= roomyWidth && area.Height >= roomyHeight
	side, pinRows, outputRows := debugSideWidth, len(debugger.PinNames)/2, 3
	if roomy {
		side, pinRows, outputRows = roomyDebugSideWidth, len(debugger.PinNames)+1, 8
	}
	if area.Height < 20 {
		pinRows = -1
	}
	upper, pins := area.PanesDown(area.Height - pinRows - 3)
	main, machine := upper.PanesAcross(upper.Width - side - 3)
	if v.longOutput {
		v.drawOutput(c, main)
	} else {
		outputRows = min(max(outputRows, lastReply(c.status.Debug.Transcript)), main.Height/2)
		code, output := main.PanesDown(main.Height - outputRows - 3)
		v.code.draw(code, v.view, c.status.Paused || c.status.Ended)
		v.drawOutput(c, output)
	}
	v.drawMachine(machine, roomy)
	if pinRows > 0 {
		v.drawPins(pins)
	}
}

// lastReply counts the lines since the last command, so that its reply gets room.
func lastReply(transcript []bench.Line) (lines int) {
	for i := len(transcript) - 1; i >= 0 && transcript[i].Kind != bench.Typed; i-- {
		lines++
	}
	return lines
}

func (v *debugView) drawOutput(c *console, area screen.Area) {
	inside := area.Box("Output")
	transcript := c.status.Debug.Transcript
	if len(transcript) == 0 {
		inside.Message("Press : to type a command, such as help", screen.Dim)
		return
	}
	v.outputBack = min(v.outputBack, len(transcript)-1)
	var lines []screen.Span
	for _, line := range transcript[max(len(transcript)-v.outputBack-inside.Height, 0) : len(transcript)-v.outputBack] {
		style := [...]screen.Style{bench.Reply: screen.Plain, bench.Typed: screen.Key, bench.Failure: screen.Bad}[line.Kind]
		if line.Kind == bench.Typed {
			line.Text = ":" + line.Text
		}
		for _, text := range screen.Wrap(line.Text, inside.Width) {
			lines = append(lines, screen.Span{Text: text, Style: style})
		}
	}
	if lastReply(transcript) > inside.Height && !v.longOutput {
		area.Caption(screen.Span{Text: "t shows it all", Style: screen.Changed})
	}
	for y, line := range lines[max(len(lines)-inside.Height, 0):] {
		inside.Spans(0, y, line)
	}
}

// drawDevice shows what little a real device, or a log of one, offers.
func (v *debugView) drawDevice(c *console, area screen.Area) {
	top, output := area.PanesDown(chipRows)
	device := c.live.Device()
	registers := registerSet{now: &hw.Detail{Registers: c.status.Debug.Registers}}
	switch {
	case c.status.Replay:
		top.Box("Debugger").Message("This log is of a real device, so it holds no board to step. "+
			"Open it with --rerun to debug the emulator on its audio.", screen.Plain)
	case device == nil || !device.CanStep():
		top.Box("Debugger").Message("This device offers no registers, halt or step. "+
			"Record it, and open the log with --rerun to debug the emulator on its audio.", screen.Plain)
	case len(registers.now.Registers) == 0:
		top.Box("Debugger").Message("This device cannot run backwards. It takes "+bench.DeviceCommands+".", screen.Plain)
	default:
		dsp, host := top.PanesAcross(area.Width / 2)
		registers.drawDSP(dsp.Box(string(hw.ChipDSP)), 3)
		registers.drawHost(host.Box(string(hw.ChipHost)))
	}
	v.drawOutput(c, output)
}
