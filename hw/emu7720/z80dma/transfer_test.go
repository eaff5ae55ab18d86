package z80dma

import "testing"

func TestLengthNMovesOneMore(t *testing.T) {
	for _, length := range []int{0, 1, 255, 65535} {
		r := newOutput(t, 0x61, byte(length), byte(length>>8))
		r.finish(length + 1)
		r.want(r.port == 0x40 && r.sent[length] == byte(0x10+length), "the last byte at port 40h")
	}
}

func TestMemoryCopyAndItsCounters(t *testing.T) {
	r := newRig(t, 0x7D, 0x10, 0x11, 0x03, 0x00, 0x14, 0x10, 0xAD, 0x20, 0x22, 0x8A, 0xCF, 0x87)
	r.finish(4)
	r.equal("memory", r.memory[0x221F:0x2225], 0x1F, 0x10, 0x11, 0x12, 0x13, 0x24)
	r.program(0xBB, 0x7E, 0xA7)
	r.wantReads(0x03, 0x00, 0x14, 0x11, 0x23, 0x22) // N, source + N + 1, destination + N

	r.program(0xD3, 0x87) // continue
	r.finish(4)
	r.equal("memory", r.memory[0x2223:0x2229], 0x13, 0x14, 0x15, 0x16, 0x17, 0x28)
}

func TestInputCountingDown(t *testing.T) {
	r := newRig(t, portSetUp...)
	r.program(0x04, 0x38, 0xCF, 0x87) // 38h is the other code for a fixed port
	r.finish(4)
	r.equal("memory", r.memory[0x100C:0x1012], 0x0C, 4, 3, 2, 1, 0x11)
	r.want(r.port == 0x40, "input from port 40h")
}

func TestLoadSkipsAFixedDestination(t *testing.T) {
	r := newRig(t, portSetUp...)
	r.program(0x05, 0xCF, 0x87)
	r.finish(4)
	r.want(r.port == 0, "output to the port's old address")
}

func TestWithoutTheSecondLoadAStrayByteGoesFirst(t *testing.T) {
	r := newRig(t, portSetUp...)
	r.memory[0] = 0xEE
	r.program(0xCF, 0x05, 0x87)
	r.finish(4)
	r.equal("sent", r.sent, 0xEE, 0x10, 0x11, 0x12)
}

func TestReady(t *testing.T) {
	r := newOutput(t)
	r.want(r.Requests(true) && !r.Requests(false), "active high")
	r.program(0x82, 0x87)
	r.want(!r.Requests(true) && r.Requests(false), "active low")
	for _, undo := range []byte{0xC3, 0xCF, 0xA3} {
		r.program(0xB3, 0x87)
		r.want(r.Requests(true), "forced ready")
		r.program(undo, 0x87)
		r.want(!r.Requests(true), "no longer forced")
	}
}

func TestModes(t *testing.T) {
	for _, c := range []struct {
		name                 string
		wr4                  byte
		holds, holdsUnready  bool
		next, nextAfterPause int
	}{
		{"byte", 0x81, false, false, 9, 9},
		{"burst", 0xC1, true, false, 7, 9},
		{"continuous", 0xA1, true, true, 7, 7},
	} {
		t.Run(c.name, func(t *testing.T) {
			r := newOutput(t, c.wr4)
			r.want(!r.Holds(true) && r.Clocks() == 9, "a hand-over first")
			r.move(1)
			r.want(r.Holds(true) == c.holds && r.Clocks() == c.next, "the mode's hold while ready")
			r.want(r.Holds(false) == c.holdsUnready && !r.Requests(false), "the mode's hold while not ready")
			r.want(r.Clocks() == c.nextAfterPause, "a hand-over only if the bus was given back")
			r.finish(3)
		})
	}
}

func TestTiming(t *testing.T) {
	r := newOutput(t)
	for _, c := range []struct {
		name    string
		program []byte
		clocks  int
	}{
		{"standard", nil, 3 + 4},
		{"A takes 4", []byte{0x54, 0x00}, 4 + 4},
		{"B takes 3", []byte{0x68, 0x01}, 4 + 3},
		{"both take 2", []byte{0x54, 0x02, 0x68, 0x02}, 2 + 2},
		{"kept when omitted", []byte{0x14, 0x28}, 2 + 2},
		{"standard A", []byte{0xC7}, 3 + 2},
		{"standard B", []byte{0xCB}, 3 + 4},
		{"reset", []byte{0x54, 0x02, 0x68, 0x02, 0xC3}, 3 + 4},
		{"a search only reads", []byte{0x06}, 3},
	} {
		r.program(c.program...)
		if got := r.Clocks() - handOverClocks; got != c.clocks {
			t.Errorf("%s: %d clocks, want %d", c.name, got, c.clocks)
		}
	}
}

func TestAutoRestart(t *testing.T) {
	r := newRig(t, 0x7D, 0x10, 0x11, 0x01, 0x00, 0x14, 0x10, 0x8D, 0x20, 0x22, 0xAA, 0xCF, 0x87)
	r.move(2)
	r.memory[0x1110] = 0xEE
	r.move(3)
	r.equal("memory", r.memory[0x2220:0x2223], 0xEE, 0x11, 0x22)
	r.program(0xC3, 0x87)
	r.finish(1)
}

func TestSearch(t *testing.T) {
	for _, c := range []struct {
		name    string
		program []byte // WR3 with mask and match, then WR0
		bytes   int
		sent    []byte
		status  byte
	}{
		{"stops on a match", []byte{0x9C, 0x00, 0x12, 0x06}, 3, nil, 0x29},
		{"masked bits are ignored", []byte{0x9C, 0xF0, 0xA1, 0x06}, 2, nil, 0x29},
		{"no match", []byte{0x9C, 0x00, 0x14, 0x06}, 4, nil, 0x19},
		{"goes on past a match", []byte{0x98, 0x00, 0x11, 0x06}, 4, nil, 0x09},
		{"while copying", []byte{0x9C, 0x00, 0x11, 0x07}, 2, []byte{0x10, 0x11}, 0x29},
		{"a plain copy does not search", []byte{0x9C, 0x00, 0x11, 0x05}, 4, []byte{0x10, 0x11, 0x12, 0x13}, 0x19},
	} {
		t.Run(c.name, func(t *testing.T) {
			r := newOutput(t, 0xC1)
			r.program(append(c.program, 0x87)...)
			r.finish(c.bytes)
			r.equal("sent", r.sent, c.sent...)
			r.wantStatus(c.status)
			r.program(0x8B)
			r.wantStatus(0x39)
		})
	}
}
