package serial

import (
	"bytes"
	"context"
	"errors"
	"io"
	"net"
	"slices"
	"strings"
	"sync/atomic"
	"testing"
	"testing/synctest"
	"time"

	"lab7720/hw"
	"lab7720/hw/serial/device"
	"lab7720/hw/serial/link"
	"lab7720/internal/bench/serve"
)

// socket is a port into which a test plugs one cable after another.
type socket chan io.ReadWriteCloser

func (s socket) dial() (io.ReadWriteCloser, error) {
	select {
	case port := <-s:
		return port, nil
	default:
		return nil, errors.New("unplugged")
	}
}

// plug returns the device's end.
func (s socket) plug(t *testing.T) net.Conn {
	host, device := net.Pipe()
	t.Cleanup(func() { device.Close() })
	s <- host
	return device
}

func attach(t *testing.T, options Options) (*Device, socket, net.Conn) {
	s := make(socket, 1)
	cable := s.plug(t)
	d, err := open("port", options, s.dial)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { d.Close() })
	return d, s, cable
}

// gather reads until it has some results, or the run ends.
func gather(d *Device, results int) (all hw.Batch, err error) {
	for len(all.Results) < results && err == nil {
		var batch hw.Batch
		batch, err = d.Next(context.Background())
		all = hw.Batch{Audio: append(all.Audio, batch.Audio...), Results: append(all.Results, batch.Results...), Events: append(all.Events, batch.Events...)}
	}
	return all, err
}

func gaps(events []hw.Event) (frames []int64) {
	for _, event := range events {
		if event.Kind == hw.EventGap {
			frames = append(frames, event.Frame)
		}
	}
	return frames
}

// counting gives frame N the first code N.
type counting struct{ next, length int }

func (c *counting) ReadFrame(context.Context) (hw.Frame, error) {
	c.next++
	if c.next > c.length {
		return hw.Frame{}, io.EOF
	}
	return hw.Frame{byte(c.next - 1)}, nil
}

// echo answers two frames late with each frame's first code, and counts its runs.
type echo struct {
	codes []byte
	runs  atomic.Int64
	steps uint16
	think time.Duration
}

func (e *echo) Reset() error { e.codes = nil; return nil }
func (e *echo) Step() bool   { e.steps++; return true }

func (e *echo) Registers() []hw.Register {
	return []hw.Register{{Chip: "c", Name: "N", Value: e.steps}}
}

func (e *echo) Run(codes *hw.Frame) []hw.Result {
	time.Sleep(e.think)
	e.runs.Add(1)
	e.codes = append(e.codes, codes[0])
	if len(e.codes) < 3 {
		return nil
	}
	frame := len(e.codes) - 3
	period := int(e.codes[frame])
	return []hw.Result{{Frame: int64(frame), Period: period, Hz: hw.PeriodHz(period), Cycles: frame}}
}

func serveOn(t *testing.T, cable io.ReadWriter, machine device.Machine, faults serve.Faults) {
	go device.Serve(t.Context(), serve.Impair(cable, faults), machine, device.Options{})
}

func checkEchoed(t *testing.T, all hw.Batch, count int) {
	t.Helper()
	if len(all.Results) != count || len(all.Audio) != count {
		t.Fatalf("%d results and %d frames of audio, want %d", len(all.Results), len(all.Audio), count)
	}
	for i, result := range all.Results {
		if result.Frame != int64(i) || result.Period != i%256 {
			t.Fatalf("result %d is %+v", i, result)
		}
	}
}

var at115200 = Settings{}.Time(1)

