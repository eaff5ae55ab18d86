package debugger

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"lab7720/hw/emu7720"
	"lab7720/hw/emu7720/asm"
	"lab7720/internal/debugger/timeline"
)

const (
	maxCount = 1 << 40
	// maxInterruptWait is the most ticks to wait, in a new frame, for the 7720's interrupt.
	maxInterruptWait = 2000
)

// count reads an optional number of times.
func (d *Debugger) count(text string) (int64, error) {
	if text == "" {
		return 1, nil
	}
	n, err := d.evaluate(text, asValue)
	if err == nil && (n < 1 || n > maxCount) {
		err = fmt.Errorf("a count must be from 1 to 2^40, not %d", n)
	}
	return n, err
}

func (d *Debugger) selectCPU(name string) error {
	if name != "" {
		cpu, err := asm.ParseCPU(name)
		if err != nil {
			return err
		}
		if cpu == asm.Z80 && d.bare() {
			return errNoHost
		}
		d.cpu = cpu
	}
	return d.endMove(nil)
}

func (d *Debugger) step(arguments string) error {
	n, err := d.count(arguments)
	if err != nil {
		return err
	}
	if d.cpu == asm.DSP { // an instruction is a tick, so there is no need to count
		target := d.board.DSPClock + n
		err = d.board.Seek(d.ctx, emu7720.Moment(2*target))
		if err == nil && d.board.DSPClock < target {
			err = timeline.ErrEnd
		}
		return d.endMove(err)
	}
	_, err = d.forward(nil, func(s *step) bool {
		n -= truth(s.of(d.cpu))
		return n == 0
	})
	return d.endMove(err)
}

// runUntil runs with the breakpoints on. After each of the selected processor's
// steps it tells done how many calls deeper than at the start it now is.
func (d *Debugger) runUntil(done func(depth int) bool) error {
	depth := 0
	_, err := d.forward(d.enabled(), func(s *step) bool {
		if !s.of(d.cpu) {
			return false
		}
		depth += s.calls
		return !(s.Interrupt && s.calls == 0) && done(depth)
	})
	return d.endMove(err)
}

func (d *Debugger) next(arguments string) error {
	n, err := d.count(arguments)
	if err != nil {
		return err
	}
	level := 0
	return d.runUntil(func(depth int) bool {
		if depth <= level {
			level, n = depth, n-1
		}
		return n == 0
	})
}

func (d *Debugger) finish(arguments string) error {
	if arguments != "" {
		return errUsage
	}
	if callers, err := d.callers(); err != nil {
		return err
	} else if len(callers) == 0 {
		return fmt.Errorf("the %s is not in a call or an interrupt", cpuName(d.cpu))
	}
	return d.runUntil(func(depth int) bool { return depth < 0 })
}

func (d *Debugger) until(arguments string) error {
	if arguments == "" {
		from := d.pc(d.cpu).Address
		return d.runUntil(func(depth int) bool { return depth < 0 || depth == 0 && d.pc(d.cpu).Address > from })
	}
	at, err := d.locateAll(arguments)
	if err != nil {
		return err
	}
	d.cpu = at[0].CPU
	_, err = d.forward(d.enabled(), func(s *step) bool { return d.reachedAny(at, s) })
	return d.endMove(err)
}

func (d *Debugger) resume(arguments string) error {
	if arguments != "" {
		return errUsage
	}
	_, err := d.runTo(math.MaxInt64, d.enabled())
	return d.endMove(err)
}

func (d *Debugger) frames(arguments string) error {
	n, err := d.count(arguments)
	if err != nil {
		return err
	}
	_, err = d.runTo(d.Frame()+n, d.enabled())
	return d.endMove(err)
}

func (d *Debugger) goTo(arguments string) error {
	word, number := firstWord(arguments)
	if strings.EqualFold(word, "mark") && number != "" {
		return d.goToMark(firstWord(number))
	}
	if strings.EqualFold(word, "sample") && number != "" {
		return d.goToSample(number)
	}
	if !strings.EqualFold(word, "frame") || number == "" {
		return errUsage
	}
	frame, err := d.evaluate(number, asValue)
	if err != nil {
		return err
	}
	if err := d.GoTo(d.ctx, frame); err != nil {
		return err
	}
	return d.endMove(nil)
}

