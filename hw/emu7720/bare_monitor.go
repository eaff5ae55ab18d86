package emu7720

import (
	"cmp"
	"fmt"
	"math"

	"lab7720/hw"
	"lab7720/hw/emu7720/upd7720"
)

// maxBareSignalValues is maxSignalValues for the bare chip. At 8 kHz it is a mark
// and a port's word in every cycle of the start-up and the first frame.
const maxBareSignalValues = 1 << 18

// SampleLoad counts the cycles that the bare chip spends on a sample, waits left out.
//
// The count starts afresh when a sample finds the chip waiting. If it finds it
// busy, the count runs on until the program takes the sample up: by reading SI or,
// if it has never done that, by accepting INT or else by writing SO. So a program
// that is too slow shows the cycles that it needs, not just the budget.
type SampleLoad struct {
	Cycles  int32
	Pending bool // a sample has come that the program has not taken up

	// What the program has done so far.
	ReadSI, Interrupted, WroteSO, WroteDR bool
	Missed                                bool // a sample was overwritten before ReadSI
}

// Trouble is a set of things that went wrong in one of the bare chip's frames.
type Trouble uint8

const (
	troubleOverrun Trouble = 1 << iota
	troubleLostWord
	troubleHalfWord
	troubleWideNumber
	troubleNoHostData
	troubleHostDataUsed
	troubleHalted
)

// watching reports whether what the chip does now belongs to a frame.
func (b *Board) watching() bool { return b.Bare.Live || b.Samples == b.Bare.First }

// bareFrame is the frame that things are charged to; the start-up's go to the first.
func (b *Board) bareFrame() int64 { return max(b.Frame(), b.monitor.Closed) }

func (b *Board) record() *FrameRecord { return &b.monitor.Open[b.bareFrame()%openFrames] }

func (b *Board) noteTrouble(trouble Trouble) {
	if !b.watching() {
		return
	}
	b.record().Trouble |= trouble
	if b.activity != nil {
		b.activity.Overran = b.activity.Overran || trouble&troubleOverrun != 0
		b.activity.Trouble |= trouble &^ troubleOverrun
	}
}

// watchSample sees a sample arrive, and whether it replaced one that was unread.
func (b *Board) watchSample(unread, idle, interrupted bool) {
	load := &b.Bare.Load
	load.Interrupted, load.Pending = load.Interrupted || interrupted, true
	if unread {
		// A program that sends without reading may be using a mode with no input.
		load.Missed = true
		if load.ReadSI || b.bare.usesSI && !load.WroteSO && !load.WroteDR {
			b.noteTrouble(troubleOverrun)
		}
	}
	if idle || !load.ReadSI && (interrupted || !load.Interrupted && !load.WroteSO) {
		b.takeUp()
	}
}

func (b *Board) takeUp() {
	if load := &b.Bare.Load; load.Pending {
		load.Cycles, load.Pending = 0, false
		if b.probes != nil {
			clear(b.monitor.sample.stageCycles[:len(b.probes.stageNames)])
		}
	}
}

// watchPorts sees a word that has just run, and whether SO was still full before it.
func (b *Board) watchPorts(r role, address uint16, unsent bool) {
	s, load := &b.Bare, &b.Bare.Load
	if r&readsSI != 0 && s.Live {
		if load.Missed && !load.ReadSI {
			b.noteTrouble(troubleOverrun)
		}
		load.ReadSI = true
		b.takeUp()
	}
	if r&writesSO != 0 {
		if unsent && s.Live {
			b.noteTrouble(troubleOverrun | troubleLostWord)
		}
		if !load.ReadSI && !load.Interrupted {
			b.takeUp()
		}
		s.Out.Written, load.WroteSO = address, load.WroteSO || s.Live
	}
	if r&(asksHost|offersHost) != 0 {
		s.Host.Asked, s.Host.Offered = r&asksHost != 0, r&offersHost != 0
		load.WroteDR = load.WroteDR || s.Host.Offered && s.Live
	}
	if r&offersHost != 0 && b.watching() {
		b.noteOutput(b.bareFrame(), fromDR, address, b.offeredWord())
	}
	if r&(writesSO|offersHost) != 0 && s.Live {
		b.record().Answered = true
	}
}

