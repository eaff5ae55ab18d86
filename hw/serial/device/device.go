// Package device is the device's side of the link protocol, for a pitch
// detector written in Go. The folder c beside it has the same in C.
package device

import (
	"context"
	"errors"
	"io"
	"time"

	"lab7720/hw"
	"lab7720/hw/serial/link"
)

// Machine is the detector behind the link.
type Machine interface {
	// Reset forgets all audio so far.
	Reset() error
	// Run takes the next frame and returns the results that are now ready, in
	// order, with frames counted from the last Reset. Each may hold registers,
	// and the marks and stages that Options names.
	Run(codes *hw.Frame) []hw.Result
}

// Stepper is a Machine that can show its registers and be stepped.
type Stepper interface {
	Machine
	// Registers must always list the same registers in the same order.
	Registers() []hw.Register
	// Step runs one instruction, or reports that it needs another frame first.
	Step() bool
}

// Options describes the device.
type Options struct {
	Name      string
	PitchOnly bool // results have no raw period
	// Audio, if set, makes the device stream: it is called for each host that
	// attaches. Otherwise the device answers the host's audio.
	Audio func() (hw.Source, error)
	// FlatOut streams as fast as the line takes it, not in real time.
	FlatOut bool
	// SlowLine keeps registers out of a stream, for which 115200 baud has no room.
	SlowLine bool
	// ResetEvery plays a reset after so many frames, to test a host; 0 for never.
	ResetEvery int

	// Clock says how the results' cycles are counted.
	Clock link.Clock
	// Signals and Stages name the marks and stages that a host may ask for.
	Signals, Stages []string
	// ByteTime is the line's pace, or 0 if it has no limit. A stream's reports hold
	// signals and stages only if they then take less than a frame's time.
	ByteTime time.Duration
}

// window is how many frames a host may send ahead of their answers.
const window = 4

type server struct {
	Options
	line    io.Writer
	machine Machine
	stepper Stepper // nil if the machine is none
	session
}

// session is all that a reset forgets.
type session struct {
	id        uint32         // 0 for none
	registers bool           // go with the results
	wanted    link.Abilities // as Start asked
	next      uint32         // the frame that is due
	answers   [window]link.Packet
	command   uint32 // the number of the last one done
	halted    bool
	stream    *stream // nil in the loop
}

// Serve answers hosts, one after another, until ctx ends or the line fails. The
// caller then closes the line. To end a blocked write, close it sooner.
func Serve(ctx context.Context, line io.ReadWriter, machine Machine, options Options) error {
	ctx, cancel := context.WithCancelCause(ctx)
	defer cancel(nil)
	s := &server{Options: options, line: line, machine: machine}
	s.stepper, _ = machine.(Stepper)
	defer s.forget()
	requests := make(chan *link.Packet, 2*window)
	go func() { cancel(readRequests(ctx, line, requests)) }()
	for {
		var frames <-chan sourceFrame
		if s.stream != nil && !s.halted {
			frames = s.stream.frames
		}
		var err error
		select {
		case <-ctx.Done():
			return context.Cause(ctx)
		case request := <-requests:
			err = s.answer(ctx, request)
		case frame := <-frames:
			err = s.report(frame)
		}
		if err != nil {
			return err
		}
		if s.ResetEvery > 0 && int(s.next) >= s.ResetEvery {
			s.forget()
		}
	}
}

func readRequests(ctx context.Context, line io.Reader, requests chan<- *link.Packet) error {
	var decoder link.Decoder
	buffer := make([]byte, 1024)
	for {
		n, err := line.Read(buffer)
		for _, packet := range decoder.Push(buffer[:n]) {
			if packet == nil || packet.Kind.FromDevice() {
				continue
			}
			select {
			case requests <- packet:
			case <-ctx.Done():
				return nil
			}
		}
		if err != nil {
			return err
		}
	}
}

func (s *server) forget() {
	if s.stream != nil {
		s.stream.stop()
	}
	s.session = session{}
}

func (s *server) send(packet *link.Packet) error {
	_, err := s.line.Write(packet.Append(nil))
	return err
}

func refusal(reason link.Reason) link.Packet { return link.Packet{Kind: link.Refusal, Reason: reason} }