// goToMark stops before the word that moves a marked value, counted from 0 in the frame.
func (d *Debugger) goToMark(name, indexText string) error {
	index, err := d.evaluate(cmp.Or(indexText, "0"), asValue)
	if err != nil {
		return err
	}
	name, err = d.findSignal(name)
	if err != nil {
		return err
	}
	words := emu7720.SignalWords(d.program(asm.DSP), name)
	frame, seen := d.Frame(), int64(0)
	start := d.frameStart(frame)
	if frame == 0 { // the start-up's values come first
		start = 0
	}
	var target emu7720.Moment
	err = d.withoutMoving(func() error {
		if err := d.board.Seek(d.ctx, start); err != nil {
			return err
		}
		return d.walk(d.frameStart(frame+1), nil, func(s *step) {
			if s.of(asm.DSP) && !s.Interrupt && !s.Idle && slices.Contains(words, s.PC) {
				seen++
				if seen == index+1 {
					target = s.start
				}
			}
		})
	})
	if err == nil && target == 0 {
		err = fmt.Errorf("frame %d has %d values marked %.40s, so none numbered %d", frame, seen, name, index)
	}
	if err != nil {
		return err
	}
	d.cpu = asm.DSP
	return d.endMove(d.board.Seek(d.ctx, target))
}

// checkFrame fails if a frame is outside the history or the audio.
func (d *Debugger) checkFrame(frame int64) error {
	if frame < 0 || frame > maxCount {
		return fmt.Errorf("there is no frame %d", frame)
	}
	if oldest := d.oldestFrame(); frame < oldest {
		return fmt.Errorf("frame %d is no longer in the history, which starts at frame %d", frame, oldest)
	}
	if length := d.timeline.Length(); length >= 0 && frame >= length {
		return fmt.Errorf("there is no frame %d: the last is %d", frame, length-1)
	}
	return nil
}

func (d *Debugger) oldestFrame() int64 {
	return max(d.board.Pace().FrameAt(max(d.timeline.Start()-2, 0))+1, 0)
}

// GoTo moves, printing nothing, to where the 7720 starts on a frame.
func (d *Debugger) GoTo(ctx context.Context, frame int64) error {
	d.ctx, d.evalErr = ctx, nil
	origin := d.board.Now()
	err := d.checkFrame(frame)
	if err == nil {
		err = d.board.Seek(ctx, d.frameStart(frame))
	}
	if err == nil { // only now may the length be known
		err = d.checkFrame(frame)
	}
	if err == nil {
		_, err = d.runToHandler(frame, nil)
	}
	if err != nil {
		return errors.Join(err, d.board.Return(origin))
	}
	return nil
}

// Armed reports whether any breakpoint is on.
func (d *Debugger) Armed() bool { return len(d.enabled()) > 0 }

// Play runs one frame with the breakpoints on, and prints only if one is hit.
func (d *Debugger) Play(ctx context.Context) (stopped bool, err error) {
	d.ctx, d.evalErr = ctx, nil
	stopped, err = d.runTo(d.board.Frame()+1, d.enabled())
	if stopped {
		d.printPosition()
	}
	return stopped, err
}

// runTo runs to the start of a frame. It steps only through frames in which a
// breakpoint could be hit.
func (d *Debugger) runTo(target int64, active []*breakpoint) (stopped bool, err error) {
	for d.board.Frame() < target && !stopped && err == nil {
		frame := d.board.Frame()
		for frame < target && !d.mayStopIn(frame, active) && d.timeline.Settled(frame) && d.ctx.Err() == nil {
			frame++
		}
		if frame > d.board.Frame() {
			if err := d.board.Return(d.frameStart(frame)); err != nil {
				return false, err
			}
		}
		stopped, err = d.forward(active, func(*step) bool { return d.board.Frame() >= min(frame+1, target) })
	}
	if stopped || err != nil {
		return stopped, err
	}
	return d.runToHandler(target, active)
}

// runToHandler goes on from the start of a frame to the 7720's interrupt handler
// or, on the bare chip, to the arrival of its first sample.
func (d *Debugger) runToHandler(frame int64, active []*breakpoint) (stopped bool, err error) {
	if d.bare() && d.board.Frame() >= frame {
		return false, nil
	}
	return d.forward(active, func(s *step) bool {
		return d.board.Frame() >= frame && (d.bare() || s.of(asm.DSP) && s.Interrupt && !d.board.DSP.Entering() || d.cycle() >= maxInterruptWait)
	})
}

// mayStopIn judges from the results alone whether a frame needs stepping through.
func (d *Debugger) mayStopIn(frame int64, active []*breakpoint) bool {
	d.resultFrame = max(frame, 0)
	defer func() { d.resultFrame = -1 }()
	result := d.result(d.resultFrame)
	return slices.ContainsFunc(active, func(b *breakpoint) bool {
		switch b.event {
		case onResult:
			return b.condition.onBoard || b.condition.value() != 0
		case onOverrun:
			return result.Overrun || d.result(frame-1).Overrun
		case onFault:
			return result.Fault != "" || d.result(frame+1).Fault != ""
		}
		return true
	})
}
