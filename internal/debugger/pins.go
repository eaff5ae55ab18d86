package debugger

import (
	"lab7720/hw/emu7720"
	"lab7720/hw/emu7720/upd7720"
)

// Pins is the set of the board's signals that are active, a bit each in the
// order of PinNames.
type Pins uint16

// PinNames returns a board's signals, those that say most first. The pitch board's
// are those of the paper's timing charts.
func PinNames(firmware emu7720.Firmware) []string {
	if firmware.Bare != nil {
		return []string{"INT", "SCK", "SI", "SO", "SORQ", "CS", "SIEN", "SOEN", "DRQ", "P0", "P1"}
	}
	return []string{"INT", "DRQ", "DACK", "P0", "P1", "BUSREQ"}
}

const (
	pinINT Pins = 1 << iota
	pinDRQ
	pinDACK
	pinP0
	pinP1
	pinBUSREQ
)

// pinWatcher follows the signals from step to step.
type pinWatcher struct {
	host Pins // those that last for the Z-80's or the DMA's present step
}

// after returns the signals once a step is done, and the tick from which they hold.
func (w *pinWatcher) after(board *emu7720.Board, s *step) (pins Pins, tick int64) {
	tick = s.start.Clock()
	if board.Bare.Rate != 0 {
		return w.afterBare(board, s), tick + truth(s.Unit == emu7720.UnitDSP)
	}
	if s.Unit == emu7720.UnitDSP {
		tick++
	} else {
		w.host = hostPins(s)
	}
	pins = w.host
	dsp := board.DSP.Pins()
	for _, wire := range [...]struct {
		from upd7720.Pins
		to   Pins
	}{{upd7720.PinDRQ, pinDRQ}, {upd7720.PinP0, pinP0}, {upd7720.PinP1, pinP1}} {
		if dsp&wire.from != 0 {
			pins |= wire.to
		}
	}
	return pins, tick
}

// afterBare draws SCK low for the tick of its pulse, so that SI and SO are steady
// as it rises. INT stays high until the next pulse.
func (w *pinWatcher) afterBare(board *emu7720.Board, s *step) (pins Pins) {
	if s.Unit == emu7720.UnitSerial {
		w.host = Pins(truth(s.Pulsed))
	}
	in, out, dsp := &board.Bare.In, &board.Bare.Out, board.DSP.Pins()
	for i, active := range [...]bool{
		w.host&pinINT != 0, s.Unit != emu7720.UnitSerial, in.Enabled && in.Pin, out.Enabled && out.Pin, board.DSP.SORQ(), s.Served,
		in.Enabled, out.Enabled, dsp&upd7720.PinDRQ != 0, dsp&upd7720.PinP0 != 0, dsp&upd7720.PinP1 != 0,
	} {
		pins |= Pins(truth(active)) << i
	}
	return pins
}

func hostPins(s *step) (pins Pins) {
	if s.Unit == emu7720.UnitDMA {
		pins = pinBUSREQ
	}
	for _, access := range s.Accesses {
		switch {
		case access.Port && access.Address == emu7720.PortDSPData:
			pins |= pinDACK
		case access.Port && access.Address == emu7720.PortDSPControl && access.Write && access.Value&1 != 0:
			pins |= pinINT
		}
	}
	return pins
}
