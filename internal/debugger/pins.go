package debugger

import (
	"lab7720/hw/emu7720"
	"lab7720/hw/emu7720/upd7720"
)

// Pins is the set of the board's signals that are active, a bit each in the
// order of PinNames.
type Pins uint8

// PinNames are the signals of the paper's timing charts.
var PinNames = [...]string{"INT", "DRQ", "DACK", "P0", "P1", "BUSREQ"}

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
