package debugger

import (
	"maps"
	"slices"

	"lab7720/hw/emu7720"
	"lab7720/hw/emu7720/asm"
	"lab7720/hw/emu7720/upd7720"
)

// Variable is a run of RAM cells under one label, or under none.
type Variable struct {
	Name          string
	Address, Size int
}

// Variables divides the whole of a processor's RAM by its program's labels, in the
// order of their addresses. For the Z-80, a constant that lies in RAM is a label too.
func Variables(program *asm.Program) (variables []Variable) {
	first, end := 0, upd7720.RAMWords
	if program.CPU == asm.Z80 {
		first, end = emu7720.HostRAMStart, emu7720.HostRAMStart+emu7720.HostRAMSize
	}
	names := map[int][]string{first: nil}
	for _, s := range program.Symbols {
		if (s.Kind == asm.RAMLabel || s.Kind == asm.Constant && program.CPU == asm.Z80) && s.Value >= first && s.Value < end {
			names[s.Value] = append(names[s.Value], s.Name)
		}
	}
	starts := append(slices.Sorted(maps.Keys(names)), end)
	for i, address := range starts[:len(starts)-1] {
		v := Variable{Address: address, Size: starts[i+1] - address}
		if labels := names[address]; len(labels) > 0 {
			v.Name = labels[len(labels)-1] // the one nearest to the reservation
		}
		datum, reserved := program.Datum(asm.RAMLabel, address)
		size := datum.First + datum.Size - address
		if !reserved && v.Name != "" && starts[i+1] == end && program.CPU == asm.Z80 { // the rest is hardly all its own
			size, reserved = 1, true
		}
		if reserved && size < v.Size {
			variables = append(variables, Variable{v.Name, address, size})
			v = Variable{"", address + size, v.Size - size}
		}
		variables = append(variables, v)
	}
	return variables
}
