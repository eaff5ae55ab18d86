package debugger

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"lab7720/hw/emu7720/asm"
)

const maxBreakpoints = 1000

// event is what a breakpoint waits for.
type event string

const (
	atLocation  event = "at"
	onInterrupt event = "interrupt"
	onDMA       event = "dma"
	onResult    event = "result"
	onOverflow  event = "overflow"
	onOverrun   event = "overrun"
	onFault     event = "fault"

	watchRead   event = "read"
	watchWrite  event = "write"
	watchAccess event = "access"
	watchChange event = "change"
)

func eventNames() []string {
	return []string{string(onInterrupt), string(onDMA), string(onResult), string(onOverflow), string(onOverrun), string(onFault)}
}

func (e event) watches() bool {
	return e == watchRead || e == watchWrite || e == watchAccess || e == watchChange
}

// breakpoint is a breakpoint or a watchpoint. What the user typed is kept, so
// that it can be looked up again in reloaded firmware.
type breakpoint struct {
	number                int
	event                 event
	cpu                   asm.CPU // selected when it was made
	target, conditionText string
	enabled               bool

	at        []Location // one for each use, if it is a line of a macro
	place     place
	words     int // watched from place on, in the data ROM
	condition expr

	// Taken before each step.
	old           int64
	reached       place // the word of a table that is read, or else place
	read, written bool
}

func (d *Debugger) enabled() []*breakpoint {
	return slices.DeleteFunc(slices.Clone(d.breakpoints), func(b *breakpoint) bool { return !b.enabled })
}

// resolve looks the breakpoint's words up in the present firmware.
func (d *Debugger) resolve(b *breakpoint) (err error) {
	selected := d.cpu
	defer func() { d.cpu = selected }()
	d.cpu = b.cpu
	if b.event == atLocation {
		b.at, err = d.locateAll(b.target)
		d.cpu = b.at[0].CPU
	} else if b.event.watches() {
		b.place, err = d.parsePlace(b.target)
		if err == nil && b.place.space == dataROM {
			err = d.resolveTable(b)
		}
	}
	b.condition = constant(1)
	if err == nil && b.conditionText != "" {
		b.condition, err = d.parse(b.conditionText, asValue)
	}
	return err
}

func cutCondition(arguments string) (target, condition string, err error) {
	target, condition, found := cutWord(arguments, "if")
	if found && condition == "" {
		err = errUsage
	}
	return target, condition, err
}

func (d *Debugger) addBreakpoint(arguments string) error {
	target, condition, err := cutCondition(arguments)
	if err != nil {
		return err
	}
	if word, rest := firstWord(target); strings.EqualFold(word, "on") && rest != "" {
		target = rest
	}
	b := &breakpoint{event: atLocation, cpu: d.cpu, target: target, conditionText: condition}
	switch word := strings.ToLower(target); {
	case slices.Contains(eventNames(), word):
		b.event = event(word)
	case target == "" && condition != "":
		b.event = onResult
	case target == "":
		b.target = d.sourceOf(d.pc(d.cpu))
	case condition == "" && (strings.ContainsAny(word, "<>=!") || strings.Contains(word, "&&") || comparisonWord.MatchString(word) || word == "voiced"):
		b.event, b.conditionText = onResult, target
	}
	if b.event == onDMA && d.bare() {
		return errNoHost
	}
	if err := d.resolve(b); err != nil {
		return err
	}
	return d.add(b)
}

func watchFor(usual event) func(*Debugger, string) error {
	return func(d *Debugger, arguments string) error {
		target, condition, err := cutCondition(arguments)
		if err != nil || target == "" {
			return errUsage
		}
		kind := usual
		for _, e := range []event{watchRead, watchWrite, watchAccess, watchChange} {
			if before, after, found := cutWord(target, string(e)); found && (before == "") != (after == "") {
				kind, target = e, before+after
			}
		}
		b, err := d.newWatchpoint(kind, target, condition)
		if err != nil {
			return err
		}
		return d.add(b)
	}
}

func (d *Debugger) newWatchpoint(kind event, target, condition string) (*breakpoint, error) {
	b := &breakpoint{event: kind, cpu: d.cpu, target: target, conditionText: condition}
	return b, d.resolve(b)
}

func (d *Debugger) add(b *breakpoint) error {
	if len(d.breakpoints) == maxBreakpoints {
		return fmt.Errorf("there can be %d breakpoints at most", maxBreakpoints)
	}
	d.lastNumber++
	b.number, b.enabled = d.lastNumber, true
	d.breakpoints = append(d.breakpoints, b)
	d.printBreakpoint(b)
	return nil
}

func (b *breakpoint) title() string {
	switch {
	case b.number == 0:
		return "Last write"
	case b.event.watches():
		return fmt.Sprintf("Watchpoint %d", b.number)
	}
	return fmt.Sprintf("Breakpoint %d", b.number)
}

func (d *Debugger) printBreakpoint(b *breakpoint) {
	text := "on " + string(b.event)
	if b.event == atLocation {
		text = fmt.Sprintf("at %s %s", cpuName(b.at[0].CPU), d.describe(b.at[0]))
		if len(b.at) > 1 {
			text += fmt.Sprintf(" and %d more", len(b.at)-1)
		}
	} else if b.event.watches() {
		text += " of " + b.placeName()
	}
	if b.conditionText != "" {
		text += " if " + b.conditionText
	}
	if !b.enabled {
		text += " (disabled)"
	}
	d.printf("%s %s", b.title(), text)
}

func (b *breakpoint) placeName() string {
	if b.place.register != nil || strings.Contains(b.target, "[") {
		return b.target
	}
	if b.place.space == dataROM && b.words > 1 {
		return fmt.Sprintf("%s (%s to %s)", b.target, b.place, place{space: dataROM, address: b.place.address + uint16(b.words) - 1})
	}
	return fmt.Sprintf("%s (%s)", b.target, b.place)
}

// chosen returns the breakpoints with the given numbers, or all.
func (d *Debugger) chosen(numbers string) (chosen []*breakpoint, err error) {
	if numbers == "" || strings.EqualFold(numbers, "all") {
		return slices.Clone(d.breakpoints), nil
	}
	for word := range strings.FieldsSeq(strings.ReplaceAll(numbers, ",", " ")) {
		i := slices.IndexFunc(d.breakpoints, func(b *breakpoint) bool { return strconv.Itoa(b.number) == word })
		if i < 0 {
			return nil, fmt.Errorf("there is no breakpoint %.20s; info lists them", word)
		}
		chosen = append(chosen, d.breakpoints[i])
	}
	return chosen, nil
}

func (d *Debugger) delete(numbers string) error {
	chosen, err := d.chosen(numbers)
	d.breakpoints = slices.DeleteFunc(d.breakpoints, func(b *breakpoint) bool { return slices.Contains(chosen, b) })
	for _, b := range chosen {
		d.printf("%s deleted", b.title())
	}
	return err
}

func enabling(on bool) func(*Debugger, string) error {
	return func(d *Debugger, numbers string) error {
		chosen, err := d.chosen(numbers)
		for _, b := range chosen {
			b.enabled = on
			d.printBreakpoint(b)
		}
		return err
	}
}
