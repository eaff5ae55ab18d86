package link

import (
	"bytes"
	"fmt"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"lab7720/hw"
	"lab7720/internal/testkit/testenv"
)

func packets(wire []byte) (found []*Packet) {
	for _, packet := range new(Decoder).Push(wire) {
		if packet != nil {
			found = append(found, packet)
		}
	}
	return found
}

func drawPacket(t *rapid.T) *Packet {
	words := rapid.SliceOfN(rapid.Uint16(), 1, 40)
	p := &Packet{Kind: Kind(rapid.Byte().Draw(t, "kind")), Session: rapid.Uint32().Draw(t, "session"), Seq: rapid.Uint16().Draw(t, "seq"),
		Number: rapid.Uint32().Draw(t, "number"), Text: rapid.StringN(0, 255, 255).Draw(t, "text"), Values: words.Draw(t, "values")}
	if rapid.Bool().Draw(t, "audio") {
		p.Audio = new(hw.Frame(rapid.SliceOfN(rapid.ByteMin(1), 128, 128).Draw(t, "codes")))
		p.Names = []hw.Register{{Chip: "7720", Name: "A"}, {Chip: "7720", Name: "B"}, {Chip: "Z-80", Name: "PC"}}
	}
	for range rapid.IntRange(0, 3).Draw(t, "results") {
		p.Results = append(p.Results, Result{Frame: rapid.Uint32().Draw(t, "frame"), Overrun: rapid.Bool().Draw(t, "overrun"),
			Period: rapid.Uint16().Draw(t, "period"), MilliHz: rapid.Uint32().Draw(t, "pitch"), Values: words.Draw(t, "registers")})
	}
	if rapid.Bool().Draw(t, "offer") {
		p.Clock, p.SignalNames, p.StageNames = Clock{rapid.Uint32().Draw(t, "clock"), 1}, []string{"acf", "k1"}, []string{"peak"}
	}
	for range rapid.IntRange(0, 2).Draw(t, "details") {
		long := slices.Repeat([]int16{rapid.Int16().Draw(t, "value"), -2}, rapid.IntRange(1, 140).Draw(t, "pairs"))
		p.Details = append(p.Details, Detail{Frame: rapid.Uint32().Draw(t, "frame"), Stages: rapid.SliceOfN(rapid.Uint32(), 1, 8).Draw(t, "stages"),
			Signals: []Signal{{Index: 255, Values: long}, {Index: 0, Values: []int16{7}}}})
	}
	return p
}

func TestAPacketSurvivesTheNoiseAroundIt(t *testing.T) {
	testenv.Check(t, func(t *rapid.T) {
		sent := drawPacket(t)
		got := packets(sent.Append(rapid.SliceOf(rapid.Byte()).Draw(t, "noise")))
		if len(got) != 1 || !reflect.DeepEqual(got[0], sent) {
			t.Fatalf("sent %+v, got %+v", sent, got)
		}
	})
}

func TestADamagedPacketIsNeverTakenForAnother(t *testing.T) {
	testenv.Check(t, func(t *rapid.T) {
		sent := drawPacket(t)
		wire := sent.Append(nil)
		for at := range wire {
			flipped := slices.Clone(wire)
			flipped[at] ^= 1 << (at % 8)
			for _, got := range packets(append(flipped, slices.Delete(slices.Clone(wire), at, at+1)...)) {
				if !reflect.DeepEqual(got, sent) {
					t.Fatalf("damage at %d gives %+v", at, got)
				}
			}
		}
	})
}

func TestLaterVersionsMayAddFields(t *testing.T) {
	data := append((&Packet{Kind: Info}).marshal(), 200, 2, 9, 9, byte(tagWindow), 2, 4, 9)
	if got := packets(appendFramed(nil, data)); len(got) != 1 || got[0].Window != 4 {
		t.Errorf("got %+v", got)
	}
}

func TestAudioAndResultsFit115200Baud(t *testing.T) {
	const room = 115200 / 10 * hw.FrameSamples / hw.SampleRate
	report := Packet{Kind: Report, Audio: new(hw.SilentFrame()), Results: []Result{{MilliHz: 1}}}
	answer := Packet{Kind: Done, Results: []Result{{Values: make([]uint16, 64)}}}
	if a, b := len(report.Append(nil)), len(answer.Append(nil)); a > room || b > room {
		t.Errorf("a report has %d bytes and an answer %d; a frame has room for %d", a, b, room)
	}
}

// The page's examples are the released format.
func TestTheManualsExamples(t *testing.T) {
	page, err := os.ReadFile(filepath.Join(testenv.Root(t), "docs", "link-protocol.md"))
	if err != nil {
		t.Fatal(err)
	}
	for _, p := range []Packet{
		{Kind: Hello, Session: 7, Seq: 1, Version: 1},
		{Kind: Info, Session: 7, Seq: 1, Version: 1, Abilities: Loop, Window: 1},
		{Kind: Start, Session: 7, Seq: 2, Abilities: Loop},
		{Kind: Done, Session: 7, Seq: 3, Results: []Result{{Period: 64, RawPeriod: 63, Cycles: 31204}}},
	} {
		if wire := fmt.Sprintf("% X", p.Append(nil)); !strings.Contains(string(page), wire) {
			t.Errorf("the page lacks %v: %s", p.Kind, wire)
		}
	}
}

func FuzzDecoder(f *testing.F) {
	report := Packet{Kind: Report, Audio: new(hw.Frame), Results: []Result{{Fault: "x"}}, Names: []hw.Register{{Chip: "a", Name: "b"}}}
	report.Clock, report.SignalNames, report.StageNames = Clock{1, 2}, []string{"s"}, []string{"t"}
	report.Details = []Detail{{Frame: 1, Stages: []uint32{2}, Signals: []Signal{{Index: 3, Values: []int16{4}}}}}
	f.Add(report.marshal())
	f.Add(report.Append(nil))
	f.Add(bytes.Repeat([]byte{0xFF}, 2*maxEncoded))
	f.Fuzz(func(t *testing.T, data []byte) {
		// Framed too, or the CRC would keep the fuzzer from the fields.
		for _, packet := range packets(appendFramed(slices.Clone(data), data)) {
			if !strings.HasPrefix(packet.String(), packet.Kind.String()) || len(packet.Names) > maxNames {
				t.Errorf("got %+v", packet)
			}
		}
	})
}
