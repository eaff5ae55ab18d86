package z80dma

import (
	"slices"
	"testing"
)

// rig is a DMA on a bus where each byte of memory starts as the low byte of
// its address and ports read 1, 2, 3 and so on. Programs are written in
// numbers, as the data sheet gives them, so that they check the constants too.
type rig struct {
	State
	t      *testing.T
	memory [65536]byte
	inputs byte
	sent   []byte
	port   uint16 // the last one used
}

type rigBus struct{ *rig }

func (b rigBus) Read(addr uint16) byte     { return b.memory[addr] }
func (b rigBus) Write(addr uint16, v byte) { b.memory[addr] = v }
func (b rigBus) Out(port uint16, v byte)   { b.port, b.sent = port, append(b.sent, v) }

func (b rigBus) In(port uint16) byte {
	b.port = port
	b.inputs++
	return b.inputs
}

func newRig(t *testing.T, program ...byte) *rig {
	r := &rig{t: t}
	for addr := range r.memory {
		r.memory[addr] = byte(addr)
	}
	r.program(program...)
	return r
}

var (
	// Four bytes between memory at 1010h (A) and port 40h (B), with B as the
	// source, in byte mode, RDY active high. Nothing is loaded.
	portSetUp = []byte{0x79, 0x10, 0x10, 0x03, 0x00, 0x14, 0x28, 0x8D, 0x40, 0x00, 0x8A}
	// Load B, turn round, load A, enable.
	startOutput = []byte{0xCF, 0x05, 0xCF, 0x87}
)

// newOutput is about to send 10h to 13h to port 40h, with some more settings.
func newOutput(t *testing.T, settings ...byte) *rig {
	return newRig(t, slices.Concat(portSetUp, settings, startOutput)...)
}

func (r *rig) program(bytes ...byte) {
	for _, v := range bytes {
		r.Write(v)
	}
}

// move transfers n bytes with RDY high.
func (r *rig) move(n int) {
	r.t.Helper()
	for i := range n {
		if !r.Requests(true) {
			r.t.Fatalf("no request for byte %d of %d", i+1, n)
		}
		r.Transfer(rigBus{r})
	}
}

// finish transfers n bytes, which must be the last.
func (r *rig) finish(n int) {
	r.t.Helper()
	r.move(n)
	if r.Requests(true) || r.Holds(true) {
		r.t.Fatalf("still wants the bus after %d bytes", n)
	}
}

func (r *rig) equal(what string, got []byte, want ...byte) {
	r.t.Helper()
	if !slices.Equal(got, want) {
		r.t.Errorf("%s % X, want % X", what, got, want)
	}
}

func (r *rig) wantReads(want ...byte) {
	r.t.Helper()
	got := make([]byte, len(want))
	for i := range got {
		got[i] = r.Read()
	}
	r.equal("read", got, want...)
}

func (r *rig) wantStatus(want byte) {
	r.t.Helper()
	r.program(0xBF)
	r.wantReads(want)
}

func (r *rig) want(condition bool, expectation string) {
	r.t.Helper()
	if !condition {
		r.t.Fatalf("want: %s\nstate: %+v", expectation, r.State)
	}
}
