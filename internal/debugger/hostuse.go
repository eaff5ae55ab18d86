package debugger

import (
	"slices"

	"lab7720/hw/emu7720"
)

// hostUse finds out whether the Z-80's next step reads or writes a register, by
// trying the step on copies in which the register holds other values.
func hostUse(board *emu7720.Board, r *register) (read, written bool) {
	if board.CPU.Halted || r.name == "pc" {
		return false, false
	}
	present, mask := r.get(&board.Chips), uint16(1<<r.bits-1)
	try := func(value uint16) (emu7720.Chips, uint16, []emu7720.Access) {
		copied, bus := board.Chips, trialBus{board: board}
		r.put(&copied, value)
		copied.CPU.INT = board.SampleReady || board.Offering()
		copied.CPU.Step(&bus)
		result := r.get(&copied)
		r.put(&copied, 0)
		return copied, result, bus.accesses
	}
	usual, usualResult, usualAccesses := try(present)
	varies := false
	written = usualResult != present
	for _, value := range [...]uint16{^present & mask, (present + 1) & mask, 0, 1, mask, board.CPU.AF() >> 8 & mask} {
		rest, result, accesses := try(value)
		written, varies = written || result != value, varies || result != usualResult
		read = read || rest.CPU != usual.CPU || !slices.Equal(accesses, usualAccesses)
	}
	return read || written && varies, written
}

// trialBus lets a copy of the Z-80 step without touching the board.
type trialBus struct {
	board    *emu7720.Board
	accesses []emu7720.Access
}

func (t *trialBus) note(access emu7720.Access) { t.accesses = append(t.accesses, access) }
func (t *trialBus) Fetch(address uint16) byte  { return t.board.Peek(address) }
func (t *trialBus) Acknowledge() byte          { return 0 }
func (t *trialBus) Reti()                      {}

func (t *trialBus) Read(address uint16) byte {
	t.note(emu7720.Access{Address: address})
	return t.board.Peek(address)
}

func (t *trialBus) Write(address uint16, value byte) {
	t.note(emu7720.Access{Write: true, Address: address, Value: value})
}

func (t *trialBus) In(port uint16) byte {
	t.note(emu7720.Access{Port: true, Address: port & 0xFF})
	return t.board.PeekPort(byte(port))
}

func (t *trialBus) Out(port uint16, value byte) {
	t.note(emu7720.Access{Port: true, Write: true, Address: port & 0xFF, Value: value})
}
