package release

import (
	"encoding/hex"
	"reflect"
	"testing"

	"lab7720/hw"
	"lab7720/hw/serial/link"
)

// everyPacket has each kind, field, ability and reason, in the order of packets.txt.
func everyPacket() []*link.Packet {
	var audio hw.Frame
	for i := range audio {
		audio[i] = byte(2 * i)
	}
	end := uint32(563)
	results := []link.Result{
		{Frame: 70000, Overrun: true, Period: 64, RawPeriod: 63, Cycles: 66000, MilliHz: 125300, Fault: "stack overflow", Values: []uint16{1, 0xBEEF, 3}},
		{Frame: 70001},
	}
	packets := []*link.Packet{
		{Kind: link.Hello, Version: 1},
		{Kind: link.Info, Version: 1, Abilities: link.Loop | link.RawPeriod | link.Stepping, Window: 8, Text: "µPD7720",
			Names: []hw.Register{{Chip: "7720", Name: "A"}, {Chip: "7720", Name: "PC"}, {Chip: "Z-80", Name: "HL"}}},
		{Kind: link.Start, Abilities: link.Stream | link.Registers},
		{Kind: link.Run, Audio: &audio},
		{Kind: link.Ping}, {Kind: link.Halt}, {Kind: link.Resume}, {Kind: link.Step}, {Kind: link.Peek},
		{Kind: link.Done, Values: []uint16{4, 5, 0x600}},
		{Kind: link.Report, Audio: &audio, Results: results, End: &end},
		{Kind: link.Refusal, Reason: link.NoSession},
		{Kind: link.Refusal, Reason: link.OutOfOrder},
		{Kind: link.Refusal, Reason: link.Unsupported, Text: "no stream"},
		{Kind: link.Refusal, Reason: link.NeedsAudio},
	}
	for i, packet := range packets {
		packet.Session, packet.Seq, packet.Number = 0x01020304, uint16(0x500+i), uint32(70000+i)
	}
	return packets
}

func decode(wire []byte) (packets []*link.Packet) {
	for _, packet := range new(link.Decoder).Push(wire) {
		packets = append(packets, packet)
	}
	return packets
}

func TestPacketsKeepTheirBytes(t *testing.T) {
	released := lines(fixture(t, "packets.txt"))
	for i, packet := range everyPacket() {
		if got := hex.EncodeToString(packet.Append(nil)); got != released[i] {
			t.Errorf("%v was %s and is now %s", packet, released[i], got)
		}
		wire, _ := hex.DecodeString(released[i])
		if got := decode(wire); !reflect.DeepEqual(got, []*link.Packet{packet}) {
			t.Errorf("%v is now read as %v", packet, got)
		}
	}
}
