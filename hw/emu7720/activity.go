package emu7720

import "lab7720/hw/emu7720/upd7720"

// Unit is a part of the board that takes steps.
type Unit uint8

// The units.
const (
	UnitDSP Unit = iota
	UnitZ80
	UnitDMA
	UnitSerial // the bare chip's serial clock
)

// Access is a read or write of data by the Z-80 or the DMA.
type Access struct {
	Port, Write bool
	Address     uint16
	Value       byte
}

// Activity says what one step did.
type Activity struct {
	Unit      Unit
	PC        uint16 // of a processor, before the step
	Clocks    int
	Interrupt bool // a processor was entering an interrupt, not running an instruction
	Waiting   bool // the Z-80 was halted, or the DMA held the bus and moved nothing

	Moved    uint16   // the value on the 7720's bus
	Accesses []Access // of the Z-80 or the DMA, instruction fetches left out

	Answered   bool // the 7720 offered a frame's result
	Overran    bool // the 7720 used the first cycle beyond its budget
	SampleLost bool
	Fault      upd7720.Fault

	// On the bare chip, Answered is the last step of a frame's serial clock, and
	// Overran any loss of a sample.
	Idle    bool // the 7720 was in a wait
	Pulsed  bool // INT was, as a sample arrived
	Served  bool // the host read or wrote DR
	Trouble Trouble
}

// Trace is Step, and describes the step in activity, whose memory it reuses.
func (b *Board) Trace(activity *Activity) {
	*activity = Activity{Accesses: activity.Accesses[:0]}
	b.activity = activity
	if b.bare != nil {
		activity.PC, activity.Clocks = b.DSP.PC, 1
		if b.HostClock <= b.DSPClock {
			activity.Unit, activity.Waiting = UnitSerial, true
			b.catchUp(b.HostClock + 1)
		} else {
			activity.Interrupt = b.DSP.Entering()
			activity.Moved = b.stepBareDSP()
		}
	} else if b.HostClock <= b.DSPClock {
		activity.Unit, activity.PC, activity.Waiting = UnitDMA, b.CPU.PC, b.Bus != BusMoving
		before := b.HostClock
		b.stepHost()
		activity.Clocks = int(b.HostClock - before)
	} else {
		m := &b.monitor
		working := m.Working
		activity.PC, activity.Interrupt, activity.Clocks = b.DSP.PC, b.DSP.Entering(), 1
		activity.Overran = working && b.DSPClock-m.Started == ClocksPerFrame
		activity.Moved = b.stepDSP()
		activity.Answered = working && !m.Working
	}
	b.activity = nil
}

// note adds an access to the activity being traced, if any, and returns its value.
func (h *hostBus) note(access Access) byte {
	if h.activity != nil {
		h.activity.Accesses = append(h.activity.Accesses, access)
	}
	return access.Value
}

// Working reports whether the 7720 has been given a frame and not yet answered.
func (b *Board) Working() bool { return b.monitor.Working }
