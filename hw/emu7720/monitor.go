package emu7720

import (
	"fmt"
	"strings"

	"lab7720/hw"
	"lab7720/hw/emu7720/upd7720"
)

// openFrames bounds the wait for a result: a frame that is still unreported
// when this many later ones have begun is given up.
const openFrames = 8

// Monitor is the bench's logic analyser. It times the 7720 from INT to its
// offer, pairs that with the Z-80's report, and drives nothing on the board.
type Monitor struct {
	Open       [openFrames]FrameRecord // by frame number, round and round
	Closed     int64                   // frames whose results are out
	Working    bool                    // INT was pulsed and no answer has been offered
	WorkingOn  int64                   // the frame of the last pulse
	Started    int64                   // its tick
	SampleLost bool                    // in the frame being gathered

	traces [openFrames]trace
	sample trace // the stages of the bare chip's present sample
}

// FrameRecord is what the monitor has seen of one frame so far.
type FrameRecord struct {
	Answered, Reported, SampleLost bool
	RawPeriod, Period              byte
	Cycles                         int32
	Fault                          upd7720.Fault

	// On the bare chip, Answered means any output and Cycles is the costliest sample's.
	Trouble Trouble
	WaitsAt uint16
	Sent    hw.Checksums
}

// openFrame runs as a frame's last sample arrives.
func (b *Board) openFrame() {
	m, frame := &b.monitor, b.Frame()
	if frame-m.Closed >= openFrames {
		b.closeFrame()
	}
	if frame > 0 { // the first may already hold a fault from start-up
		m.Open[frame%openFrames] = FrameRecord{}
	}
	m.Open[frame%openFrames].SampleLost, m.SampleLost = m.SampleLost, false
	b.closeReported()
}

func (b *Board) isOpen(frame int64) bool { return frame >= b.monitor.Closed && frame <= b.Frame() }

func (b *Board) pulseInterrupt() {
	m := &b.monitor
	// Firmware that polls never accepts the pulse, but is timed from it too.
	accepted := b.DSP.Interrupt()
	if accepted || !m.Working {
		m.Working, m.WorkingOn, m.Started = true, b.Frame(), b.HostClock
	}
}

// watchDSP runs after the 7720 has.
func (b *Board) watchDSP() {
	if b.DSP.Fault.Kind != 0 {
		b.noteFault()
	}
	if b.monitor.Working && b.Offering() {
		b.noteAnswer()
	}
}

// noteFault charges a fault to the newest frame, or to the first before there is one.
func (b *Board) noteFault() {
	if record := &b.monitor.Open[max(b.Frame(), b.Bare.First/hw.FrameSamples)%openFrames]; record.Fault.Kind == 0 {
		record.Fault = b.DSP.Fault
	}
	if b.activity != nil {
		b.activity.Fault = b.DSP.Fault
	}
	b.DSP.Fault = upd7720.Fault{}
}

func (b *Board) noteAnswer() {
	m := &b.monitor
	m.Working = false
	if !b.isOpen(m.WorkingOn) {
		return
	}
	record := &m.Open[m.WorkingOn%openFrames]
	record.Answered, record.RawPeriod, record.Cycles = true, byte(b.DSP.DR), int32(b.DSPClock-m.Started)
	if b.probes != nil {
		m.traces[m.WorkingOn%openFrames].finish(b)
	}
}

// report takes the Z-80's smoothed period for the open frame with that low byte.
func (b *Board) report(frameByte, period byte) {
	frame := b.Frame() - int64(byte(b.Frame())-frameByte)
	if b.isOpen(frame) {
		record := &b.monitor.Open[frame%openFrames]
		record.Reported, record.Period = true, period
		b.closeReported()
	}
}

func (b *Board) closeReported() {
	m := &b.monitor
	for b.isOpen(m.Closed) && m.Open[m.Closed%openFrames].Reported {
		b.closeFrame()
	}
}

// closeFrame hands out the oldest open frame's result.
func (b *Board) closeFrame() {
	m := &b.monitor
	record := &m.Open[m.Closed%openFrames]
	result := hw.Result{
		Frame:     m.Closed,
		Hz:        hw.PeriodHz(int(record.Period)),
		Period:    int(record.Period),
		RawPeriod: int(record.RawPeriod),
		Cycles:    int(record.Cycles),
		Overrun:   !record.Answered || record.Cycles > hw.CycleBudget,
		Fault:     record.faults(),
	}
	if !record.Answered {
		result.Cycles = int(b.HostClock - FrameStart(m.Closed).Clock())
		b.meetDSP()
		b.explainWait(&result)
	}
	if b.probes != nil {
		b.addDetail(&result)
	}
	b.results = append(b.results, result)
	m.Closed++
}

func (r *FrameRecord) faults() string {
	var faults []string
	if r.Fault.Kind != 0 {
		faults = append(faults, r.Fault.String())
	}
	if r.SampleLost {
		faults = append(faults, "the Z-80 lost a sample")
	}
	if r.Answered && !r.Reported {
		faults = append(faults, "the Z-80 reported no period")
	}
	return strings.Join(faults, "; ")
}

func addFault(result *hw.Result, fault string) {
	if result.Fault != "" {
		result.Fault += "; "
	}
	result.Fault += fault
}

// UnwiredPort ends the fault of firmware that waits on a serial port of the pitch board.
const UnwiredPort = "which the pitch board does not wire: try --board bare"

func (b *Board) explainWait(result *hw.Result) {
	const waits = "the 7720 waits at %03Xh for its serial %s, " + UnwiredPort
	switch wait := b.waiting(); {
	case wait.SI:
		addFault(result, fmt.Sprintf(waits, b.DSP.PC, "input"))
	case wait.SO:
		addFault(result, fmt.Sprintf(waits, b.DSP.PC, "output"))
	case b.DSP.SOACK && wait.Cycles > 0:
		addFault(result, "the 7720 writes to its serial output, "+UnwiredPort)
	}
}