func TestTheLoopRunsEachFrameOnceOnAnyLine(t *testing.T) {
	const frames = 1000
	for name, c := range map[string]struct {
		faults serve.Faults
		think  time.Duration
	}{
		"noisy":      {faults: serve.Faults{ByteTime: at115200, Corrupt: 0.001, Drop: 0.001}},
		"very noisy": {faults: serve.Faults{Corrupt: 0.005, Drop: 0.005, Seed: 1}},
		"9600 baud":  {faults: serve.Faults{ByteTime: 12 * at115200}},
		"slow":       {think: 700 * time.Millisecond},
	} {
		synctest.Test(t, func(t *testing.T) {
			d, _, cable := attach(t, Options{Audio: &counting{length: frames}})
			machine := &echo{think: c.think}
			serveOn(t, cable, machine, c.faults)
			all, err := gather(d, frames+1)
			if err != io.EOF {
				t.Fatal(name, err)
			}
			checkEchoed(t, all, frames)
			if last := all.Results[frames-1]; last.Cycles != frames-1 || machine.runs.Load() > frames+8 {
				t.Errorf("%s: the device ran %d frames", name, machine.runs.Load())
			}
			cable.Close()
			time.Sleep(time.Minute) // for the device to finish what it has
		})
	}
}

// The clock is simulated, so this is about the protocol and not about this machine.
func TestTheLoopKeepsUpWithRealTimeAt115200Baud(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		d, _, cable := attach(t, Options{Audio: &counting{length: 500}, Registers: true})
		serveOn(t, cable, new(echo), serve.Faults{ByteTime: at115200})
		start := time.Now()
		if all, _ := gather(d, 500); len(all.Results) != 500 || time.Since(start) > 500*hw.FrameDuration || d.Status().Retries > 0 {
			t.Errorf("%d frames took %v, with %+v", len(all.Results), time.Since(start), d.Status())
		}
		cable.Close()
		time.Sleep(time.Second)
	})
}

func TestAnUnplugCostsTheLoopNoFrame(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		d, socket, cable := attach(t, Options{Audio: &counting{length: 200}})
		serveOn(t, cable, new(echo), serve.Faults{})
		before, _ := gather(d, 50)
		cable.Close()
		time.Sleep(10 * time.Second)
		serveOn(t, socket.plug(t), new(echo), serve.Faults{})
		after, _ := gather(d, 200)
		checkEchoed(t, hw.Batch{Audio: append(before.Audio, after.Audio...), Results: append(before.Results, after.Results...)}, 200)
		if status := d.Status(); len(gaps(after.Events)) != 1 || status.Reconnects != 1 || status.LostFrames != 0 {
			t.Errorf("%+v after %+v", status, after.Events)
		}
	})
}

func TestEachStepIsDoneOnceOnANoisyLine(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		d, _, cable := attach(t, Options{Audio: &counting{length: 200}})
		serveOn(t, cable, new(echo), serve.Faults{Corrupt: 0.004})
		err := d.Await(t.Context())
		for range 200 {
			err = errors.Join(err, d.StepInstruction(t.Context()))
		}
		registers, peekErr := d.Registers(t.Context())
		err = errors.Join(err, peekErr)
		if err != nil || registers[0].Value != 200 || !d.Status().Halted || d.Status().Retries == 0 {
			t.Fatal(registers, d.Status(), err)
		}
		if err := d.Resume(t.Context()); err != nil {
			t.Fatal(err)
		}
		all, _ := gather(d, 200)
		checkEchoed(t, all, 200)
	})
}

// smallBuffer loses every long packet.
type smallBuffer struct{ net.Conn }

func (s smallBuffer) Read(buffer []byte) (int, error) {
	n, err := s.Conn.Read(buffer)
	return min(n, 64), err
}

type mute struct{ echo }

func (*mute) Run(*hw.Frame) []hw.Result { return nil }