func (s *server) answer(ctx context.Context, request *link.Packet) (err error) {
	reply := refusal(link.Unsupported)
	switch kind := request.Kind; {
	case kind == link.Hello:
		reply = s.info()
	case kind == link.Start:
		reply, err = s.start(ctx, request)
	case s.id == 0 || request.Session != s.id:
		reply = refusal(link.NoSession)
	case kind == link.Ping:
		reply = link.Packet{Kind: link.Done, End: s.stream.end()}
	case kind == link.Run && request.Audio != nil && s.stream == nil:
		reply = s.run(request)
	case kind >= link.Halt && kind <= link.Peek && s.stepper != nil:
		reply, err = s.control(ctx, request)
	}
	reply.Session, reply.Seq, reply.Number = request.Session, request.Seq, request.Number
	return errors.Join(err, s.send(&reply))
}

func (s *server) info() link.Packet {
	info := link.Packet{Kind: link.Info, Version: link.Version, Abilities: link.Loop, Window: window, Text: s.Name}
	if s.Audio != nil {
		info.Abilities = link.Stream
	}
	if !s.PitchOnly {
		info.Abilities |= link.RawPeriod
	}
	if s.stepper != nil {
		info.Abilities |= link.Registers | link.Stepping
		info.Names = s.stepper.Registers()
	}
	s.offer(&info)
	return info
}

func (s *server) start(ctx context.Context, request *link.Packet) (link.Packet, error) {
	if request.Session == 0 || request.Abilities&s.info().Abilities&(link.Loop|link.Stream) == 0 {
		return refusal(link.Unsupported), nil
	}
	if request.Session == s.id { // our answer was lost
		return link.Packet{Kind: link.Done}, nil
	}
	s.forget()
	err := s.machine.Reset()
	if err == nil && s.Audio != nil {
		s.stream, err = s.openStream(ctx)
	}
	if err != nil {
		return link.Packet{Kind: link.Refusal, Reason: link.Unsupported, Text: err.Error()}, err
	}
	s.id, s.registers = request.Session, request.Abilities&link.Registers != 0 && (s.stream == nil || !s.SlowLine)
	s.wanted = request.Abilities & s.info().Abilities
	return link.Packet{Kind: link.Done}, nil
}

// run runs a frame once, however often it is sent. A host has at most a window
// of frames unanswered, so only that many answers are kept to be sent again.
func (s *server) run(request *link.Packet) link.Packet {
	kept := &s.answers[request.Number%window]
	if request.Number == s.next {
		*kept = s.advance(request.Audio)
	} else if request.Number > s.next || s.next-request.Number > window {
		return refusal(link.OutOfOrder)
	}
	kept.Kind = link.Done
	return s.trim(*kept, request.Abilities&s.wanted)
}

// advance runs a frame, and returns a packet with the results and their details.
func (s *server) advance(codes *hw.Frame) (news link.Packet) {
	s.next++
	for _, r := range s.machine.Run(codes) {
		result := link.Result{Frame: uint32(r.Frame), Overrun: r.Overrun, Period: uint16(r.Period), RawPeriod: uint16(r.RawPeriod),
			Cycles: uint32(r.Cycles), Fault: r.Fault}
		if r.Hz != hw.PeriodHz(r.Period) {
			result.MilliHz = uint32(r.Hz*1000 + 0.5)
		}
		if s.registers && r.Detail != nil {
			result.Values = values(r.Detail.Registers)
		}
		news.Results = append(news.Results, result)
		if s.wanted&(link.Signals|link.Stages) != 0 && r.Detail != nil {
			news.Details = append(news.Details, s.detail(&r))
		}
	}
	return news
}

func values(registers []hw.Register) (words []uint16) {
	for _, register := range registers {
		words = append(words, register.Value)
	}
	return words
}

// control does a command once, however often it is sent.
func (s *server) control(ctx context.Context, request *link.Packet) (_ link.Packet, err error) {
	if request.Number != s.command {
		if request.Kind != link.Peek {
			s.halted = request.Kind != link.Resume
		}
		for request.Kind == link.Step {
			stepped := s.stepper.Step()
			if stepped {
				break
			}
			if s.stream == nil || s.stream.end() != nil {
				return refusal(link.NeedsAudio), nil
			}
			select {
			case frame := <-s.stream.frames:
				err = s.report(frame)
			case <-time.After(time.Second):
				return refusal(link.NeedsAudio), nil
			case <-ctx.Done():
				err = context.Cause(ctx)
			}
			if err != nil {
				return refusal(link.NeedsAudio), err
			}
		}
		s.command = request.Number
	}
	return link.Packet{Kind: link.Done, Values: values(s.stepper.Registers())}, nil
}