// work counts cycles that were not spent waiting.
func (b *Board) work(cycles int) {
	if !b.Bare.Live {
		return
	}
	load, record := &b.Bare.Load, b.record()
	load.Cycles = int32(min(int(load.Cycles)+cycles, math.MaxInt32))
	if !load.ReadSI && int64(load.Cycles-1)*int64(b.Bare.Rate) >= ClockHz { // it has no input to lose, but is late
		b.noteTrouble(troubleOverrun)
	}
	worst := load.Cycles > record.Cycles
	record.Cycles = max(record.Cycles, load.Cycles)
	if sample := &b.monitor.sample; b.probes != nil && len(b.probes.stageNames) > 0 {
		stage := max(sample.stage, 1) - 1
		sample.stageCycles[stage] = int32(min(int(sample.stageCycles[stage])+cycles, math.MaxInt32))
		if worst {
			copy(b.monitor.traces[b.bareFrame()%openFrames].stageCycles[:], sample.stageCycles[:len(b.probes.stageNames)])
		}
	}
}

// probeBare is probe. The ports are left to noteOutput.
func (b *Board) probeBare(address, moved uint16) {
	p := b.probes
	if stage := p.stageAt[address]; stage != 0 {
		b.monitor.sample.stage = stage
	}
	if len(p.marksAt[address]) > 0 && b.watching() {
		b.keep(b.bareFrame(), fromMark, address, moved)
	}
}

// noteOutput sees a word leave by a port. Its checksum is FNV-1a over words.
func (b *Board) noteOutput(frame int64, port origin, address, word uint16) {
	const basis, prime = 2166136261, 16777619
	sent := &b.monitor.Open[frame%openFrames].Sent
	sum := &sent.SO
	if port == fromDR {
		sum = &sent.DR
	}
	*sum = (cmp.Or(*sum, basis) ^ uint32(word)) * prime
	b.Bare.Outputs++
	if b.probes != nil {
		b.keep(frame, port, address, word)
	}
}

// endBareFrame runs as the frame's last period ends, and explains a chip that is stuck.
func (b *Board) endBareFrame() {
	record, wait := b.record(), b.waiting()
	late, silent := record.Trouble&troubleOverrun != 0, !record.Answered
	starved := wait.DR && b.Bare.Host.Asked
	switch {
	case starved && len(b.firmware.Bare.HostData) == 0 && (late || silent):
		record.Trouble |= troubleNoHostData
	case starved && late:
		record.Trouble |= troubleHostDataUsed
	case wait.Cycles > 0 && !wait.SI && !wait.SO && !wait.DR && !wait.Interruptible && late:
		record.Trouble |= troubleHalted
	}
	record.WaitsAt = b.DSP.PC
	if b.activity != nil {
		b.activity.Trouble = record.Trouble & (troubleNoHostData | troubleHostDataUsed | troubleHalted)
	}
	if b.probes != nil {
		t := &b.monitor.traces[b.bareFrame()%openFrames]
		t.finished, t.registers = true, b.registerValues()
	}
}

func (b *Board) closeBareFrame() {
	m := &b.monitor
	record := &m.Open[m.Closed%openFrames]
	result := hw.Result{Frame: m.Closed, Cycles: int(record.Cycles), Overrun: record.Trouble&troubleOverrun != 0, Sent: record.Sent}
	if record.Fault.Kind != upd7720.NoFault {
		addFault(&result, record.Fault.String())
	}
	for _, fault := range record.Trouble.Faults(record.WaitsAt) {
		addFault(&result, fault)
	}
	if b.probes != nil {
		b.addDetail(&result)
	}
	b.results, *record = append(b.results, result), FrameRecord{}
	m.Closed++
}

// Faults puts the trouble in words, given the address at which the chip stands.
func (t Trouble) Faults(pc uint16) (faults []string) {
	add := func(trouble Trouble, text string) {
		if t&trouble != 0 {
			faults = append(faults, text)
		}
	}
	if t&^troubleOverrun == 0 {
		return nil
	}
	waits := fmt.Sprintf("the 7720 waits at %03Xh ", pc)
	add(troubleLostWord, "a word in SO was overwritten before it was sent")
	add(troubleHalfWord, "the host data ends in the middle of a 16-bit word")
	add(troubleWideNumber, "a number in the host data does not fit DR, which is 8 bits wide")
	add(troubleNoHostData, waits+"for the host to write DR, and no --host-data is given")
	add(troubleHostDataUsed, waits+"for the host to write DR, and the host data is used up")
	add(troubleHalted, waits+"with interrupts disabled")
	return faults
}
