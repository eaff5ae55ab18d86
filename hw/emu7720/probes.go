package emu7720

import (
	"encoding/binary"
	"fmt"
	"slices"
	"strings"

	"lab7720/hw"
	"lab7720/hw/emu7720/asm"
	"lab7720/hw/emu7720/upd7720"
)

// maxSignalValues bounds the values of all signals in one frame, and with that
// the size of a checkpoint. More are a fault.
const maxSignalValues = 1 << 14

// probes holds what is watched at each address: the source's STAGE and MARK
// directives, and the words that write a port.
type probes struct {
	stageNames, signalNames []string
	stageAt                 [upd7720.ProgramWords]uint16 // one more than the index of the name; 0 for none
	marksAt                 [upd7720.ProgramWords][]int  // indexes of signalNames
	writes                  [upd7720.ProgramWords]origin // fromMark where no port is written
	ports                   [origins][]int               // as marksAt; empty if a mark has taken the port's name
}

// origin says where a caught value was seen.
type origin byte

const (
	fromMark origin = iota
	fromSO
	fromDR
	origins
)

// signalNames lists a program's marks, each once, and then the ports.
func signalNames(program *asm.Program) []string {
	return markerNames(append(slices.Clone(program.Marks), asm.Marker{Name: hw.SignalSO}, asm.Marker{Name: hw.SignalDR}))
}

// SignalWords returns the addresses of the words that give a signal its values.
// The name may be in any letter case.
func SignalWords(program *asm.Program, name string) (addresses []uint16) {
	p := new(probes)
	p.attach(program)
	named := func(signal int) bool { return strings.EqualFold(p.signalNames[signal], name) }
	for address := range uint16(upd7720.ProgramWords) {
		if slices.ContainsFunc(p.marksAt[address], named) || slices.ContainsFunc(p.ports[p.writes[address]], named) {
			addresses = append(addresses, address)
		}
	}
	return addresses
}

func markerNames(markers []asm.Marker) (names []string) {
	seen := map[string]bool{}
	for _, marker := range markers {
		if !seen[marker.Name] {
			seen[marker.Name], names = true, append(names, marker.Name)
		}
	}
	return names
}

// attach reads a program and returns the addresses to watch.
func (p *probes) attach(program *asm.Program) (addresses []uint16) {
	*p = probes{signalNames: signalNames(program)}
	for _, stage := range program.Stages {
		if !slices.Contains(p.stageNames, stage.Name) && len(p.stageNames) < upd7720.ProgramWords {
			p.stageNames = append(p.stageNames, stage.Name)
		}
		p.stageAt[stage.Address] = uint16(slices.Index(p.stageNames, stage.Name) + 1)
		addresses = append(addresses, stage.Address)
	}
	for _, mark := range program.Marks {
		if signal := slices.Index(p.signalNames, mark.Name); !slices.Contains(p.marksAt[mark.Address], signal) {
			p.marksAt[mark.Address] = append(p.marksAt[mark.Address], signal)
		}
		addresses = append(addresses, mark.Address)
	}
	for port, name := range map[origin]string{fromSO: hw.SignalSO, fromDR: hw.SignalDR} {
		if !slices.ContainsFunc(program.Marks, func(mark asm.Marker) bool { return mark.Name == name }) {
			p.ports[port] = []int{slices.Index(p.signalNames, name)}
		}
	}
	for address, word := range program.DSP.Program {
		switch in := upd7720.Decode(word); {
		case in.Form == upd7720.FormJP:
			continue
		case in.Dst == upd7720.DstSOL || in.Dst == upd7720.DstSOM:
			p.writes[address] = fromSO
		case in.Dst == upd7720.DstDR:
			p.writes[address] = fromDR
		default:
			continue
		}
		addresses = append(addresses, uint16(address))
	}
	return addresses
}

// trace is what the probes caught in one frame, but for its catch.
type trace struct {
	stage       uint16 // as in probes.stageAt
	counted     int32  // cycles already given to a stage
	stageCycles [upd7720.ProgramWords]int32
	overflowed  bool // the catch was full

	finished  bool
	registers [registerCount]uint16
}

// catch is a frame's signal values in the order they came: for each, the word's
// address with the origin above it, and the value. It is bytes so that a State
// can hold it as a string, which compares by content and takes no room when empty.
type catch []byte

const (
	caughtSize  = 4
	originShift = 12
)

