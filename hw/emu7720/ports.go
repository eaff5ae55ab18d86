package emu7720

// The Z-80's ports. Only the low eight address lines are decoded.
const (
	PortCodec        = 0x00 // in: the sample; reading ends its interrupt
	PortDSPData      = 0x10 // the 7720's DR, for the Z-80 and the DMA alike
	PortDSPStatus    = 0x11 // in: the high byte of SR
	PortDSPControl   = 0x20 // out: bit 0 pulses INT, bit 1 pulses reset
	PortDMA          = 0x30
	PortReportFrame  = 0x40 // out: the low byte of a frame's number
	PortReportPeriod = 0x41 // out: that frame's smoothed period
)

const (
	controlInterrupt = 1 << 0
	controlReset     = 1 << 1

	// In order of priority; the DMA comes last and brings its own vector.
	sampleVector = 0x00
	resultVector = 0x02

	floatingBus = 0xFF
)

// hostBus is the board as the Z-80 and the DMA see it.
type hostBus Board

func (h *hostBus) Fetch(address uint16) byte { return h.memory.Bytes[address] }
func (h *hostBus) Reti()                     { h.DMA.Reti() }

func (h *hostBus) Read(address uint16) byte {
	return h.note(Access{Address: address, Value: h.memory.Bytes[address]})
}

func (h *hostBus) Write(address uint16, value byte) {
	h.memory.Write(address, h.note(Access{Write: true, Address: address, Value: value}))
}

func (h *hostBus) In(port uint16) byte {
	return h.note(Access{Port: true, Address: port & 0xFF, Value: h.readPort(port)})
}

func (h *hostBus) readPort(port uint16) byte {
	switch byte(port) {
	case PortCodec:
		h.SampleReady = false
		return h.Sample
	case PortDSPData:
		(*Board)(h).meetDSP()
		return h.DSP.ReadData()
	case PortDSPStatus:
		(*Board)(h).meetDSP()
		return h.DSP.ReadStatus()
	case PortDMA:
		h.DMA.RDY = h.Ready()
		return h.DMA.Read()
	}
	return floatingBus
}

func (h *hostBus) Out(port uint16, value byte) {
	h.note(Access{Port: true, Write: true, Address: port & 0xFF, Value: value})
	switch byte(port) {
	case PortDSPData:
		(*Board)(h).meetDSP()
		h.DSP.WriteData(value)
	case PortDSPControl:
		(*Board)(h).meetDSP()
		if value&controlReset != 0 {
			h.DSP.Reset()
		}
		if value&controlInterrupt != 0 {
			(*Board)(h).pulseInterrupt()
		}
	case PortDMA:
		h.DMA.Write(value)
	case PortReportFrame:
		h.ReportFrame = value
	case PortReportPeriod:
		(*Board)(h).report(h.ReportFrame, value)
	}
}

func (h *hostBus) Acknowledge() byte {
	switch {
	case h.SampleReady:
		return sampleVector
	case h.Offering():
		return resultVector
	}
	return h.DMA.Acknowledge()
}

// PeekPort returns what the Z-80 would read from a port, and disturbs nothing.
func (b *Board) PeekPort(port byte) byte {
	before := b.Chips
	defer func() { b.Chips = before }()
	return (*hostBus)(b).readPort(uint16(port))
}
