package serial

import (
	"io"
	"net"
	"reflect"
	"slices"
	"testing"
	"testing/synctest"
	"time"

	"lab7720/hw"
	"lab7720/hw/serial/device"
	"lab7720/hw/serial/link"
	"lab7720/internal/bench/serve"
)

// playDevice answers Hello itself. For any other request it sends what reply
// returns, given a Done that would answer the request.
func playDevice(cable net.Conn, abilities link.Abilities, reply func(kind link.Kind, done link.Packet) []link.Packet) {
	var decoder link.Decoder
	buffer := make([]byte, readSize)
	for {
		n, err := cable.Read(buffer)
		if err != nil {
			return
		}
		for _, request := range decoder.Push(buffer[:n]) {
			if request == nil {
				continue
			}
			packets := []link.Packet{{Kind: link.Info, Session: request.Session, Seq: request.Seq, Version: link.Version, Abilities: abilities, Window: 1}}
			if request.Kind != link.Hello {
				packets = reply(request.Kind, link.Packet{Kind: link.Done, Session: request.Session, Seq: request.Seq, Number: request.Number})
			}
			for _, packet := range packets {
				cable.Write(packet.Append(nil))
			}
		}
	}
}

// playLoop runs frames to the end against a device that answers each Run as told,
// given a Done whose period is the frame's number. It answers no Ping.
func playLoop(t *testing.T, frames int, answer func(done link.Packet) []link.Packet) (hw.Batch, Status) {
	t.Helper()
	d, _, cable := attach(t, Options{Audio: &counting{length: frames}})
	go playDevice(cable, link.Loop, func(kind link.Kind, done link.Packet) []link.Packet {
		switch kind {
		case link.Start:
			return []link.Packet{done}
		case link.Run:
			done.Results = []link.Result{{Frame: done.Number, Period: uint16(done.Number)}}
			return answer(done)
		}
		return nil
	})
	all, err := gather(d, frames+1)
	if err != io.EOF {
		t.Fatal(err)
	}
	return all, d.Status()
}

func TestPacketsOfAnotherSessionAreDropped(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		all, _ := playLoop(t, 10, func(done link.Packet) []link.Packet {
			stale := done
			stale.Session++
			stale.Results = []link.Result{{Frame: done.Number, Period: 999}}
			reset := link.Packet{Kind: link.Refusal, Session: stale.Session, Seq: done.Seq, Reason: link.NoSession}
			return []link.Packet{stale, reset, done}
		})
		checkEchoed(t, all, 10)
		if len(all.Events) > 0 {
			t.Errorf("got %+v", all.Events)
		}
	})
}

// No later answer shows the loss here, so only the time-out can.
func TestAnUnansweredFrameIsSentAgainEverMoreSlowly(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		const ignored = 3
		var sent []time.Time
		all, status := playLoop(t, 10, func(done link.Packet) []link.Packet {
			if done.Number == 4 {
				sent = append(sent, time.Now())
				if len(sent) <= ignored {
					return nil
				}
			}
			return []link.Packet{done}
		})
		checkEchoed(t, all, 10)
		if status.Retries != ignored || len(sent) != ignored+1 {
			t.Fatalf("%d retries, and the frame was sent %d times", status.Retries, len(sent))
		}
		if first, last := sent[1].Sub(sent[0]), sent[3].Sub(sent[2]); first < timeoutMargin || last < 2*first {
			t.Errorf("waited %v at first and %v at last", first, last)
		}
	})
}

func TestAResultIsTakenOnlyOnceAndNotBeforeItsAudio(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		all, status := playLoop(t, 10, func(done link.Packet) []link.Packet {
			done.Results = append(done.Results, link.Result{Frame: done.Number, Period: 998}, link.Result{Frame: done.Number + 1, Period: 999})
			return []link.Packet{done}
		})
		checkEchoed(t, all, 10)
		if status.Gaps != 0 {
			t.Errorf("got %+v", all.Events)
		}
	})
}

// faulty gives a result with every field set.
type faulty struct{ echo }

var faultyResult = hw.Result{Period: 64, RawPeriod: 128, Hz: 124.75, Cycles: 70000, Overrun: true, Fault: "stack overflow"}

func (*faulty) Run(*hw.Frame) []hw.Result { return []hw.Result{faultyResult} }

func TestAllOfAResultCrossesTheLink(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		d, _, cable := attach(t, Options{Audio: &counting{length: 1}})
		serveOn(t, cable, new(faulty), serve.Faults{})
		if all, err := gather(d, 2); err != io.EOF || !reflect.DeepEqual(all.Results, []hw.Result{faultyResult}) {
			t.Errorf("got %+v, %v", all.Results, err)
		}
	})
}

