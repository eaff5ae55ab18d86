package debugger

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"lab7720/hw"
	"lab7720/hw/emu7720/asm"
)

// signalPrefix makes a name a signal's, where a label has the same.
const signalPrefix = "mark."

// findSignal returns a signal's name as the firmware spells it.
func (d *Debugger) findSignal(name string) (string, error) {
	names := d.board.Firmware().Info().Signals
	name = strings.TrimPrefix(strings.ToLower(name), signalPrefix)
	if i := slices.IndexFunc(names, func(other string) bool { return strings.EqualFold(name, other) }); i >= 0 {
		return names[i], nil
	}
	return "", fmt.Errorf("no signal is called %.40q%s", name, suggest(name, names, "; there are "+strings.Join(names, ", ")))
}

// describedFrame is the frame that result variables and signals are of.
func (d *Debugger) describedFrame() int64 {
	if d.resultFrame >= 0 {
		return d.resultFrame
	}
	return d.Frame()
}

// signal returns all of one signal's values in the frame, those still to come included.
func (d *Debugger) signal(name string) hw.Mark {
	detail, err := d.details.At(d.ctx, d.describedFrame())
	d.fail(err)
	if detail != nil {
		if i := slices.IndexFunc(detail.Marks, func(mark hw.Mark) bool { return mark.Name == name }); i >= 0 {
			return detail.Marks[i]
		}
	}
	return hw.Mark{Name: name}
}

// namesMemory reports whether NAME[N] reads memory, as it does for any label but one of code.
func (d *Debugger) namesMemory(name string) bool {
	return slices.ContainsFunc([]asm.CPU{asm.DSP, asm.Z80}, func(cpu asm.CPU) bool {
		symbol, found := d.program(cpu).Symbol(name)
		return found && (symbol.Kind == asm.RAMLabel || symbol.Kind == asm.DataLabel || symbol.Kind == asm.Constant)
	})
}

// isSignal reports whether a word, with the text that follows it, means a signal.
func (p *parser) isSignal(word string) bool {
	if strings.HasPrefix(word, signalPrefix) {
		_, isLabel := p.d.program(asm.DSP).Symbol(word)
		return !isLabel
	}
	_, unknown := p.d.findSignal(word)
	return unknown == nil && p.reading == asValue && strings.HasPrefix(strings.TrimSpace(p.rest), "[") && !p.d.namesMemory(word)
}

// signal parses NAME[INDEX], or NAME alone for a frame's only value. A negative index counts from the end.
func (p *parser) signal(word string) (expr, error) {
	d := p.d
	name, err := d.findSignal(word)
	if err != nil {
		return expr{}, err
	}
	index, indexed := constant(0), p.take("[")
	if indexed {
		index, err = p.closedBy("]", asValue)
	}
	return index.through(func(i int64) int64 {
		values := d.signal(name).Values
		switch count := int64(len(values)); {
		case !indexed && count > 1:
			d.fail(fmt.Errorf("frame %d has %d values of %s; pick one, as in %s[0]", d.describedFrame(), count, name, word))
		case i < -count || i >= count:
			d.fail(fmt.Errorf("frame %d has %d values of %s, so none numbered %d; len(%s) counts them", d.describedFrame(), count, name, i, name))
		default:
			return int64(values[(i+count)%count])
		}
		return 0
	}), err
}

// signalLength parses what follows "len(".
func (p *parser) signalLength() (expr, error) {
	p.rest = strings.TrimSpace(p.rest)
	name, err := p.d.findSignal(p.word())
	if err == nil && !p.take(")") {
		err = errors.New("len takes the name of a signal, as in len(so)")
	}
	return expr{value: func() int64 { return int64(len(p.d.signal(name).Values)) }}, err
}

// signals lists the frame's signals, or all the values of one.
func (d *Debugger) signals(arguments string) error {
	_, f, text, err := cutForm(arguments)
	if err != nil {
		return err
	}
	if text != "" {
		return d.dumpSignal(text, f)
	}
	const shown = 6
	names, width := d.board.Firmware().Info().Signals, len("signal")
	for _, name := range names {
		width = max(width, len(d.spelling(name)))
	}
	if _, err := d.details.At(d.ctx, d.Frame()); err != nil {
		return err
	}
	d.printf("%-*s %6s  in frame %d", width, "signal", "values", d.Frame())
	for _, name := range names {
		values := d.signal(name).Values
		line := fmt.Sprintf("%-*s %6d ", width, d.spelling(name), len(values))
		for _, value := range values[:min(len(values), shown)] {
			line += " " + f.show(int64(value))
		}
		if len(values) > shown {
			line += " ..."
		}
		d.printf("%s", line)
	}
	return nil
}

// spelling returns what an expression calls a signal.
func (d *Debugger) spelling(name string) string {
	if d.namesMemory(name) {
		return signalPrefix + name
	}
	return name
}

func (d *Debugger) dumpSignal(text string, f form) error {
	const perLine = 8
	name, err := d.findSignal(text)
	if err != nil {
		return err
	}
	values := d.signal(name).Values
	if len(values) == 0 && d.evalErr == nil {
		d.printf("Frame %d has no values of %s.", d.Frame(), name)
	}
	width := len(fmt.Sprintf("%s[%d]", name, len(values)-1))
	for first := 0; first < len(values); first += perLine {
		line := fmt.Sprintf("%-*s", width, fmt.Sprintf("%s[%d]", name, first))
		for _, value := range values[first:min(first+perLine, len(values))] {
			line += fmt.Sprintf(" %6s", f.show(int64(value)))
		}
		d.printf("%s", line)
	}
	return d.evalErr
}

// shadowNote returns the end of a reply about an expression in which NAME[N] read
// memory although a signal has that name too, or "".
func (d *Debugger) shadowNote(text string) string {
	for _, part := range strings.SplitAfter(text, "[") {
		before, indexed := strings.CutSuffix(part, "[")
		before = strings.TrimSpace(before)
		word := before[strings.LastIndexFunc(before, func(r rune) bool { return r < 0x80 && !isNamePart(byte(r)) })+1:]
		if name, unknown := d.findSignal(word); indexed && unknown == nil && d.namesMemory(word) {
			return fmt.Sprintf("  (%s is a label; the signal is %s)", name, d.spelling(name))
		}
	}
	return ""
}
