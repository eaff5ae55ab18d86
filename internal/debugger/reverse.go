package debugger

import (
	"lab7720/hw/emu7720"
	"lab7720/hw/emu7720/asm"
)

// ownStep is what undoing one of the selected processor's steps needs to know.
type ownStep struct {
	end   emu7720.Moment
	calls int
	pc    uint16
}

// pickOwn leaves out the idle first cycle of the 7720's interrupt.
func (d *Debugger) pickOwn(s *step) (ownStep, bool) {
	return ownStep{s.end, s.calls, s.PC}, s.of(d.cpu) && !(s.Interrupt && s.calls == 0)
}

func (d *Debugger) reverseStep(arguments string) error {
	n, err := d.count(arguments)
	if err != nil {
		return err
	}
	if d.cpu == asm.DSP {
		return d.moveBack(emu7720.Moment(2*(d.board.DSPClock-n)), true)
	}
	return d.undo(n, func(ownStep) bool { return true })
}

func (d *Debugger) reverseNext(arguments string) error {
	n, err := d.count(arguments)
	if err != nil {
		return err
	}
	depth := 0
	return d.undo(n, func(s ownStep) bool {
		// Undoing the call of the present routine leads to its caller, whose steps
		// count from then on. Below zero they would be passed over.
		depth = max(depth-s.calls, 0)
		return depth == 0
	})
}

// undo goes back over the selected processor's steps until n have counted. Like
// a step forward, it stops just after one of them.
func (d *Debugger) undo(n int64, counts func(ownStep) bool) error {
	var target emu7720.Moment
	found, err := backward(d, search[ownStep]{pick: d.pickOwn, accept: func(s ownStep) bool {
		target = s.end
		if n == 0 {
			return true
		}
		n -= truth(counts(s))
		return false
	}})
	if err != nil {
		return err
	}
	return d.moveBack(target, found)
}

// previousHit finds the last time before now that one of the breakpoints was hit.
func (d *Debugger) previousHit(active []*breakpoint) (last hit, found bool, err error) {
	origin := d.board.Now()
	found, err = backward(d, search[hit]{
		before: func() { d.beforeStep(active) },
		pick: func(s *step) (hit, bool) {
			var latest hit
			for _, b := range active {
				if h, isHit := d.test(b, s); isHit && h.moment() < origin && (latest.by == nil || h.moment() > latest.moment()) {
					latest = h
				}
			}
			return latest, latest.by != nil
		},
		accept: func(h hit) bool { last = h; return true },
	})
	return last, found, err
}

func (d *Debugger) reverseResume(arguments string) error {
	if arguments != "" {
		return errUsage
	}
	if !d.Armed() {
		return d.moveBack(0, false)
	}
	last, found, err := d.previousHit(d.enabled())
	if err != nil {
		return err
	}
	if !found {
		return d.moveBack(0, false)
	}
	d.printHit(last)
	return d.moveBack(last.moment(), true)
}

func (d *Debugger) lastWrite(arguments string) error {
	if arguments == "" {
		return errUsage
	}
	b, err := d.newWatchpoint(watchWrite, arguments, "")
	if err != nil {
		return err
	}
	last, found, err := d.previousHit([]*breakpoint{b})
	if err != nil {
		return err
	}
	if !found {
		d.printf("Nothing has written %s since the history starts.", arguments)
		return nil
	}
	d.printHit(last)
	return d.moveBack(last.moment(), true)
}

// callSearch is how far back the Z-80's calls are looked for. Its stack holds
// data too, so they are found in the past rather than there.
const callSearch = 16 * emu7720.ClocksPerFrame

// callers returns where the selected processor will return to, innermost first.
func (d *Debugger) callers() (callers []Location, err error) {
	if d.cpu == asm.DSP {
		for level := int(d.board.DSP.Depth) - 1; level >= 0; level-- {
			callers = append(callers, Location{asm.DSP, d.board.DSP.Stack[level]})
		}
		return callers, nil
	}
	const emptyStack, deepest = emu7720.HostRAMStart + emu7720.HostRAMSize, 64
	if d.board.CPU.SP == emptyStack {
		return nil, nil
	}
	type call struct {
		calls  int
		resume uint16
		sp     uint16
	}
	returned := 0
	_, err = backward(d, search[call]{
		floor: d.board.Now() - callSearch,
		pick: func(s *step) (call, bool) {
			sp := d.board.CPU.SP
			return call{s.calls, uint16(d.board.Peek(sp)) | uint16(d.board.Peek(sp+1))<<8, sp}, s.of(asm.Z80) && s.calls != 0
		},
		accept: func(c call) bool {
			returned -= c.calls
			if returned >= 0 {
				return false
			}
			returned, callers = 0, append(callers, Location{asm.Z80, c.resume})
			return c.sp == emptyStack-2 || len(callers) == deepest
		},
	})
	return callers, err
}
