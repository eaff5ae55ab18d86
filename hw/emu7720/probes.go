package emu7720

import (
	"slices"

	"lab7720/hw"
	"lab7720/hw/emu7720/asm"
	"lab7720/hw/emu7720/upd7720"
)

// Limits of a result's detail; what lies beyond them is left out.
const (
	maxStages       = 16
	maxMarkedValues = 512
)

// probes holds the firmware source's STAGE and MARK directives by address.
type probes struct {
	stageNames, markNames []string
	// One more than the index of the name; 0 where there is no directive.
	stageAt, markAt [upd7720.ProgramWords]uint16
}

// attach reads a program's directives and returns their addresses.
func (p *probes) attach(program *asm.Program) (addresses []uint16) {
	*p = probes{}
	index := func(markers []asm.Marker, at *[upd7720.ProgramWords]uint16, limit int) (names []string) {
		for _, marker := range markers {
			if !slices.Contains(names, marker.Name) && len(names) < limit {
				names = append(names, marker.Name)
			}
			at[marker.Address] = uint16(slices.Index(names, marker.Name) + 1)
			addresses = append(addresses, marker.Address)
		}
		return names
	}
	p.stageNames = index(program.Stages, &p.stageAt, maxStages)
	p.markNames = index(program.Marks, &p.markAt, maxMarkedValues)
	return addresses
}

// trace is what the probes caught in one frame.
type trace struct {
	stage       uint16 // as in probes.stageAt
	counted     int32  // cycles already given to a stage
	stageCycles [maxStages]int32

	marked    int
	values    [maxMarkedValues]int16
	addresses [maxMarkedValues]uint16

	finished  bool
	registers [registerCount]uint16
}

// probe sees a word that the 7720 has just executed, and the value it moved.
func (b *Board) probe(address, moved uint16) {
	m := &b.monitor
	if !m.Working || !b.isOpen(m.WorkingOn) {
		return
	}
	t := &m.traces[m.WorkingOn%openFrames]
	if stage := b.probes.stageAt[address]; stage != 0 {
		t.count(b)
		t.stage = stage
	}
	if b.probes.markAt[address] != 0 && t.marked < maxMarkedValues {
		t.values[t.marked], t.addresses[t.marked] = int16(moved), address
		t.marked++
	}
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

func (p *probes) detail(t *trace) *hw.Detail {
	detail := &hw.Detail{Stages: make([]hw.Stage, len(p.stageNames)), Marks: p.marks(t)}
	for i, name := range p.stageNames {
		detail.Stages[i] = hw.Stage{Name: name, Cycles: int(t.stageCycles[i])}
	}
	if t.finished {
		detail.Registers = nameRegisters(t.registers)
	}
	return detail
}

// marks groups the values by name, in the order in which the names first ran.
func (p *probes) marks(t *trace) []hw.Mark {
	marks := make([]hw.Mark, 0, len(p.markNames))
	values, addresses := slices.Clone(t.values[:t.marked]), slices.Clone(t.addresses[:t.marked])
	for start, end := 0, 0; start < len(values); start = end {
		id := p.markAt[addresses[start]]
		for end < len(values) && p.markAt[addresses[end]] == id {
			end++
		}
		if id == 0 { // caught under firmware that has since been replaced
			continue
		}
		name := p.markNames[id-1]
		if i := slices.IndexFunc(marks, func(m hw.Mark) bool { return m.Name == name }); i >= 0 {
			marks[i].Values = append(marks[i].Values, values[start:end]...)
			marks[i].Addresses = append(marks[i].Addresses, addresses[start:end]...)
		} else {
			marks = append(marks, hw.Mark{Name: name, Values: values[start:end:end], Addresses: addresses[start:end:end]})
		}
	}
	return marks
}
