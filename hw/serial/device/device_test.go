package device

import (
	"bytes"
	"testing"

	"lab7720/hw"
	"lab7720/hw/serial/link"
)

// counter answers each frame with the number of frames that it has ever run.
type counter struct{ resets, runs int }

func (c *counter) Reset() error {
	c.resets++
	return nil
}

func (c *counter) Run(*hw.Frame) []hw.Result {
	c.runs++
	return []hw.Result{{Period: c.runs}}
}

func TestOnlyTheNextFrameOfThePresentSessionIsRun(t *testing.T) {
	var line bytes.Buffer
	machine := new(counter)
	s := &server{line: &line, machine: machine}
	start := func(session uint32) link.Packet {
		return link.Packet{Kind: link.Start, Session: session, Abilities: link.Loop}
	}
	run := func(session, frame uint32) link.Packet {
		return link.Packet{Kind: link.Run, Session: session, Number: frame, Audio: new(hw.Frame)}
	}
	for i, c := range []struct {
		request link.Packet
		refusal link.Reason
		period  uint16
		machine counter
	}{
		{run(7, 0), link.NoSession, 0, counter{0, 0}},
		{start(7), 0, 0, counter{1, 0}},
		{run(7, 0), 0, 1, counter{1, 1}},
		{run(9, 1), link.NoSession, 0, counter{1, 1}},
		{run(7, 2), link.OutOfOrder, 0, counter{1, 1}},
		{start(7), 0, 0, counter{1, 1}}, // sent again
		{run(7, 1), 0, 2, counter{1, 2}},
		{run(7, 2), 0, 3, counter{1, 3}},
		{run(7, 3), 0, 4, counter{1, 4}},
		{run(7, 0), 0, 1, counter{1, 4}}, // its answer is still kept
		{run(7, 4), 0, 5, counter{1, 5}},
		{run(7, 0), link.OutOfOrder, 0, counter{1, 5}},
		{start(9), 0, 0, counter{2, 5}},
		{run(7, 0), link.NoSession, 0, counter{2, 5}},
		{run(9, 0), 0, 6, counter{2, 6}},
	} {
		line.Reset()
		if err := s.answer(t.Context(), &c.request); err != nil {
			t.Fatal(err)
		}
		var reply link.Packet
		for _, packet := range new(link.Decoder).Push(line.Bytes()) {
			reply = *packet
		}
		var period uint16
		if len(reply.Results) > 0 {
			period = reply.Results[0].Period
		}
		if reply.Session != c.request.Session || reply.Reason != c.refusal || period != c.period || *machine != c.machine {
			t.Fatalf("request %d got %v, and left the machine at %+v", i, &reply, *machine)
		}
	}
}
