package z80dma

import "testing"

// newInterrupting is newOutput with interrupts on, vector 46h and a control byte.
func newInterrupting(t *testing.T, control byte) *rig {
	return newOutput(t, 0x91, control|0x10, 0x46, 0xAB)
}

func TestInterruptCauses(t *testing.T) {
	for _, c := range []struct {
		name           string
		control, match byte
		bytes          int
		vector         byte
	}{
		{"end, plain vector", 0x02, 0x11, 4, 0x46},
		{"end", 0x22, 0x11, 4, 0x44},
		{"match", 0x21, 0x11, 2, 0x42},
		{"both", 0x23, 0x13, 4, 0x46},
		{"ready", 0x60, 0x11, 0, 0x40},
	} {
		t.Run(c.name, func(t *testing.T) {
			r := newInterrupting(t, c.control)
			r.program(0x07, 0xB0, c.match, 0x87)
			for range c.bytes {
				r.want(!r.Interrupting(true), "no interrupt yet")
				r.move(1)
			}
			r.want(r.Interrupting(true), "an interrupt")
			r.equal("vector", []byte{r.Acknowledge()}, c.vector)
			r.want(r.UnderService && !r.Interrupting(true), "under service")
		})
	}
}

func TestNoInterruptUnlessAskedFor(t *testing.T) {
	for _, r := range []*rig{newInterrupting(t, 0x01), newOutput(t, 0x91, 0x02)} {
		r.finish(4)
		r.program(0xAB)
		r.want(!r.Interrupting(true), "no interrupt")
	}
}

func TestNextInterruptWaitsForRETI(t *testing.T) {
	r := newInterrupting(t, 0x02)
	r.program(0xAA, 0x87) // auto-restart
	r.move(4)
	r.Acknowledge()
	r.move(4)
	r.want(!r.Interrupting(true), "held back while under service")
	r.Reti()
	r.want(r.Interrupting(false), "the second interrupt, whatever RDY is")
	r.Acknowledge()
	r.Reti()
	r.want(!r.Interrupting(true) && !r.UnderService, "no third")
}

func TestInterruptCommands(t *testing.T) {
	for _, reset := range []byte{0xA3, 0xC3} {
		r := newInterrupting(t, 0x02)
		r.finish(4)
		r.wantStatus(0x11)
		r.program(0xAF)
		r.want(!r.Interrupting(true), "masked")
		r.program(0xAB)
		r.want(r.Interrupting(true), "still pending")
		r.program(reset)
		r.want(!r.InterruptsOn, "interrupts off")
		r.program(0xAB)
		r.want(!r.Interrupting(true), "forgotten")
	}
}

func TestInterruptOnReadyComesBeforeTheBus(t *testing.T) {
	r := newInterrupting(t, 0x40)
	for range 2 {
		r.want(!r.Interrupting(false), "no interrupt until ready")
		r.want(r.Interrupting(true) && !r.Requests(true), "an interrupt instead of a request")
		r.Acknowledge()
		r.program(0xB7, 0x87)
		r.want(!r.Requests(true), "no request before RETI")
		r.Reti()
		r.want(!r.Interrupting(true), "one interrupt a block")
		r.finish(4)
		r.program(0xCF, 0x87)
	}
}

func TestEnableAfterRETIActsOnce(t *testing.T) {
	r := newOutput(t)
	r.program(0xB7)
	r.want(!r.Requests(true), "disabled until RETI")
	r.Reti()
	r.finish(4)
	r.Reti()
	r.want(!r.Requests(true), "not enabled again")
}
