package debugger

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"

	"lab7720/hw"
	"lab7720/hw/emu7720"
	"lab7720/hw/emu7720/asm"
)

// resultVariables describe the present frame's row of the pitch table. They
// look ahead on the timeline, so they are right from the frame's first cycle.
var resultVariables = map[string]func(hw.Result) int64{
	"period":     func(r hw.Result) int64 { return int64(r.Period) },
	"raw_period": func(r hw.Result) int64 { return int64(r.RawPeriod) },
	"voiced":     func(r hw.Result) int64 { return truth(r.Voiced()) },
	"f0_hz":      func(r hw.Result) int64 { return int64(math.Round(r.Hz)) },
	"cycles":     func(r hw.Result) int64 { return int64(r.Cycles) },
	"overrun":    func(r hw.Result) int64 { return truth(r.Overrun) },
	"fault":      func(r hw.Result) int64 { return truth(r.Fault != "") },
}

var functions = map[string]func(int64) int64{
	"abs":      func(x int64) int64 { return max(x, -x) },
	"signed":   func(x int64) int64 { return int64(int16(x)) },
	"unsigned": func(x int64) int64 { return int64(uint16(x)) },
}

// knownNames lists every name that an expression can use.
func knownNames(firmware emu7720.Firmware) []string {
	names := append(slices.Sorted(maps.Keys(resultVariables)), "frame", "clock")
	if firmware.Bare != nil {
		names = append(slices.DeleteFunc(names, func(name string) bool { return slices.Contains(pitchFields, name) }), "sample")
	}
	for _, r := range allRegisters {
		if r.cpu == asm.DSP || firmware.Bare == nil {
			names = append(names, r.name)
		}
	}
	for _, symbol := range slices.Concat(firmware.DSP.Symbols, firmware.Host.Symbols) {
		names = append(names, symbol.Name)
	}
	return append(names, firmware.Info().Signals...)
}

func (d *Debugger) program(cpu asm.CPU) *asm.Program {
	if cpu == asm.DSP {
		return d.board.Firmware().DSP
	}
	return d.board.Firmware().Host
}

// scope splits a name such as z80.hl into the processors to search and the name.
func (d *Debugger) scope(name string) ([]asm.CPU, string) {
	name = strings.TrimPrefix(name, "$")
	if prefix, rest, found := strings.Cut(name, "."); found {
		if cpu, err := asm.ParseCPU(prefix); err == nil {
			return []asm.CPU{cpu}, rest
		}
	}
	if d.bare() {
		return []asm.CPU{asm.DSP}, name
	}
	if d.cpu == asm.DSP {
		return []asm.CPU{asm.DSP, asm.Z80}, name
	}
	return []asm.CPU{asm.Z80, asm.DSP}, name
}

func (p *parser) name(word string) (expr, error) {
	if p.take("(") {
		return p.call(word)
	}
	if p.isSignal(word) {
		return p.signal(word)
	}
	cpus, name := p.d.scope(word)
	spaces := map[string]*space{"ram": ramOf(cpus[0]), "rom": dataROM, "mem": hostMemory, "port": ports}
	if p.d.bare() && (cpus[0] == asm.Z80 || (name == "mem" || name == "port") && strings.HasPrefix(p.rest, "[")) {
		return expr{}, errNoHost
	}
	if s := spaces[name]; s != nil && p.take("[") {
		index, err := p.closedBy("]", asAddress)
		return p.d.cell(s, index), err
	}
	variable, isVariable := p.d.variable(name)
	if isVariable && p.reading == asValue {
		return variable, nil
	}
	for _, cpu := range cpus {
		if r := findRegister(cpu, name); r != nil {
			e := p.d.placed(func() place { return place{register: r} })
			e.isTruth = r.bits == 1
			return e, nil
		}
		if symbol, found := p.d.program(cpu).Symbol(name); found {
			return p.symbol(cpu, symbol)
		}
	}
	switch {
	case isVariable:
		return variable, nil
	case p.d.bare() && name == "sample":
		return expr{value: p.d.sample, onBoard: true}, nil
	case slices.Contains(pitchFields, name):
		return expr{}, fmt.Errorf("the bare chip gives no pitch, so there is no %s", name)
	}
	if _, unknown := p.d.findSignal(name); unknown == nil && p.reading == asValue {
		return p.signal(name)
	} else if unknown == nil {
		return expr{}, fmt.Errorf("%s is a signal, and has no place in memory; signals %[1]s shows it, and break %[1]s stops at it", name)
	}
	return expr{}, fmt.Errorf("no register, variable or label is called %.40q%s", word,
		suggest(name, knownNames(p.d.board.Firmware()), ""))
}

