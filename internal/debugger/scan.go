package debugger

import (
	"context"
	"errors"
	"slices"

	"lab7720/hw/emu7720"
	"lab7720/hw/emu7720/asm"
	"lab7720/internal/debugger/timeline"
)

// step is one step of the board.
type step struct {
	emu7720.Activity
	start, end emu7720.Moment
	calls      int // +1 for a call or an interrupt, -1 for a return
}

// of reports whether the step is an instruction or interrupt of a processor.
func (s *step) of(cpu asm.CPU) bool {
	return s.Unit != emu7720.UnitDMA && !s.Waiting && cpuOf(s.Unit) == cpu
}

func (s *step) location() Location { return Location{cpuOf(s.Unit), s.PC} }

// advance does the next step.
func (d *Debugger) advance(s *step) error {
	board := d.board
	depth, sp := board.DSP.Depth, board.CPU.SP
	s.start = board.Now()
	if err := board.Step(d.ctx, &s.Activity); err != nil {
		return err
	}
	s.end, s.calls = board.Now(), 0
	if s.Unit == emu7720.UnitDSP {
		s.calls = int(board.DSP.Depth) - int(depth)
	} else if board.CPU.SP != sp {
		s.calls = hostCalls(s.Interrupt, board.Peek(s.PC), board.Peek(s.PC+1))
	}
	return nil
}

// hostCalls classifies a Z-80 step that moved the stack pointer.
func hostCalls(interrupt bool, opcode, next byte) int {
	const family = 0xC7 // the bits that a condition or a restart number leaves alone
	switch {
	case interrupt, opcode == 0xCD, opcode&family == 0xC4, opcode&family == 0xC7:
		return 1
	case opcode == 0xC9, opcode&family == 0xC0, opcode == 0xED && next&family == 0x45:
		return -1
	}
	return 0
}

// walk shows each step before a moment to visit. The end of the audio ends it too.
func (d *Debugger) walk(end emu7720.Moment, before func(), visit func(*step)) error {
	var s step
	for d.board.Now() < end && d.evalErr == nil {
		if before != nil {
			before()
		}
		if err := d.advance(&s); errors.Is(err, timeline.ErrEnd) {
			break
		} else if err != nil {
			return err
		}
		visit(&s)
	}
	return d.evalErr
}

// forward steps until done says so or one of the breakpoints is hit.
func (d *Debugger) forward(active []*breakpoint, done func(*step) bool) (stopped bool, err error) {
	var s step
	for {
		d.beforeStep(active)
		if err := d.advance(&s); err != nil {
			return false, err
		}
		for _, b := range active {
			if h, hit := d.test(b, &s); hit {
				d.printHit(h)
				stopped = true
			}
		}
		if stopped || d.evalErr != nil || done(&s) {
			return stopped, d.evalErr
		}
	}
}

// The stretches of time that a backward search replays, in moments. It starts
// small, since most searches are short.
const (
	firstWindow   = 4096
	largestWindow = 16 * emu7720.ClocksPerFrame
)

// search describes a look back through the past.
type search[T any] struct {
	floor  emu7720.Moment // go no further back than this
	before func()         // runs before each step; may be nil
	pick   func(*step) (T, bool)
	// accept sees the picks from the latest to the earliest, until it returns true.
	accept func(T) bool
}

// backward replays ever earlier windows of the past, and leaves the board where it was.
func backward[T any](d *Debugger, s search[T]) (found bool, err error) {
	err = d.withoutMoving(func() error {
		var picks []T
		collect := func(st *step) {
			if pick, picked := s.pick(st); picked {
				picks = append(picks, pick)
			}
		}
		end, size := d.board.Now(), emu7720.Moment(firstWindow)
		for ; !found; size = min(4*size, largestWindow) {
			if err := d.board.Seek(d.ctx, max(end-size, s.floor)); err != nil {
				return err
			}
			start := d.board.Now()
			if start >= end {
				return nil
			}
			picks = picks[:0]
			if err := d.walk(end, s.before, collect); err != nil {
				return err
			}
			slices.Reverse(picks)
			found, end = slices.ContainsFunc(picks, s.accept), start
		}
		return nil
	})
	return found, err
}

// endMove ends a move: it says where the board is, and why if the audio ran out.
func (d *Debugger) endMove(err error) error {
	if errors.Is(err, timeline.ErrEnd) {
		d.printf("The audio ends here.")
		err = nil
	}
	if err == nil || errors.Is(err, context.Canceled) {
		d.printPosition()
	}
	return err
}

// moveBack ends a move backwards.
func (d *Debugger) moveBack(moment emu7720.Moment, found bool) error {
	if !found || moment < d.timeline.Start() {
		d.printf("History starts here.")
		moment = d.timeline.Start()
	}
	return d.endMove(d.board.Seek(d.ctx, moment))
}
