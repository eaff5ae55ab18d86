package emu7720

import "lab7720/hw/emu7720/upd7720"

// BareHost is the bare chip's host. DR has no direction, so the host goes by the
// word that set RQM: it writes after a read, and reads after a write.
type BareHost struct {
	Sent           int64 // bytes of the host data
	Asked, Offered bool  // the chip is still waiting for it
}

// serveHost runs before each of the 7720's cycles.
func (b *Board) serveHost() {
	if h := &b.Bare.Host; h.Asked || h.Offered {
		b.transfer(h)
	}
}

func (b *Board) transfer(h *BareHost) {
	width := int64(2)
	if b.DSP.SR&upd7720.SRDRC != 0 {
		width = 1
	}
	setup := b.firmware.Bare
	rest := setup.HostData[min(h.Sent, int64(len(setup.HostData))):]
	taken := width
	if setup.HostNumbers {
		taken = 2
	}
	switch {
	case h.Offered:
		for range width {
			b.DSP.ReadData()
		}
	case int64(len(rest)) < taken:
		if len(rest) > 0 {
			b.noteTrouble(troubleHalfWord)
			h.Sent++
		}
		return
	default:
		if number := int16(rest[0]) | int16(rest[taken-1])<<8; width < taken && (number < -128 || number > 255) {
			b.noteTrouble(troubleWideNumber)
		}
		for _, value := range rest[:width] {
			b.DSP.WriteData(value)
		}
		h.Sent += taken
	}
	h.Asked, h.Offered = false, false
	if b.activity != nil {
		b.activity.Served = true
	}
}
