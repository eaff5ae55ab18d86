package debugger

import (
	"strings"

	"lab7720/hw/emu7720/asm"
	"lab7720/hw/emu7720/upd7720"
)

// locateOrHere reads an optional location.
func (d *Debugger) locateOrHere(text string) (Location, error) {
	if text == "" {
		return d.pc(d.cpu), nil
	}
	return d.locate(text)
}

func pointer(here bool) string {
	if here {
		return "=>"
	}
	return "  "
}

func (d *Debugger) disassemble(arguments string) error {
	given, _, text, err := cutForm(arguments)
	if err != nil {
		return err
	}
	countText := ""
	at, err := d.locateOrHere(text)
	if last := strings.LastIndexAny(text, " ,"); err != nil && last > 0 {
		d.evalErr, countText = nil, text[last+1:]
		at, err = d.locate(strings.TrimRight(text[:last], " ,"))
	}
	if err != nil {
		return err
	}
	count, err := d.optionalCount(countText, given, 10)
	if err != nil {
		return err
	}
	for address := int(at.Address); count > 0 && address < programSize(at.CPU); count-- {
		at.Address = uint16(address)
		instruction, size := d.instruction(at)
		label := Label(d.program(at.CPU), at.Address)
		if strings.Contains(label, "+") {
			label = ""
		}
		if dsp := d.program(asm.DSP); at.CPU == asm.DSP {
			if in := upd7720.Decode(dsp.DSP.Program[at.Address]); in.Form == upd7720.FormJP && Label(dsp, in.Target) != "" {
				instruction += "  ; " + Label(dsp, in.Target)
			}
		}
		d.printf("%s %s %-14s %s", pointer(at == d.pc(at.CPU)), at.hex(), label, instruction)
		address += size
	}
	return nil
}

func (d *Debugger) backtrace(arguments string) error {
	if arguments != "" {
		return errUsage
	}
	callers, err := d.callers()
	if err != nil {
		return err
	}
	for level, at := range append([]Location{d.pc(d.cpu)}, callers...) {
		d.printf("#%d %s", level, d.describe(at))
	}
	return nil
}