func TestARunThatCannotGoOnEnds(t *testing.T) {
	for want, misbehave := range map[string]func(*testing.T, net.Conn){
		"silence":        func(*testing.T, net.Conn) {},
		"has not return": func(_ *testing.T, cable net.Conn) { cable.Close() },
		"receive buffer": func(t *testing.T, cable net.Conn) { serveOn(t, smallBuffer{cable}, new(echo), serve.Faults{}) },
		"no result":      func(t *testing.T, cable net.Conn) { serveOn(t, cable, new(mute), serve.Faults{}) },
		"again and again": func(t *testing.T, cable net.Conn) {
			go device.Serve(t.Context(), cable, new(echo), device.Options{ResetEvery: 1})
		},
		"version 2": func(_ *testing.T, cable net.Conn) {
			buffer := make([]byte, 100)
			n, _ := cable.Read(buffer)
			for _, hello := range new(link.Decoder).Push(buffer[:n]) {
				cable.Write((&link.Packet{Kind: link.Info, Session: hello.Session, Version: 2}).Append(nil))
			}
		},
	} {
		synctest.Test(t, func(t *testing.T) {
			d, _, cable := attach(t, Options{Audio: &counting{length: 200}})
			misbehave(t, cable)
			if _, err := gather(d, 1); err == nil || !strings.Contains(err.Error(), want) {
				t.Errorf("want %q, got %v", want, err)
			}
		})
	}
}

func TestTextLosesItsHalfLineAndKeepsItsTimeOverAnUnplug(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		d, socket, cable := attach(t, Options{Protocol: Text})
		io.WriteString(cable, "100\n"+strings.Repeat(" ", maxLine)+"7\n12")
		cable.Close()
		time.Sleep(100 * hw.FrameDuration)
		cable = socket.plug(t)
		io.WriteString(cable, "300\n")
		all, _ := gather(d, 2)
		if last := all.Results[1]; last.Hz != 300 || last.Frame < 100 || last.Frame > 110 || !slices.Equal(gaps(all.Events), []int64{last.Frame}) {
			t.Errorf("got %+v", all)
		}
	})
}

type uart struct{ io.ReadWriteCloser }

func (uart) KeepsEarlyBytes() bool { return false }

func TestALineThatBeganBeforeThePortOpenedIsNoResult(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		host, cable := net.Pipe()
		d, _ := open("port", Options{Protocol: Text}, func() (io.ReadWriteCloser, error) { return uart{host}, nil })
		defer d.Close()
		io.WriteString(cable, "3.4\n123.4\n")
		if all, _ := gather(d, 1); all.Results[0].Hz != 123.4 {
			t.Errorf("got %+v", all)
		}
	})
}

func TestACodecThatIsTooSlowIsReported(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		d, _, cable := attach(t, Options{Protocol: MuLaw})
		for range 40 {
			cable.Write(make([]byte, 96))
			time.Sleep(100 * time.Millisecond)
		}
		if all, _ := gather(d, 1); !strings.Contains(all.Events[0].Text, "baud rate is likely wrong") {
			t.Errorf("got %+v", all.Events)
		}
	})
}

// FuzzDevice sends any bytes, cut anywhere, to each of the three decoders.
func FuzzDevice(f *testing.F) {
	f.Add([]byte("boot\nf0=100\r\n200\n"), uint8(3))
	f.Add((&link.Packet{Kind: link.Report, Audio: new(hw.Frame)}).Append(nil), uint8(200))
	f.Fuzz(func(t *testing.T, data []byte, piece uint8) {
		data = data[:min(len(data), 1<<14)]
		for _, protocol := range []Protocol{Link, Text, MuLaw} {
			synctest.Test(t, func(t *testing.T) {
				d, _, cable := attach(t, Options{Protocol: protocol, Patience: 50 * time.Millisecond})
				for chunk := range slices.Chunk(data, int(piece)+1) {
					cable.Write(chunk)
				}
				cable.Close()
				all, _ := gather(d, len(data)+1)
				var heard []byte
				for _, audio := range all.Audio {
					heard = append(heard, audio.Codes[:]...)
				}
				if protocol == MuLaw && !bytes.Equal(heard, data[:len(data)/hw.FrameSamples*hw.FrameSamples]) || protocol != Text && len(all.Results) > 0 {
					t.Errorf("%s gives %+v", protocol, all)
				}
			})
		}
	})
}
