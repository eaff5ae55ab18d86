package emu7720

import (
	"lab7720/hw"
	"lab7720/hw/emu7720/upd7720"
)

// SerialInput is the converter that sends the bare chip its samples, first bit 15.
// To a chip that takes 8 bits it sends the high byte.
type SerialInput struct {
	Bits    uint16 // still to send, from the top
	Count   uint8
	Width   uint16 // SR's SIC as the word began
	Pin     bool
	Enabled bool // SIEN
}

// SerialOutput is the converter that takes words from SO, first bit 15. A word of
// 8 bits is its high byte.
type SerialOutput struct {
	Bits            uint16
	Count           uint8
	Written, Sender uint16 // the addresses that wrote the words in SO and in the shifter
	Pin             bool
	Enabled         bool // SOEN
}

// clockSerial is one pulse of the serial clock: a falling edge, then a rising one.
func (b *Board) clockSerial() {
	s := &b.Bare
	period, place := s.Edge/edgesPerSample-hw.FrameSamples, uint8(s.Edge%edgesPerSample)
	s.Edge++
	switch {
	case period < s.First-1 || period < s.First && place == 0:
	case place == 0:
		b.startPeriod(period)
	default:
		if place == 1 {
			b.fetchSample(period + 1)
		}
		s.Out.Enabled = b.DSP.SerialOut.Count > 0
		if s.Out.Enabled {
			b.shiftOut(period)
		}
		s.In.Enabled = s.In.Count > edgesPerSample-place
		if s.In.Enabled {
			b.shiftIn()
		}
	}
	if b.activity != nil {
		b.activity.Answered = period >= s.First && s.Edge%edgesPerFrame == 0
	}
}

// clockPeriod is clockSerial for all of a period's pulses but the first.
func (b *Board) clockPeriod() {
	const pulses = edgesPerSample - 1
	s, period := &b.Bare, b.Samples-1
	s.Edge += pulses
	b.fetchSample(period + 1)
	unsent := min(b.DSP.SerialOut.Count, pulses)
	s.Out.Enabled, s.In.Enabled = unsent == pulses, s.In.Count > 0
	if unsent > 0 {
		n, out := unsent-1, &b.DSP.SerialOut // only the last bit can end a word
		s.Out.Bits, s.Out.Count = s.Out.Bits<<n|out.Bits>>(16-n), s.Out.Count+n
		out.Bits, out.Count = out.Bits<<n, out.Count-n
		b.shiftOut(period)
	}
	if s.In.Enabled {
		n := s.In.Count - 1 // the last bit waits for the next period
		b.DSP.SerialIn = upd7720.Shifter{Bits: s.In.Bits >> (16 - n), Count: n}
		s.In.Bits, s.In.Count, s.In.Pin = s.In.Bits<<n, 1, b.DSP.SerialIn.Bits&1 != 0
	}
}

// fetchSample readies the sample that is to arrive as a period starts.
func (b *Board) fetchSample(period int64) {
	in := &b.Bare.In
	in.Count, in.Width, b.DSP.SerialIn = 0, b.DSP.SR&upd7720.SRSIC, upd7720.Shifter{}
	frame, index := b.pcm.PCM(period/hw.FrameSamples), int(period%hw.FrameSamples)
	if frame == nil || index >= frame.Count {
		return
	}
	in.Bits, in.Count = uint16(frame.Samples[index]), 16
	if in.Width != 0 {
		in.Count = 8
	}
}

// shiftIn keeps the width that the word began with, so that a change of SR cannot split it.
func (b *Board) shiftIn() {
	in, sr := &b.Bare.In, b.DSP.SR
	b.DSP.SR = sr&^upd7720.SRSIC | in.Width
	in.Bits, in.Count, in.Pin = in.Bits<<1, in.Count-1, in.Bits&0x8000 != 0
	b.DSP.ShiftIn(in.Pin)
	b.DSP.SR = sr
}

// shiftOut takes a bit. A whole word belongs to the period before, in which it was written.
func (b *Board) shiftOut(period int64) {
	out := &b.Bare.Out
	out.Pin, _ = b.DSP.ShiftOut()
	out.Bits, out.Count = out.Bits<<1|level(out.Pin), out.Count+1
	if b.DSP.SerialOut.Count == 0 {
		b.noteOutput(max(period-1, b.Bare.First)/hw.FrameSamples, fromSO, out.Sender, out.Bits<<(16-min(out.Count, 16)))
	}
}

func (b *Board) startPeriod(period int64) {
	s := &b.Bare
	if period > s.First && period%hw.FrameSamples == 0 {
		b.endBareFrame()
	} else if period > s.First+1 && period%hw.FrameSamples == 1 { // the frame's last word has left
		b.closeBareFrame()
	}
	unread, idle, wasLive := b.DSP.SIACK, b.waitCycles() > 0, s.Live
	b.Samples, s.Live = period+1, s.In.Count == 1

	// A program that only SO paces has its first word ready early. Holding that back
	// for a period gives it one word for each sample, like any other.
	pacedElsewhere := b.bare.usesSI || b.DSP.SR&upd7720.SREI != 0
	s.Out.Enabled = b.DSP.SOACK && (wasLive || s.Live && pacedElsewhere)
	if s.Out.Enabled {
		s.Out.Bits, s.Out.Count, s.Out.Sender = 0, 0, s.Out.Written
		b.shiftOut(period)
	}
	s.In.Enabled = s.Live
	if !s.Live {
		return
	}
	b.shiftIn()
	interrupted := b.DSP.Interrupt()
	b.watchSample(unread, idle || !wasLive, interrupted)
	if b.activity != nil {
		b.activity.Pulsed = true
	}
}

// level compiles to no branch; one would follow the signal, and be mispredicted.
func level(pin bool) (bit uint16) {
	if pin {
		bit = 1
	}
	return bit
}
