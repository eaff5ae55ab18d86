package debugger

import (
	"cmp"
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"

	"lab7720/hw"
	"lab7720/hw/emu7720/asm"
)

func (d *Debugger) info(arguments string) error {
	topic := startingWith([]string{"breakpoints", "watchpoints", "registers", "regs", "frame", "history", "symbols", "signals", "display"}, arguments)
	if len(topic) == 0 {
		return errUsage
	}
	switch topic[0] {
	case "registers", "regs":
		return d.registers("")
	case "frame":
		return d.printFrame()
	case "history":
		d.printf("History starts at frame %d. This is frame %d, tick %d.", d.oldestFrame(), d.Frame(), d.board.Now().Clock())
	case "signals":
		return d.signals("")
	case "display":
		return d.addDisplay("")
	case "symbols":
		for line := range strings.Lines(d.program(d.cpu).SymbolTable()) {
			d.printf("%s", line)
		}
	default:
		if len(d.breakpoints) == 0 {
			d.printf("No breakpoints or watchpoints.")
		}
		for _, b := range d.breakpoints {
			d.printBreakpoint(b)
		}
	}
	return nil
}

func (d *Debugger) printFrame() error {
	r := d.result(d.Frame())
	if d.evalErr != nil {
		return d.evalErr
	}
	if bare := d.board.Firmware().Bare; bare != nil {
		timing := bare.Timing()
		d.printf("frame %d at %.3f s: its worst sample took %d of %d cycles", r.Frame, timing.Seconds(r.Frame), r.Cycles, timing.Budget)
	} else {
		d.printf("frame %d at %.3f s: period %d, raw_period %d, %.2f Hz, %d cycles", r.Frame, hw.FrameTime(r.Frame), r.Period, r.RawPeriod, r.Hz, r.Cycles)
	}
	if r.Overrun {
		d.printf("overrun")
	}
	if r.Fault != "" {
		d.printf("fault: %s", r.Fault)
	}
	return nil
}

func (d *Debugger) registers(arguments string) error {
	if arguments != "" {
		return errUsage
	}
	const perLine = 8
	var values, flags []string
	for _, r := range allRegisters {
		value := r.get(&d.board.Chips)
		switch {
		case r.cpu != d.cpu, r.bits == 8 && r.name != "i" && r.name != "r": // halves of a pair
		case r.bits > 1:
			values = append(values, fmt.Sprintf("%-3s %04X", strings.ToUpper(r.name), value))
		case value != 0:
			flags = append(flags, strings.ToUpper(r.name))
		}
	}
	for i := 0; i < len(values); i += perLine {
		d.printf("%s", strings.Join(values[i:min(i+perLine, len(values))], "  "))
	}
	if cpu := &d.board.CPU; d.cpu == asm.Z80 {
		d.printf("IM %d  IFF1 %d  IFF2 %d  halted %d", cpu.IM, truth(cpu.IFF1), truth(cpu.IFF2), truth(cpu.Halted))
	}
	d.printf("flags set: %s", strings.Join(flags, " "))
	return nil
}

// form is how a number is shown: gdb's x, d and u, q for Q15, or 0 for the usual way.
type form byte

// cutForm reads the /16x after a command's name.
func cutForm(arguments string) (count int, f form, rest string, err error) {
	word, rest := firstWord(arguments)
	spec, found := strings.CutPrefix(strings.ToLower(word), "/")
	if !found {
		return 0, 0, arguments, nil
	}
	digits := strings.TrimRight(spec, "xduq")
	if len(digits) < len(spec) {
		f = form(spec[len(digits)])
	}
	if digits != "" {
		if count, err = strconv.Atoi(digits); err != nil {
			err = fmt.Errorf("%.20q is not a count followed by x, d, u or q", word)
		}
	}
	return count, f, rest, err
}

func (f form) show(value int64) string {
	isWord := value >= math.MinInt16 && value <= math.MaxUint16
	switch {
	case f == 'q':
		return fmt.Sprintf("%+.5f", float64(int16(value))/(1<<15))
	case f == 'x' && isWord:
		return fmt.Sprintf("0x%04X", uint16(value))
	case f == 'x':
		return fmt.Sprintf("0x%X", uint64(value))
	case f == 'u' && isWord:
		value = int64(uint16(value))
	}
	return strconv.FormatInt(value, 10)
}

func (d *Debugger) print(arguments string) error {
	_, f, text, err := cutForm(arguments)
	if err != nil {
		return err
	} else if text == "" {
		return errUsage
	}
	value, err := d.evaluate(text, asValue)
	if err != nil {
		return err
	}
	shown := f.show(value)
	if f == 0 {
		shown += "  " + form('x').show(value)
		if value > math.MaxInt16 && value <= math.MaxUint16 {
			shown += fmt.Sprintf("  signed %d", int16(value))
		}
		if value >= math.MinInt16 && value <= math.MaxUint16 {
			shown += "  Q15 " + form('q').show(value)
		}
	}
	d.printf("%s = %s%s", text, shown, d.shadowNote(text))
	return nil
}

func (d *Debugger) assert(text string) error {
	if text == "" {
		return errUsage
	}
	value, err := d.evaluate(text, asValue)
	if err != nil || value != 0 {
		return err
	}
	return fmt.Errorf("%w in frame %d: %s%s", ErrAssertion, d.Frame(), text, d.operands(text)+d.shadowNote(text))
}

// operands gives the values of the names in an expression, for a failure's message.
func (d *Debugger) operands(text string) (values string) {
	for _, name := range operandPattern.FindAllString(text, -1) {
		d.evalErr = nil
		if value, err := d.evaluate(name, asValue); err == nil && name[0] > '9' {
			values += fmt.Sprintf(", %s is %d", name, value)
		}
	}
	return values
}

// operandPattern matches a name or a number, with its index if it has one.
var operandPattern = regexp.MustCompile(`len\(\w+\)|[\w.$']+(\[[^][]*\])?`)

func (d *Debugger) examine(arguments string) error {
	count, f, text, err := cutForm(arguments)
	if err != nil {
		return err
	} else if text == "" {
		return errUsage
	}
	e, rest, err := d.parseFirst(text, asAddress)
	if err != nil {
		return err
	}
	var from place
	if e.place != nil {
		from = e.place()
	}
	if from.space == nil {
		from, err = d.addressed(e)
	}
	if err != nil || d.evalErr != nil {
		return cmp.Or(d.evalErr, err)
	}
	n, err := d.optionalCount(rest, count, 16)
	if err != nil {
		return err
	}
	d.dump(from, min(n, from.space.size-int64(from.address)), f)
	return nil
}

// optionalCount reads a count that may follow an address or, as given, the command's name.
func (d *Debugger) optionalCount(text string, given, usual int) (int64, error) {
	text = strings.TrimSpace(strings.TrimPrefix(text, ","))
	if text != "" {
		return d.count(text)
	}
	if given > 0 {
		return int64(given), nil
	}
	return int64(usual), nil
}

func (d *Debugger) dump(from place, count int64, f form) {
	const perLine = 8
	for done := int64(0); done < count; done += perLine {
		at := from
		at.address += uint16(done)
		first, line, words := at, at.String(), int(min(perLine, count-done))
		for range words {
			if value := at.read(d.board.Board); f == 0 || f == 'x' {
				line += fmt.Sprintf(" %0*X", at.bits()/4, uint16(value))
			} else {
				line += fmt.Sprintf(" %6s", f.show(value))
			}
			at.address++
		}
		d.printf("%s", line)
		if from.space == dataROM {
			d.printAsWritten(first, words, (len(line)-len(first.String()))/words)
		}
	}
}
