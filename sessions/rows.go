package sessions

import (
	"errors"
	"math"
	"slices"

	"lab7720/hw"
)

// The first number of a row says which parts follow.
const (
	hasRegisters = 1 << iota
	isChecked
	isOverrun
	hasOwnHz
	hasFault
	hasNewNames
	hasExpected
	hasDivergence
	hasTime
	hasFields
	hasSent
)

func partIf(condition bool, part int) int {
	if condition {
		return part
	}
	return 0
}

func registersOf(row *Row) []hw.Register {
	if row.Detail == nil {
		return nil
	}
	return row.Detail.Registers
}

// appendRow encodes a row. Its registers are given as changes from previous,
// those of the last row in the same record that had any.
func appendRow(out []byte, row *Row, previous []hw.Register) []byte {
	registers := registersOf(row)
	sameNames := slices.EqualFunc(registers, previous, func(a, b hw.Register) bool { return a.Chip == b.Chip && a.Name == b.Name })
	parts := partIf(len(registers) > 0, hasRegisters|partIf(!sameNames, hasNewNames)) |
		partIf(row.Checked, isChecked|partIf(row.Mismatch(), hasExpected)|partIf(row.Divergence != nil, hasDivergence)) |
		partIf(row.Overrun, isOverrun) | partIf(row.Hz != hw.PeriodHz(row.Period), hasOwnHz) | partIf(row.Fault != "", hasFault) |
		partIf(row.Timed, hasTime) | partIf(len(fieldsOf(row)) > 0, hasFields) | partIf(row.Sent != hw.Checksums{}, hasSent)
	out = appendNumbers(out, parts, row.Period, row.RawPeriod, row.Cycles)
	if parts&hasOwnHz != 0 {
		out = little.AppendUint64(out, math.Float64bits(row.Hz))
	}
	if parts&hasSent != 0 {
		out = little.AppendUint32(little.AppendUint32(out, row.Sent.SO), row.Sent.DR)
	}
	if parts&hasFault != 0 {
		out = appendText(out, row.Fault)
	}
	if parts&hasExpected != 0 {
		out = appendNumbers(out, row.ExpectedPeriod, row.ExpectedRaw)
	}
	if d := row.Divergence; parts&hasDivergence != 0 {
		out = appendNumbers(appendText(out, d.Stage), d.Index, d.Got, d.Want, partIf(d.Miscount, 1), int(d.Address))
	}
	if parts&hasNewNames != 0 {
		out, previous = appendNames(out, registers), make([]hw.Register, len(registers))
	}
	for first := 0; first < len(registers); first += 8 {
		changes := len(out)
		out = append(out, 0)
		for i := first; i < min(first+8, len(registers)); i++ {
			if registers[i].Value != previous[i].Value {
				out[changes] |= 1 << (i - first)
				out = little.AppendUint16(out, registers[i].Value)
			}
		}
	}
	return out
}

// appendNames spells a chip out only where it changes.
func appendNames(out []byte, registers []hw.Register) []byte {
	out = appendNumbers(out, len(registers))
	for i, register := range registers {
		if i > 0 && register.Chip == registers[i-1].Chip {
			register.Chip = ""
		}
		out = appendText(appendText(out, string(register.Chip)), register.Name)
	}
	return out
}

const maxRegisters = 256

func parseRows(payload []byte, first int64, count int) ([]Row, error) {
	f := fields{rest: payload}
	rows := make([]Row, 0, min(count, len(payload)))
	var registers []hw.Register
	var rowParts []int
	for len(rows) < count && !f.bad {
		parts := f.number()
		row := Row{Result: hw.Result{Frame: first + int64(len(rows)), Period: f.number(), RawPeriod: f.number(), Cycles: f.number()}}
		row.Hz, row.Overrun = hw.PeriodHz(row.Period), parts&isOverrun != 0
		if parts&hasOwnHz != 0 {
			row.Hz = math.Float64frombits(little.Uint64(f.take(8)))
			f.bad = f.bad || !(row.Hz >= 0 && row.Hz <= math.MaxFloat32)
		}
		if parts&hasSent != 0 {
			row.Sent = hw.Checksums{SO: little.Uint32(f.take(4)), DR: little.Uint32(f.take(4))}
		}
		if parts&hasFault != 0 {
			row.Fault = f.text()
		}
		row.Check = f.check(parts, row.Result)
		if parts&hasNewNames != 0 {
			registers = f.names()
		}
		if parts&hasRegisters != 0 {
			registers = f.changes(slices.Clone(registers))
			row.Detail = &hw.Detail{Registers: registers}
		}
		rows, rowParts = append(rows, row), append(rowParts, parts)
	}
	f.readings(rows, rowParts)
	if f.bad {
		return nil, errors.New("its results make no sense")
	}
	return rows, nil
}

func (f *fields) check(parts int, result hw.Result) (check Check) {
	if parts&isChecked != 0 {
		check = Check{Checked: true, ExpectedPeriod: result.Period, ExpectedRaw: result.RawPeriod}
	}
	if parts&hasExpected != 0 {
		check.ExpectedPeriod, check.ExpectedRaw = f.number(), f.number()
	}
	if parts&hasDivergence != 0 {
		check.Divergence = &Divergence{f.text(), f.number(), f.number(), f.number(), f.number() != 0, uint16(f.number())}
	}
	return check
}

func (f *fields) names() (registers []hw.Register) {
	count := f.number()
	f.bad = f.bad || count > maxRegisters
	var chip hw.Chip
	for len(registers) < count && !f.bad {
		if named := f.text(); named != "" {
			chip = hw.Chip(named)
		}
		registers = append(registers, hw.Register{Chip: chip, Name: f.text()})
	}
	return registers
}

func (f *fields) changes(registers []hw.Register) []hw.Register {
	for group := range slices.Chunk(registers, 8) {
		changed := f.take(1)[0]
		for i := range group {
			if changed>>i&1 != 0 {
				group[i].Value = little.Uint16(f.take(2))
			}
		}
	}
	return registers
}
