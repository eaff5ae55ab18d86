package upd7720

import "testing"

func TestHostReadsAWordLowByteFirst(t *testing.T) {
	s := after(t, State{}, ldi(DstSR, SRDMA|SRUSF1|SREI|SRP1), ldi(DstDR, 0x1234))
	if s.ReadStatus() != 0xC8 || s.Pins() != PinDRQ|PinP1 {
		t.Fatalf("at first: status %02X, pins %03b", s.ReadStatus(), s.Pins())
	}
	if b := s.ReadData(); b != 0x34 || s.ReadStatus() != 0xD8 || s.Pins() != PinDRQ|PinP1 {
		t.Fatalf("first byte %02X: status %02X, pins %03b", b, s.ReadStatus(), s.Pins())
	}
	if b := s.ReadData(); b != 0x12 || s.ReadStatus() != 0x48 || s.Pins() != PinP1 {
		t.Fatalf("second byte %02X: status %02X, pins %03b", b, s.ReadStatus(), s.Pins())
	}
}

func TestHostWritesAWordWithoutARequest(t *testing.T) {
	s := State{DR: 0xFFFF}
	s.WriteData(0x34)
	expectState(t, s, State{DR: 0xFF34, SR: SRDRS})
	s.WriteData(0x12)
	expectState(t, s, State{DR: 0x1234})
}

func TestByteTransfersKeepTheHighByte(t *testing.T) {
	const mode = SRDRC | SRDMA
	waiting := after(t, State{SR: mode}, ldi(DstDR, 0x1234))
	s := waiting
	s.WriteData(0x56)
	expectState(t, s, State{PC: 1, DR: 0x1256, SR: mode})
	if b := waiting.ReadData(); b != 0x34 {
		t.Errorf("read %02X, want 34", b)
	}
	expectState(t, waiting, State{PC: 1, DR: 0x1234, SR: mode})
}

func TestDRQ(t *testing.T) {
	dma, read := ldi(DstSR, SRDMA), move(DstA, SrcDR)
	for name, c := range map[string]struct {
		words []Instruction
		want  Pins
	}{
		"reading DR":                {[]Instruction{dma, read}, PinDRQ},
		"writing DR":                {[]Instruction{dma, move(DstDR, SrcA)}, PinDRQ},
		"DRNF":                      {[]Instruction{dma, move(DstA, SrcDRNF)}, 0},
		"no DMA mode":               {[]Instruction{read}, 0},
		"DMA mode set too late":     {[]Instruction{read, dma}, 0},
		"DMA mode left":             {[]Instruction{dma, read, ldi(DstSR, 0)}, 0},
		"SR written, DMA mode kept": {[]Instruction{dma, read, ldi(DstSR, SRDMA|SRP0)}, PinDRQ | PinP0},
	} {
		if s := after(t, State{}, c.words...); s.Pins() != c.want {
			t.Errorf("%s: pins %03b, want %03b", name, s.Pins(), c.want)
		}
	}
}

func TestSerialPorts(t *testing.T) {
	for name, c := range map[string]struct {
		mode uint16
		dst  Dest
		src  Source
		wire string
		want uint16
	}{
		"16 bits, MSB first": {0, DstSOM, SrcSIM, "0001001000110100", 0x1234},
		"16 bits, LSB first": {0, DstSOL, SrcSIL, "0010110001001000", 0x1234},
		"8 bits, MSB first":  {SRSIC | SRSOC, DstSOM, SrcSIM, "00010010", 0x1200},
		"8 bits, LSB first":  {SRSIC | SRSOC, DstSOL, SrcSIL, "00101100", 0x0034},
	} {
		t.Run(name, func(t *testing.T) {
			sender, receiver := after(t, State{SR: c.mode}, ldi(c.dst, 0x1234)), State{SR: c.mode}
			for i, want := range c.wire {
				if !sender.SORQ() || sender.SOACK != (i == 0) || receiver.SIACK {
					t.Fatalf("before bit %d: SORQ %v, SOACK %v, SIACK %v", i, sender.SORQ(), sender.SOACK, receiver.SIACK)
				}
				bit, driven := sender.ShiftOut()
				if !driven || bit != (want == '1') {
					t.Fatalf("bit %d is %v, driven %v", i, bit, driven)
				}
				receiver.ShiftIn(bit)
			}
			if _, driven := sender.ShiftOut(); driven || sender.SORQ() || !receiver.SIACK {
				t.Fatalf("at the end: driven %v, SORQ %v, SIACK %v", driven, sender.SORQ(), receiver.SIACK)
			}
			if got := after(t, receiver, move(DstA, c.src)).A; got != c.want {
				t.Errorf("received %04X, want %04X", got, c.want)
			}
		})
	}
}

func TestNextSerialWordWaitsForTheShifter(t *testing.T) {
	rom := romOf(ldi(DstSOM, 0xFFFF), ldi(DstSOM, 0))
	var s State
	s.Step(rom)
	s.ShiftOut()
	s.Step(rom)
	for i := 1; i < 32; i++ {
		if bit, driven := s.ShiftOut(); !driven || bit != (i < 16) || s.SOACK != (i < 16) {
			t.Fatalf("bit %d is %v, driven %v, SOACK %v", i, bit, driven, s.SOACK)
		}
	}
}
