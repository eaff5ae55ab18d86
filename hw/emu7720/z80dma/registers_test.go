package z80dma

import (
	"slices"
	"testing"
)

func TestControlBytesDisable(t *testing.T) {
	r := newOutput(t)
	running := r.State
	for v := range 256 {
		r.State = running
		r.program(byte(v))
		starts := v == 0x87 || v&0xDB == 0xC0 // or WR3 with bit 6 and no parameters
		if r.Requests(true) != starts {
			t.Errorf("after %02X: requests = %v", v, !starts)
		}
	}
}

func TestWR3StartsAfterItsParameters(t *testing.T) {
	r := newOutput(t)
	r.program(0xD8, 0x00)
	r.want(!r.Requests(true), "waiting for the match byte")
	r.program(0x00)
	r.finish(4)
}

func TestParametersComeLowestBitFirst(t *testing.T) {
	r := newRig(t, 0x7D, 1, 2, 3, 4, 0x55, 5, 6, 0x9D, 7, 8, 0x18, 0x87, 9, 0x98, 10, 11)
	want := State{
		A: Port{Start: 0x0501}, B: Port{Start: 0x0807}, Length: 0x0603, AToB: true, Copy: true,
		InterruptControl: 0x18, Vector: 9, Mask: 10, Match: 11,
	}
	if r.State != want {
		t.Errorf("got %+v\nwant %+v", r.State, want)
	}
}

func TestReadSequence(t *testing.T) {
	r := newOutput(t)
	r.wantReads(0x38, 0x38) // an empty mask
	r.move(2)
	r.program(0xBB, 0x2A) // counter low, A low, B low
	r.wantReads(0x02, 0x12, 0x40, 0x02)
	r.wantStatus(0x39)
	r.wantReads(0x12)
	r.program(0xA7)
	r.wantReads(0x02)
	r.program(0xBB, 0xFF)
	r.RDY = true
	r.wantReads(0x3B, 0x02, 0x00, 0x12, 0x10, 0x40, 0x00, 0x3B)
}

func TestLoadAndContinueClearEndOfBlock(t *testing.T) {
	for command, status := range map[byte]byte{0xCF: 0x38, 0xD3: 0x39, 0xC3: 0x38} {
		r := newOutput(t)
		r.finish(4)
		r.wantStatus(0x19)
		r.program(command)
		r.wantStatus(status)
	}
}

// FuzzWrite checks that no program breaks what a board relies on, and that six
// resets always bring the chip back.
func FuzzWrite(f *testing.F) {
	f.Add(slices.Concat(portSetUp, startOutput))
	f.Add([]byte{0x9D, 0x00, 0x00, 0x7F})
	f.Add([]byte{0xA1, 0x87, 0x87, 0x7D})
	f.Fuzz(func(t *testing.T, program []byte) {
		r := newRig(t)
		for _, v := range program {
			r.Write(v)
			r.want(r.Clocks() >= 2, "every byte takes time")
			r.want(r.Enabled || !r.Holds(true), "no hold while disabled")
			if r.Requests(r.ReadyHigh) {
				r.Transfer(rigBus{r})
			}
			r.Read()
		}
		r.program(slices.Repeat([]byte{0xC3}, 6)...)
		r.want(!r.Enabled && !r.Interrupting(true), "idle after reset")
		r.sent = nil
		r.memory[0x1010] = 0xEE
		r.program(slices.Concat(portSetUp, startOutput)...)
		r.finish(4)
		r.want(r.sent[0] == 0xEE && r.port == 0x40, "a fresh program works")
	})
}
