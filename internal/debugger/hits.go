package debugger

import (
	"fmt"
	"strings"

	"lab7720/hw/emu7720"
	"lab7720/hw/emu7720/asm"
	"lab7720/hw/emu7720/upd7720"
)

// hit is a step that set a breakpoint off.
type hit struct {
	by         *breakpoint
	start, end emu7720.Moment
	unit       emu7720.Unit
	pc         uint16
	place      place
	old, value int64
	written    bool
	fault      upd7720.Fault
	trouble    emu7720.Trouble
	served     bool // the bare chip's host used DR in this step
	overran    bool
}

// byInstruction reports whether the hit is an instruction's doing, rather than an arrival.
func (h hit) byInstruction() bool {
	return h.by.event.watches() || h.by.event == onOverflow || h.by.event == onFault
}

// moment is where to stop when running backwards: just before the instruction to blame.
func (h hit) moment() emu7720.Moment {
	if h.byInstruction() {
		return h.start
	}
	return h.end
}

// beforeStep notes what the next step will do to the watched places.
func (d *Debugger) beforeStep(active []*breakpoint) {
	board := d.board.Board
	for _, b := range active {
		if !b.event.watches() {
			continue
		}
		b.reached, b.old, b.read, b.written = b.place, b.place.read(board), false, false
		switch r, dspNext := b.place.register, board.DSPClock < board.HostClock; {
		case b.event == watchChange:
		case dspNext && b.place.space == dataROM:
			b.reached, b.read = nextROMRead(board)
			offset := int(b.reached.address) - int(b.place.address)
			b.old, b.read = b.reached.read(board), b.read && offset >= 0 && offset < b.words
		case dspNext && b.place.space == dspRAM:
			access := board.DSP.Next(&board.Firmware().DSP.DSP)
			b.read, b.written = access.RAMReads.Has(b.place.address), access.RAMWrites.Has(b.place.address)
		case dspNext && r != nil && r.cpu == asm.DSP:
			access := board.DSP.Next(&board.Firmware().DSP.DSP)
			b.read, b.written = access.Reads&r.usedAs != 0, access.Writes&r.usedAs != 0
		case !dspNext && r != nil && r.cpu == asm.Z80:
			b.read, b.written = hostUse(board, r)
		}
	}
}

// test reports whether the step just done hits a breakpoint.
func (d *Debugger) test(b *breakpoint, s *step) (hit, bool) {
	var value int64
	if b.event.watches() {
		var used bool
		value, used = d.watched(b, s)
		if !used {
			return hit{}, false
		}
	} else if !d.happened(b, s) {
		return hit{}, false
	}
	return hit{b, s.start, s.end, s.Unit, s.PC, b.reached, b.old, value, b.written, s.Fault, s.Trouble, s.Served, s.Overran}, b.condition.value() != 0
}

// reached reports whether a step brought a processor to a location.
func (d *Debugger) reached(at Location, s *step) bool {
	if !s.of(at.CPU) || d.pc(at.CPU) != at || s.Idle && s.PC == at.Address { // a wait is reached once, not on every turn
		return false
	}
	if at.CPU == asm.DSP {
		return !d.board.DSP.Entering()
	}
	return !d.board.CPU.Halted
}

func (d *Debugger) happened(b *breakpoint, s *step) bool {
	switch b.event {
	case atLocation:
		return d.reachedAny(b.at, s)
	case onInterrupt:
		return s.of(b.cpu) && s.Interrupt && (b.cpu == asm.Z80 || !d.board.DSP.Entering())
	case onDMA:
		return s.Unit == emu7720.UnitDMA && len(s.Accesses) > 0
	case onResult:
		return s.Answered
	case onOverflow:
		return s.of(asm.DSP) && !s.Interrupt && d.overflowed(s.PC)
	case onOverrun:
		return s.Overran || d.skipped(s)
	}
	return s.Fault.Kind != upd7720.NoFault || s.SampleLost || s.Trouble != 0
}

// skipped reports whether a step ended the wait for the Z-80 to start the 7720 on a
// frame, in vain, and the frame's row is an overrun.
func (d *Debugger) skipped(s *step) bool {
	frame := d.board.Frame()
	start := d.frameStart(frame).Clock()
	if deadline := start + maxInterruptWait; d.bare() || frame < 0 || s.start.Clock() >= deadline || s.end.Clock() < deadline {
		return false
	}
	return d.board.State().Monitor.Started < start && d.result(frame).Overrun
}

