package serial

import (
	"context"
	"errors"
	"fmt"
	"time"

	"lab7720/hw"
	"lab7720/hw/serial/link"
)

// commandPatience bounds the wait for a command's answer.
const commandPatience = 5 * time.Second

var errRunOver = errors.New("the run has ended")

// command is a request to halt, resume, step or show the registers.
type command struct {
	ctx   context.Context
	kind  link.Kind
	reply chan commandReply

	number uint32
	sent   time.Time // zero if it is to be sent
}

type commandReply struct {
	registers []hw.Register
	err       error
}

// CanStep reports whether the device offers the other methods of [hw.Stepper].
func (d *Device) CanStep() bool {
	d.mu.Lock()
	defer d.mu.Unlock()
	return d.steppable
}

// Halt stops the device. Until it is resumed, only steps bring results.
func (d *Device) Halt(ctx context.Context) error { return d.ask(ctx, link.Halt).err }

// Resume lets the device run again.
func (d *Device) Resume(ctx context.Context) error { return d.ask(ctx, link.Resume).err }

// StepInstruction runs one instruction, and leaves the device halted.
func (d *Device) StepInstruction(ctx context.Context) error { return d.ask(ctx, link.Step).err }

// Registers returns the registers as they are now.
func (d *Device) Registers(ctx context.Context) ([]hw.Register, error) {
	reply := d.ask(ctx, link.Peek)
	return reply.registers, reply.err
}

func (d *Device) ask(ctx context.Context, kind link.Kind) commandReply {
	if !d.CanStep() {
		return commandReply{err: errors.New("this device offers no registers, halt or step")}
	}
	ctx, cancel := context.WithTimeoutCause(ctx, commandPatience, fmt.Errorf("the device has not answered %v in %v", kind, commandPatience))
	defer cancel()
	c := &command{ctx: ctx, kind: kind, reply: make(chan commandReply, 1)}
	for queue := d.commands; ; queue = nil {
		select {
		case queue <- c:
			d.wakeEngine()
		case reply := <-c.reply:
			return reply
		case <-d.done:
			return commandReply{err: errRunOver}
		case <-ctx.Done():
			return commandReply{err: context.Cause(ctx)}
		}
	}
}

// advanceCommand sends a command once no frame is in flight, so that it acts on
// a known state.
func (s *session) advanceCommand() {
	if s.command != nil && s.command.ctx.Err() != nil {
		s.command = nil
	}
	if s.command == nil && len(s.commands) > 0 {
		s.command = <-s.commands
		s.number++
		s.command.number = s.number
	}
	c := s.command
	if c == nil || s.loop != nil && (len(s.loop.flights) > 0 || s.loop.stepNeedsAudio) || !c.sent.IsZero() && !s.overdue(c.sent) {
		return
	}
	if !c.sent.IsZero() {
		s.draft.Retries++
		s.backOff()
	}
	c.sent = s.now
	s.send(link.Packet{Kind: c.kind, Number: c.number})
}

// answerCommand takes a packet if it answers a command, and reports whether it does.
func (s *session) answerCommand(packet *link.Packet) bool {
	if kind := s.askedKind(packet.Seq); packet.Kind == link.Report || kind < link.Halt || kind > link.Peek {
		return false
	}
	c := s.command
	switch {
	case c == nil || packet.Number != c.number:
		return true
	case packet.Kind == link.Done:
		if c.kind != link.Peek {
			s.draft.Halted = c.kind != link.Resume
		}
		s.publish()
		c.reply <- commandReply{registers: s.registers(packet.Values)}
	case packet.Reason == link.NeedsAudio && s.loop != nil:
		s.draft.Halted, s.loop.stepNeedsAudio, c.sent = true, true, time.Time{}
		return true
	default:
		c.reply <- commandReply{err: fmt.Errorf("the device refuses %v: %s", c.kind, packet.Explanation())}
	}
	s.command = nil
	return true
}