func (d *Debugger) variable(name string) (expr, bool) {
	frame := d.describedFrame
	switch read := resultVariables[name]; {
	case name == "frame":
		return expr{value: frame}, true
	case name == "clock":
		return expr{value: func() int64 { return d.board.Now().Clock() }, onBoard: true}, true
	case read != nil && !(d.bare() && slices.Contains(pitchFields, name)):
		return expr{value: func() int64 { return read(d.result(frame())) }, isTruth: name == "voiced" || name == "overrun" || name == "fault"}, true
	}
	return expr{}, false
}

func (d *Debugger) result(frame int64) hw.Result {
	result, err := d.timeline.Result(d.ctx, frame)
	d.fail(err)
	return result
}

// symbol reads a label of memory as a variable or an array, and any other as a number.
func (p *parser) symbol(cpu asm.CPU, symbol asm.Symbol) (expr, error) {
	address, s := constant(int64(symbol.Value)), ramOf(cpu)
	if cpu == asm.DSP && symbol.Kind == asm.DataLabel {
		s = dataROM
	}
	if p.take("[") {
		index, err := p.closedBy("]", asValue)
		return p.d.cell(s, index.through(func(i int64) int64 { return i + int64(symbol.Value) })), err
	}
	if symbol.Kind != asm.RAMLabel && symbol.Kind != asm.DataLabel {
		return address, nil
	}
	cell := p.d.cell(s, address)
	if p.reading == asAddress {
		address.place, address.pointsInto = cell.place, s
		return address, nil
	}
	return cell, nil
}

func (d *Debugger) cell(s *space, address expr) expr {
	return d.placed(func() place {
		p, err := s.at(address.value())
		d.fail(err)
		return p
	})
}

func (d *Debugger) placed(at func() place) expr {
	return expr{place: at, value: func() int64 { return at().read(d.board.Board) }, onBoard: true}
}

// call parses what follows a function's name and its opening bracket.
func (p *parser) call(name string) (expr, error) {
	if apply := functions[name]; apply != nil {
		e, err := p.closedBy(")", p.reading)
		return e.through(apply), err
	}
	if name == "len" {
		return p.signalLength()
	}
	if name != "q15" {
		return expr{}, fmt.Errorf("no function is called %.40q; there are abs, signed, unsigned, q15 and len", name)
	}
	text, rest, closed := strings.Cut(p.rest, ")")
	fraction, err := strconv.ParseFloat(strings.TrimSpace(text), 64)
	if !closed || err != nil || !(fraction >= -1 && fraction < 1) {
		return expr{}, fmt.Errorf("q15 takes a number from -1 to just under 1, not %.20q", text)
	}
	p.rest = rest
	return constant(min(int64(math.Round(fraction*(1<<15))), math.MaxInt16)), nil
}

// parsePlace reads a place; a bare number is an address in the selected processor's RAM.
func (d *Debugger) parsePlace(text string) (place, error) {
	e, err := d.parse(text, asPlace)
	if err != nil {
		return place{}, err
	}
	if e.place != nil {
		p := e.place()
		return p, d.evalErr
	}
	cpus, name := d.scope(strings.ToLower(text))
	for _, cpu := range cpus {
		if symbol, found := d.program(cpu).Symbol(name); found && symbol.Kind == asm.Constant {
			return ramOf(cpu).at(int64(symbol.Value))
		} else if found {
			return place{}, fmt.Errorf("%s is code; use break for that", symbol.Name)
		}
	}
	if _, isVariable := d.variable(name); isVariable {
		return place{}, fmt.Errorf("%s is not stored in a place; try: break result if %s == 1", name, name)
	}
	address, err := d.parse(text, asAddress)
	if err != nil {
		return place{}, err
	}
	at, err := d.addressed(address)
	return at, cmp.Or(d.evalErr, err)
}

// addressed returns the cell at an address: in the memory of the label that it
// counts from, or else in the selected processor's RAM.
func (d *Debugger) addressed(address expr) (place, error) {
	return cmp.Or(address.pointsInto, ramOf(d.cpu)).at(address.value())
}
