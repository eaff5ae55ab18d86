package emu7720

import "lab7720/hw/emu7720/upd7720"

// forecast is the 7720 as it will be if the Z-80 and the DMA leave it alone. Its
// pins change on its last cycle at the earliest, so until then the host may run
// against the board's own 7720, which lags. That spares the two sides from taking
// turns at every instruction. No result depends on how far a forecast reaches.
type forecast struct {
	dsp   upd7720.State
	valid bool  // the host is catching up with it, and has not touched the 7720
	reach int64 // doubles while forecasts hold, so those dropped waste little
}

// The ticks by which a forecast may pass the host's clock.
const (
	leastReach = 16
	mostReach  = ClocksPerFrame
)

// lookAhead makes a forecast, runs the host up to it, and reports whether time passed.
func (b *Board) lookAhead(dspEnd int64) bool {
	if b.Bus == BusMoving || b.offerLeftOver() {
		return false
	}
	f := &b.ahead
	target := min(b.HostClock+max(f.reach, leastReach), dspEnd)
	f.dsp = b.DSP
	until := b.DSPClock + int64(f.dsp.Run(b.program, int(target-b.DSPClock)))
	if until == b.DSPClock {
		return false
	}
	for f.valid = true; f.valid && b.HostClock < until; {
		b.runHost(until)
	}
	if !f.valid {
		f.reach = leastReach
		return true
	}
	if until == target {
		f.reach = min(2*max(f.reach, leastReach), mostReach)
	}
	b.DSP, b.DSPClock, f.valid = f.dsp, until, false
	b.watchDSP()
	return true
}

// meetDSP must come before the host uses anything of the 7720 but its pins. It
// drops the forecast, if there is one, and brings the chip up to the host's time.
func (b *Board) meetDSP() {
	if b.ahead.valid {
		b.ahead.valid = false
		b.DSPClock += int64(b.DSP.Run(b.program, int(b.HostClock-b.DSPClock)))
	}
}

// runHost does one or more of the host's steps that are due before a tick, up to
// which the 7720's pins keep still.
func (b *Board) runHost(until int64) {
	start, ready := b.HostClock, b.Ready()
	horizon := min(until, b.sampleDue())
	if start < horizon && b.Bus != BusMoving && !b.DMA.Requests(ready) && !b.DMA.Holds(ready) {
		b.Bus = BusFree
		b.raiseInterrupt(ready)
		b.HostClock += int64(b.CPU.Run(&b.memory, int(horizon-start)))
		if b.HostClock >= horizon {
			return
		}
	}
	b.stepHost()
}

// overlapTransfer runs the 7720 through a DMA transfer that is about to begin, and
// reports whether time passed. It needs no forecast, because the host does nothing
// between asking for the bus and moving the byte.
func (b *Board) overlapTransfer(dspEnd int64) bool {
	if b.Bus != BusFree || !b.DMA.Requests(b.Ready()) || b.offerLeftOver() {
		return false
	}
	start, arrival := b.DSPClock, b.HostClock+int64(b.DMA.Clocks()-1)
	if arrival >= min(dspEnd, b.sampleDue()) {
		return false
	}
	b.DSPClock += int64(b.DSP.Run(b.program, int(arrival-start)))
	if b.DSPClock > b.HostClock { // the pins were still the same when the DMA asked
		b.Bus, b.HostClock = BusMoving, arrival
	}
	if b.DSPClock > start {
		b.watchDSP()
	}
	if b.DSPClock == arrival {
		b.moveByte()
	}
	return b.DSPClock > start
}
