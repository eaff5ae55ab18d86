package emu7720

import "lab7720/hw"

// Step does the one thing that is due next: a 7720 instruction, a Z-80
// instruction or interrupt, or half of a DMA transfer. Each takes effect at the
// tick on which it starts. Step defines the board's timing; RunUntil must agree.
func (b *Board) Step() {
	switch hostNext := b.HostClock <= b.DSPClock; {
	case b.bare != nil && hostNext:
		b.catchUp(b.HostClock + 1)
	case b.bare != nil:
		b.stepBareDSP()
	case hostNext:
		b.stepHost()
	default:
		b.stepDSP()
	}
}

// RunUntil does every step that is due before the given moment.
func (b *Board) RunUntil(end Moment) {
	if b.bare != nil {
		b.runBare(end)
		return
	}
	hostEnd, dspEnd := (end + 1).Clock(), end.Clock()
	for b.HostClock < hostEnd {
		if b.overlapTransfer(dspEnd) || b.lookAhead(dspEnd) {
			continue
		}
		if b.DSPClock < b.HostClock {
			b.runDSP(b.HostClock)
		} else {
			b.stepHost()
		}
	}
	for b.DSPClock < dspEnd {
		b.runDSP(dspEnd)
	}
}

// runDSP runs the 7720 towards a tick, for at least one cycle. It stops when
// the pins change.
func (b *Board) runDSP(target int64) {
	ran := 0
	if !b.offerLeftOver() {
		ran = b.DSP.Run(b.program, int(target-b.DSPClock))
	}
	if ran == 0 {
		b.stepDSP()
		return
	}
	b.DSPClock += int64(ran)
	b.watchDSP()
}

// offerLeftOver reports an offer from an earlier frame, which counts after one cycle.
func (b *Board) offerLeftOver() bool { return b.monitor.Working && b.Offering() }

func (b *Board) stepDSP() (moved uint16) {
	address, entering := b.DSP.PC, b.DSP.Entering()
	moved = b.DSP.StepCompiled(b.program)
	if b.probes != nil && !entering {
		b.probe(address, moved)
	}
	b.DSPClock++
	b.watchDSP()
	return moved
}

func (b *Board) stepHost() {
	if b.HostClock >= b.sampleDue() {
		b.takeSample()
	}
	ready := b.Ready()
	switch {
	case b.Bus == BusMoving:
		b.moveByte()
	case b.DMA.Requests(ready) && (b.Bus == BusFree || b.DMA.Holds(ready)):
		b.Bus = BusMoving
		b.HostClock += int64(b.DMA.Clocks() - 1)
	case b.DMA.Holds(ready):
		b.HostClock++
	default:
		b.Bus = BusFree
		b.raiseInterrupt(ready)
		if a := b.activity; a != nil {
			a.Unit, a.Interrupt = UnitZ80, b.CPU.Interrupting()
			a.Waiting = b.CPU.Halted && !a.Interrupt
		}
		b.HostClock += int64(b.CPU.Step((*hostBus)(b)))
	}
}

func (b *Board) moveByte() {
	b.DMA.Transfer((*hostBus)(b))
	b.Bus = BusMoved
	b.HostClock++
}

// raiseInterrupt drives the Z-80's INT line.
func (b *Board) raiseInterrupt(ready bool) {
	b.CPU.INT = b.SampleReady || b.Offering() || b.DMA.Interrupting(ready)
}

func (b *Board) sampleDue() int64 { return (b.Samples + 1) * ClocksPerSample }

func (b *Board) takeSample() {
	lost := b.SampleReady
	b.Sample, b.SampleReady = b.tape.Sample(b.Samples), true
	b.Samples++
	if lost {
		b.monitor.SampleLost = true
		if b.activity != nil {
			b.activity.SampleLost = true
		}
	}
	if b.Samples%hw.FrameSamples == 0 {
		b.openFrame()
	}
}