func (c catch) at(i int) (from origin, address uint16, value int16) {
	place := binary.LittleEndian.Uint16(c[i*caughtSize:])
	return origin(place >> originShift), place % upd7720.ProgramWords, int16(binary.LittleEndian.Uint16(c[i*caughtSize+2:]))
}

// keep adds a value to a frame's catch.
func (b *Board) keep(frame int64, from origin, address, value uint16) {
	c, limit := &b.catches[frame%openFrames], maxSignalValues
	if b.bare != nil {
		limit = maxBareSignalValues
	}
	if len(*c) >= limit*caughtSize {
		b.monitor.traces[frame%openFrames].overflowed = true
		return
	}
	*c = binary.LittleEndian.AppendUint32(*c, uint32(value)<<16|uint32(from)<<originShift|uint32(address))
}

// probe sees a word that the 7720 has just executed, and the value it moved. A
// value belongs to the frame of the last interrupt or, if that frame's result is
// out, to the next result.
func (b *Board) probe(address, moved uint16) {
	m, p := &b.monitor, b.probes
	if stage := p.stageAt[address]; stage != 0 && m.Working && b.isOpen(m.WorkingOn) {
		t := &m.traces[m.WorkingOn%openFrames]
		t.count(b)
		t.stage = stage
	}
	frame := max(m.WorkingOn, m.Closed)
	if len(p.marksAt[address]) > 0 {
		b.keep(frame, fromMark, address, moved)
	}
	switch p.writes[address] {
	case fromSO:
		b.keep(frame, fromSO, address, b.DSP.SO)
	case fromDR:
		b.keep(frame, fromDR, address, b.offeredWord())
	}
}

// offeredWord returns as much of DR as a host would read.
func (c *Chips) offeredWord() uint16 {
	if c.DSP.SR&upd7720.SRDRC != 0 {
		return c.DSP.DR & 0xFF
	}
	return c.DSP.DR
}

// count gives the cycles since the last count to the current stage. Those
// before the first STAGE wait for it.
func (t *trace) count(b *Board) {
	if t.stage != 0 {
		elapsed := int32(b.DSPClock - b.monitor.Started)
		t.stageCycles[t.stage-1] += elapsed - t.counted
		t.counted = elapsed
	}
}

func (t *trace) finish(b *Board) {
	t.count(b)
	t.finished, t.registers = true, b.registerValues()
}

// addDetail moves what was caught in a frame to its result.
func (b *Board) addDetail(result *hw.Result) {
	p, t, c := b.probes, &b.monitor.traces[result.Frame%openFrames], &b.catches[result.Frame%openFrames]
	detail := &hw.Detail{Stages: make([]hw.Stage, len(p.stageNames)), Marks: p.marks(*c)}
	for i, name := range p.stageNames {
		detail.Stages[i] = hw.Stage{Name: name, Cycles: int(t.stageCycles[i])}
	}
	if t.finished {
		detail.Registers = b.nameRegisters(t.registers)
	}
	if t.overflowed {
		addFault(result, fmt.Sprintf("the frame's signals have more than %d values, the limit; the rest are lost", len(*c)/caughtSize))
	}
	result.Detail, *t, *c = detail, trace{}, (*c)[:0]
}

// marks groups the values by name, in the order in which the names first ran.
// A mark caught under firmware that has since been replaced has no name.
func (p *probes) marks(c catch) []hw.Mark {
	signalsOf := func(from origin, address uint16) []int {
		if from == fromMark {
			return p.marksAt[address]
		}
		return p.ports[from]
	}
	type tally struct{ values, place int }
	tallies, found := make([]tally, len(p.signalNames)), 0
	for i := range len(c) / caughtSize {
		from, address, _ := c.at(i)
		for _, signal := range signalsOf(from, address) {
			if tallies[signal].values == 0 {
				tallies[signal].place, found = found, found+1
			}
			tallies[signal].values++
		}
	}
	marks := make([]hw.Mark, found)
	for signal, t := range tallies {
		if t.values > 0 {
			marks[t.place] = hw.Mark{Name: p.signalNames[signal], Values: make([]int16, 0, t.values), Addresses: make([]uint16, 0, t.values)}
		}
	}
	for i := range len(c) / caughtSize {
		from, address, value := c.at(i)
		for _, signal := range signalsOf(from, address) {
			mark := &marks[tallies[signal].place]
			mark.Values = append(mark.Values, value)
			mark.Addresses = append(mark.Addresses, address)
		}
	}
	return marks
}