func TestAStreamDropsRepeatsAndMarksWhatIsMissing(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		d, _, cable := attach(t, Options{})
		go playDevice(cable, link.Stream, func(_ link.Kind, done link.Packet) []link.Packet {
			packets := []link.Packet{done}
			for _, frame := range []uint32{0, 1, 1, 0, 1 << 30, 4} {
				packets = append(packets, link.Packet{Kind: link.Report, Session: done.Session, Number: frame,
					Audio: new(hw.Frame), Results: []link.Result{{Frame: frame}}})
			}
			return append(packets, link.Packet{Kind: link.Report, Session: done.Session, End: new(uint32(6))})
		})
		all, err := gather(d, 10)
		var heard, answered []int64
		for _, audio := range all.Audio {
			heard = append(heard, audio.Frame)
		}
		for _, result := range all.Results {
			answered = append(answered, result.Frame)
		}
		if want := []int64{0, 1, 4}; err != io.EOF || !slices.Equal(heard, want) || !slices.Equal(answered, want) {
			t.Errorf("audio for %v and results for %v, %v", heard, answered, err)
		}
		if !slices.Equal(gaps(all.Events), []int64{4, 6}) || d.Status().LostFrames != 3 {
			t.Errorf("%d frames lost, with %+v", d.Status().LostFrames, all.Events)
		}
	})
}

// followRestarts reads results from an echo, whose Cycles count the frames since
// its reset. That count must agree with the restarts that have come so far.
func followRestarts(t *testing.T, d *Device, results int) (all hw.Batch, restarts []int64) {
	t.Helper()
	for len(all.Results) < results {
		batch, err := d.Next(t.Context())
		if err != nil {
			t.Fatal(err)
		}
		for _, event := range batch.Events {
			if event.Kind == hw.EventRestart {
				restarts = append(restarts, event.Frame)
			}
		}
		for _, result := range batch.Results {
			if want := sinceRestart(restarts, result.Frame); int64(result.Cycles) != want {
				t.Fatalf("frame %d is the device's %d, but restarts at %v make it %d", result.Frame, result.Cycles, restarts, want)
			}
		}
		all.Audio, all.Results = append(all.Audio, batch.Audio...), append(all.Results, batch.Results...)
	}
	return all, restarts
}

func sinceRestart(restarts []int64, frame int64) int64 {
	for _, restart := range slices.Backward(restarts) {
		if restart <= frame {
			return frame - restart
		}
	}
	return frame
}

func TestAResetInTheLoopRestartsAtTheFirstFrameWithNoResult(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		d, _, cable := attach(t, Options{Audio: &counting{length: 60}})
		go device.Serve(t.Context(), cable, new(echo), device.Options{ResetEvery: 20})
		all, restarts := followRestarts(t, d, 60)
		checkEchoed(t, all, 60)
		// The echo is two frames late, so 20 frames bring 18 results.
		if !slices.Equal(restarts, []int64{18, 36, 54}) {
			t.Errorf("restarts at %v", restarts)
		}
	})
}

// streamOn runs an echo with audio of its own.
func streamOn(t *testing.T, cable net.Conn, resetEvery int) {
	audio := func() (hw.Source, error) { return &counting{length: 250}, nil }
	done := make(chan struct{})
	go func() {
		defer close(done)
		device.Serve(t.Context(), cable, new(echo), device.Options{Audio: audio, ResetEvery: resetEvery})
	}()
	t.Cleanup(func() { <-done })
}

func TestAResetInAStreamRestartsAtTheFirstFrameHeardAfterIt(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		d, _, cable := attach(t, Options{})
		streamOn(t, cable, 20)
		all, restarts := followRestarts(t, d, 50)
		if len(restarts) != 2 {
			t.Fatalf("restarts at %v", restarts)
		}
		for _, audio := range all.Audio {
			if int64(audio.Codes[0]) != sinceRestart(restarts, audio.Frame) {
				t.Errorf("frame %d is the device's %d, with restarts at %v", audio.Frame, audio.Codes[0], restarts)
			}
		}
	})
}

func TestAStreamKeepsItsTimeOverAnUnplug(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		d, socket, cable := attach(t, Options{})
		start := time.Now()
		streamOn(t, cable, 0)
		gather(d, 20)
		cable.Close()
		time.Sleep(500 * hw.FrameDuration)
		streamOn(t, socket.plug(t), 0)
		all, restarts := followRestarts(t, d, 5)
		last, now := all.Audio[len(all.Audio)-1].Frame, framesIn(time.Since(start))
		if len(restarts) != 1 || last < now-2 || last > now+2 {
			t.Errorf("frame %d came after %d frames' time, with restarts at %v", last, now, restarts)
		}
	})
}
