// Package debugview is the console's Debug view: source, registers, RAM and pins.
package debugview

import (
	"fmt"
	"strings"

	tea "github.com/charmbracelet/bubbletea"

	"lab7720/hw"
	"lab7720/hw/emu7720/asm"
	"lab7720/internal/debugger"
	"lab7720/tui/internal/pane"
	"lab7720/tui/internal/screen"
	"lab7720/tui/internal/view"
)

// View shows the board where the debugger has stopped it.
type View struct {
	stop, before *debugger.View
	code         codePane
	plotRAM      bool
	ramPage      int
	zoomPins     bool
	output       outputPane
	sources      sources
}

func (*View) Title() string { return "Debug" }

// ShowsDebugger makes this the view that a breakpoint brings forward.
func (*View) ShowsDebugger() {}

func (*View) Explain(*view.Console) string {
	return "The board is stopped before the line marked ▸. ● is a breakpoint, and the figures beside the source are " +
		"each line's cycles in this frame; a click on them sets a breakpoint. * marks a value that has changed since the stop before. Press : and type help for all the commands."
}

func (v *View) Enter(c *view.Console) tea.Cmd {
	if c.Status.Debug.Steppable {
		c.Command("")
	}
	return nil
}

// Forget drops the last bench's stops and listing.
func (v *View) Forget() { v.stop, v.before, v.code, v.output.back = nil, nil, codePane{}, 0 }

func (v *View) Bindings(c *view.Console) []view.Binding {
	v.adopt(c.Status.Debug.View) // a key may come before the screen is drawn
	run := func(lines ...string) func(int) tea.Cmd {
		return func(pressed int) tea.Cmd { c.Command(lines[pressed]); return nil }
	}
	scrollOutput := view.Bind("K/J", "", "scroll the output", view.Either(v.output.scroll), "K", "J", "shift+up", "shift+down")
	if !c.Status.Debug.Steppable {
		return []view.Binding{
			scrollOutput,
			view.Bind("h", "halt", "halt the device", run("halt"), "h").OfferedIf(c.TakesCommands()),
			view.Bind("s", "step", "run one instruction", run("step"), "s").OfferedIf(c.TakesCommands()),
			view.Bind("c", "continue", "let it run", run("continue"), "c").OfferedIf(c.TakesCommands()),
		}
	}
	other := "cpu z80"
	if v.stop != nil && v.stop.CPU == asm.Z80 {
		other = "cpu dsp"
	}
	move := func(lines int) func(int) tea.Cmd {
		return view.Either(func(direction int) { v.Scroll(c, direction*lines) })
	}
	ownKey := view.Bind("z", "cpu", "switch between 7720 and Z-80", run(other), "z")
	if c.Status.Firmware.Bare != nil && v.stop != nil {
		previous := fmt.Sprint("goto sample ", max(v.stop.State.Samples-2, 0))
		ownKey = view.Bind("z/Z", "sample", "next sample; previous sample", run("sample", previous), "z", "Z")
	}
	return append(v.GlobalBindings(c), // first, so that the footer has room for its hint
		view.Bind("s/S", "step", "step; step back", run("step", "reverse-step"), "s", "S"),
		view.Bind("n/N", "next", "step over a call; back", run("next", "reverse-next"), "n", "N"),
		view.Bind("c/C", "continue", "to the next breakpoint; previous", run("continue", "reverse-continue"), "c", "C"),
		view.Bind("b", "break", "toggle a breakpoint on this line", view.Do(func() { v.toggleBreakpoint(c) }), "b"),
		view.Bind("f/F", "frame", "next frame; previous frame", run("frame", fmt.Sprint("goto frame ", max(c.Cursor-1, 0))), "f", "F"),
		ownKey,
		view.Bind("w", "watch", "add an expression to the watch pane", view.Do(func() { v.askForDisplay(c) }), "w"),
		view.Bind("W", "", "take the last one out", view.Do(func() { v.undisplayLast(c) }), "W"),
		view.Bind("u", "", "run to the chosen line", view.Do(func() { v.runToLine(c) }), "u"),
		view.Bind("e", "", "run to the end of the routine", run("finish"), "e"),
		view.Bind("↑↓", "", "choose a line", move(1), "up", "down", "k", "j"),
		view.Bind("pgup pgdn", "", "by ten lines", move(10), "pgup", "pgdown"),
		view.Bind("v", "", "RAM as numbers or as a plot", view.Do(func() { v.plotRAM = !v.plotRAM }), "v"),
		view.Bind("< >", "", "page through the RAM", view.Either(func(direction int) { v.ramPage += direction }), "<", ">"),
		view.Bind("i", "", "zoom the pins in or out", view.Do(func() { v.zoomPins = !v.zoomPins }), "i"),
		view.Bind("t", "", "show all the output, or the source", view.Do(func() { v.output.long = !v.output.long }), "t"),
		scrollOutput,
	)
}

func (v *View) Scroll(_ *view.Console, lines int) {
	if v.output.long || len(v.code.lines) == 0 {
		v.output.scroll(lines)
	} else {
		v.code.move(lines)
	}
}

