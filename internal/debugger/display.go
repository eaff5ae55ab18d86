package debugger

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"lab7720/hw/emu7720"
	"lab7720/hw/emu7720/asm"
)

const maxDisplays = 100

// display is an expression that is shown at every stop. It is read anew each
// time, so that it follows a reload.
type display struct {
	number int
	text   string
	form   form
	cpu    asm.CPU // selected when it was made
}

// Display is an expression of the display command, with its value at one stop.
type Display struct {
	Number     int
	Expression string
	Value      string // or why there is none
	Failed     bool
}

// WatchPane is an [Options.Output] whose screen shows [View.Displays], so that they
// need not be printed at each stop.
type WatchPane interface {
	ShowsDisplays()
}

func (d *Debugger) addDisplay(arguments string) error {
	_, f, text, err := cutForm(arguments)
	switch {
	case err != nil:
		return err
	case text == "" && len(d.displays) == 0:
		d.printf("Nothing is displayed; display EXPR adds an expression.")
		return nil
	case text == "":
		d.printDisplays(d.displays)
		return nil
	case len(d.displays) == maxDisplays:
		return fmt.Errorf("there can be %d displays at most", maxDisplays)
	}
	if _, err := d.parse(text, asValue); err != nil {
		return err
	}
	d.lastDisplay++
	d.displays = append(d.displays, display{d.lastDisplay, text, f, d.cpu})
	d.printDisplays(d.displays[len(d.displays)-1:])
	symbol, found := d.program(asm.Z80).Symbol(text)
	if inRAM := symbol.Value >= emu7720.HostRAMStart && symbol.Value < emu7720.HostRAMStart+emu7720.HostRAMSize; found && inRAM && symbol.Kind == asm.Constant {
		d.printf("%s is a constant; mem[%[1]s] is the byte at that address.", text)
	}
	return nil
}

// undisplay takes numbers, or one expression as it was typed.
func (d *Debugger) undisplay(arguments string) error {
	words := strings.Fields(strings.ReplaceAll(arguments, ",", " "))
	var chosen []display
	if arguments == "" || strings.EqualFold(arguments, "all") {
		chosen, words = slices.Clone(d.displays), nil
	}
	for _, word := range words {
		i := slices.IndexFunc(d.displays, func(e display) bool { return strconv.Itoa(e.number) == word })
		if i < 0 {
			i = slices.IndexFunc(d.displays, func(e display) bool { return strings.EqualFold(e.text, arguments) })
			if i < 0 {
				return fmt.Errorf("there is no display %.20s; display lists them", word)
			}
			chosen = []display{d.displays[i]}
			break
		}
		chosen = append(chosen, d.displays[i])
	}
	for _, e := range chosen {
		d.printf("Display %d deleted", e.number)
	}
	d.displays = slices.DeleteFunc(d.displays, func(e display) bool { return slices.Contains(chosen, e) })
	return nil
}

// show computes a display. A failure is its own, and not the running command's.
func (d *Debugger) show(e display) Display {
	selected, pending := d.cpu, d.evalErr
	defer func() { d.cpu, d.evalErr = selected, pending }()
	d.cpu, d.evalErr = e.cpu, nil
	value, err := d.evaluate(e.text, asValue)
	if err != nil {
		return Display{e.number, e.text, err.Error(), true}
	}
	text := e.form.show(value)
	if e.form == 0 {
		text += "  " + form('x').show(value)
	}
	return Display{Number: e.number, Expression: e.text, Value: text}
}

func (d *Debugger) printDisplays(displays []display) {
	for _, e := range displays {
		shown := d.show(e)
		if shown.Failed {
			shown.Value = "<" + shown.Value + ">"
		}
		d.printf("%d: %s = %s", shown.Number, shown.Expression, shown.Value)
	}
}

// printDisplaysAtStop leaves them to the watch pane, where there is one.
func (d *Debugger) printDisplaysAtStop() {
	if _, shown := d.options.Output.(WatchPane); !shown {
		d.printDisplays(d.displays)
	}
}