// overflowed reports whether the 7720 word just run set its accumulator's OV0.
func (d *Debugger) overflowed(address uint16) bool {
	in := upd7720.Decode(d.program(asm.DSP).DSP.Program[address])
	flags, overwritten := d.board.DSP.FlagsA, upd7720.DstA
	if in.Acc != upd7720.AccA {
		flags, overwritten = d.board.DSP.FlagsB, upd7720.DstB
	}
	return in.ALU != upd7720.ALUNop && in.Dst != overwritten && flags&upd7720.OV0 != 0
}

// watched returns a place's value after a step, and whether the step used it
// in the way that the watchpoint waits for.
func (d *Debugger) watched(b *breakpoint, s *step) (value int64, used bool) {
	value = b.reached.read(d.board.Board)
	if s.Unit == emu7720.UnitDMA { // it took the turn that beforeStep expected the Z-80 to
		b.read, b.written = false, false
	}
	for _, access := range s.Accesses {
		if b.place.reachedBy(access) {
			b.read, b.written = b.read || !access.Write, b.written || access.Write
			if b.place.space == ports {
				value = int64(access.Value)
			}
		}
	}
	changed := value != b.old
	if b.place.space == ports { // a port keeps nothing that could change
		changed = b.written
	}
	b.written = b.written || changed
	switch b.event {
	case watchRead:
		return value, b.read
	case watchWrite:
		return value, b.written
	case watchAccess:
		return value, b.read || b.written
	}
	return value, changed
}

func (p place) sharedWithHost() bool {
	return p.register != nil && (p.register.usedAs == upd7720.RegDR || p.register.name == "rqm")
}

func (p place) reachedBy(access emu7720.Access) bool {
	if p.register != nil {
		return access.Port && (p.register.usedAs == upd7720.RegDR && access.Address == emu7720.PortDSPData ||
			p.register.usedAs == upd7720.RegSR && access.Address == emu7720.PortDSPStatus && !access.Write)
	}
	return access.Address == p.address && (access.Port && p.space == ports || !access.Port && p.space == hostMemory)
}

// printHit says why the board stopped, and selects the processor concerned.
func (d *Debugger) printHit(h hit) {
	b, at := h.by, Location{cpuOf(h.unit), h.pc}
	text := string(b.event)
	switch {
	case b.event == atLocation:
		text = d.describe(d.pc(b.at[0].CPU))
	case b.event == onFault && h.trouble != 0:
		text = strings.Join(h.trouble.Faults(h.pc), "; ")
	case b.event == onFault && h.fault.Kind == upd7720.NoFault:
		text = "the Z-80 lost a sample"
	case b.event == onFault:
		text = h.fault.String()
	case b.event == onOverrun && !h.overran:
		text = fmt.Sprintf("overrun; the Z-80 skipped frame %d", d.board.Pace().FrameAt(h.end))
	case b.place.space == dataROM:
		text = d.describeROMRead(h)
	case b.event.watches() && !h.written:
		text = fmt.Sprintf("%s read as %s", b.placeName(), b.place.format(h.value))
	case b.place.space == ports:
		text = fmt.Sprintf("%s given %s", b.placeName(), b.place.format(h.value))
	case b.event.watches():
		text = fmt.Sprintf("%s from %s to %s", b.placeName(), b.place.format(h.old), b.place.format(h.value))
	}
	d.printf("%s: %s", b.title(), text)
	switch {
	case h.byInstruction() && h.unit == emu7720.UnitDMA:
		d.printf("  by the DMA")
	case b.event.watches() && h.unit == emu7720.UnitSerial:
		d.printf("  by the serial port")
	case b.event.watches() && h.written && h.served && b.place.sharedWithHost():
		d.printf("  by the host")
	case h.byInstruction():
		d.printf("  by the %s at %s  %s", cpuName(at.CPU), d.describe(at), d.statement(at))
	}
	if h.unit != emu7720.UnitDMA {
		d.cpu = at.CPU
	}
}

func (p place) format(value int64) string {
	digits := (p.bits() + 3) / 4
	return fmt.Sprintf("%0*Xh (%d)", digits, value&(1<<p.bits()-1), value)
}