// Click chooses a line and, in the gutter, toggles its breakpoint. On the output it does what t does.
func (v *View) Click(c *view.Console, click view.Click) tea.Cmd {
	if v.stop == nil || v.stop != c.Status.Debug.View || click.Dragged {
		return nil
	}
	if _, _, inside := v.output.area.Locate(click.X, click.Y); inside {
		v.output.long = !v.output.long
		return nil
	}
	x, y, inside := v.code.area.Locate(click.X, click.Y)
	if inside && !v.output.long && v.code.top+y < len(v.code.lines) {
		v.code.chosen, v.code.clicked = v.code.top+y, true
		if x <= heatEnd {
			v.toggleBreakpoint(c)
		}
	}
	return nil
}

// chosenLine spells the chosen line as a location, and gives its address.
func (v *View) chosenLine(c *view.Console) (spelling string, at debugger.Location, found bool) {
	spelling, at, found = v.code.chosenLocation()
	if !found {
		c.Inform("There is no instruction on this line.")
	}
	return spelling, at, found
}

func (v *View) toggleBreakpoint(c *view.Console) {
	spelling, at, found := v.chosenLine(c)
	if !found {
		return
	}
	if numbers := v.stop.Breakpoints[at]; len(numbers) > 0 {
		c.Command("delete " + strings.Trim(fmt.Sprint(numbers), "[]"))
	} else {
		c.Command("break " + spelling)
	}
}

func (v *View) runToLine(c *view.Console) {
	if spelling, _, found := v.chosenLine(c); found {
		c.Command("until " + spelling)
	}
}

// adopt takes up the debugger's newest stop. Changes are shown against the stop before.
func (v *View) adopt(stop *debugger.View) {
	if stop == v.stop {
		return
	}
	if stop == nil {
		v.Forget()
		return
	}
	moved := v.stop == nil || v.stop.State != stop.State || v.stop.CPU != stop.CPU
	if moved {
		v.before = v.stop
	}
	v.stop = stop
	v.code.adopt(stop, moved)
}

const (
	debugSideWidth, roomyDebugSideWidth = 24, 2 * slotWidth
	wideDebugSideWidth, wideDebugWidth  = 3 * slotWidth, 156
	leastCodeRows                       = 3
	chartedPins                         = 6
	debugRegisterRows                   = 6
)

func (v *View) Draw(c *view.Console, area screen.Area) {
	if !c.Status.Debug.Steppable {
		v.drawDevice(c, area)
		return
	}
	v.adopt(c.Status.Debug.View)
	if v.stop == nil {
		v.output.draw(area, c.Status.Debug.Transcript)
		return
	}
	roomy := area.Width >= pane.RoomyWidth && area.Height >= pane.RoomyHeight
	side, pinRows, outputRows := debugSideWidth, chartedPins/2, 3
	if roomy {
		side, pinRows, outputRows = roomyDebugSideWidth, chartedPins+1, 8
	}
	if roomy && area.Width >= wideDebugWidth {
		side = wideDebugSideWidth
	}
	watching := len(v.stop.Displays) > 0
	if area.Height < 20 && watching {
		pinRows = 1
	} else if area.Height < 20 {
		pinRows = -1
	}
	upper, pins := area.PanesDown(area.Height - pinRows - 3)
	main, machine := upper.PanesAcross(upper.Width - side - 3)
	if v.output.long {
		v.output.draw(main, c.Status.Debug.Transcript)
	} else {
		outputRows = min(max(outputRows, replyRows(c.Status.Debug.Transcript, main.Width-2)), max(main.Height-3-max(leastCodeRows, main.Height/4), 1))
		code, output := main.PanesDown(main.Height - outputRows - 3)
		v.code.draw(code, v.stop, c.AtStop(), v.sources.changedFile(c))
		v.output.draw(output, c.Status.Debug.Transcript)
	}
	v.drawMachine(machine, roomy)
	switch {
	case roomy:
		pins, watch := pins.PanesAcross(upper.Width - side - 3)
		v.drawPins(pins)
		v.drawWatch(watch)
	case watching: // there is room for only one of them
		v.drawWatch(pins)
	case pinRows > 0:
		v.drawPins(pins)
	}
}

// drawDevice shows what little a real device, or a log of one, offers.
func (v *View) drawDevice(c *view.Console, area screen.Area) {
	top, output := area.PanesDown(pane.ChipRows)
	device := c.Live.Device()
	registers := pane.RegisterSet{Now: &hw.Detail{Registers: c.Status.Debug.Registers}}
	switch {
	case c.Status.Replay:
		top.Box("Debugger").Message("This log is of a real device, so it holds no board to step. "+
			"Open it with --rerun to debug the emulator on its audio.", screen.Plain)
	case device == nil || !device.CanStep():
		top.Box("Debugger").Message("This device offers no registers, halt or step. "+
			"Record it, and open the log with --rerun to debug the emulator on its audio.", screen.Plain)
	case len(registers.Now.Registers) == 0:
		top.Box("Debugger").Message("This device cannot run backwards. It takes "+debugger.DeviceCommands()+".", screen.Plain)
	default:
		dsp, host := top.PanesAcross(area.Width / 2)
		registers.DrawDSP(dsp.Box(string(hw.ChipDSP)), 3)
		registers.DrawHost(host.Box(string(hw.ChipHost)))
	}
	v.output.draw(output, c.Status.Debug.Transcript)
}
