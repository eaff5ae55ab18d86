package live

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"runtime/debug"
	"time"

	"lab7720/internal/bench"
	"lab7720/internal/debugger/timeline"
)

// maxCatchUp bounds the hurry after a stall, such as a suspended process.
const maxCatchUp = 250 * time.Millisecond

// job is work for the bench's own goroutine.
type job func(ctx context.Context)

// request is a job that waits its turn. Only a debugger command is ever aborted
// or dropped: a note or a recording that was asked for is made, even on closing.
type request struct {
	work      job
	isCommand bool
}

// queue runs a request as soon as those before it are done. It reports false if
// the bench is closed.
func (l *Live) queue(r request) (queued bool) {
	l.steer(func() {
		queued = !l.closing
		if queued {
			l.requests = append(l.requests, r)
		}
	})
	return queued
}

func (l *Live) loop() {
	defer close(l.done)
	defer close(l.changed)
	for {
		ctx, cancel := context.WithCancel(context.Background())
		work := l.choose(cancel)
		if work == nil {
			cancel()
			return
		}
		l.guard(ctx, work)
		cancel()
	}
}

// choose returns what to do next, or nil when the bench is closing. Playing and
// waiting end whenever the bench is steered; a command, only when it is aborted.
func (l *Live) choose(cancel context.CancelFunc) job {
	l.mu.Lock()
	defer l.mu.Unlock()
	l.interrupt, l.abort = cancel, func() {}
	switch status := &l.status; {
	case l.closing && len(l.requests) == 0:
		return nil
	case l.wanted >= 0:
		frame := l.wanted
		l.wanted, l.interrupt = -1, func() {}
		return func(ctx context.Context) { l.fail(l.load(ctx, frame)) }
	case len(l.requests) > 0:
		next := l.requests[0]
		l.requests, l.interrupt = l.requests[1:], func() {}
		if next.isCommand {
			l.abort = cancel
		}
		return next.work
	case status.Ended, status.Paused && l.steps == 0:
		l.steps = 0 // any that were asked for past the end
		if l.debugging && status.Debug.Steppable && status.Debug.Stale && status.Err == nil {
			l.interrupt, l.abort = func() {}, cancel
			return l.refreshDebugger
		}
		status.Idle = true
		return func(ctx context.Context) { <-ctx.Done() }
	case l.steps > 0:
		return func(ctx context.Context) { l.advance(ctx, false) }
	case status.Target.OwnPace:
		return func(ctx context.Context) { l.play(ctx, 0, true) }
	}
	speed, timing := l.status.Speed, l.status.Target.Timing
	return func(ctx context.Context) { l.play(ctx, speed.interval(timing), speed == 0) }
}

// InternalError is a panic on the bench's goroutine.
type InternalError struct {
	Cause string
	Stack []byte
}

func (e *InternalError) Error() string { return "internal error: " + e.Cause }

// guard turns a panic into an error: on this goroutine it would end the program
// with the terminal still raw.
func (l *Live) guard(ctx context.Context, work job) {
	defer func() {
		if cause := recover(); cause != nil {
			l.fail(&InternalError{fmt.Sprint(cause), debug.Stack()})
		}
	}()
	work(ctx)
}

// fail ends the run, unless err is nil or only an interruption.
func (l *Live) fail(err error) {
	switch {
	case err == nil, errors.Is(err, context.Canceled):
	case errors.Is(err, io.EOF), errors.Is(err, timeline.ErrEnd):
		l.update(func() { l.status.Ended, l.steps = true, 0 })
	default:
		l.update(func() { l.status.Ended, l.status.Err = true, err })
	}
}

// play moves on a frame each interval, until ctx or the run ends.
func (l *Live) play(ctx context.Context, interval time.Duration, audible bool) {
	timer := time.NewTimer(0)
	defer timer.Stop()
	for due := time.Now(); ctx.Err() == nil && l.advance(ctx, audible); {
		due = due.Add(l.untilNextRow(interval))
		if wait := time.Until(due); wait > 0 {
			timer.Reset(wait)
			select {
			case <-timer.C:
			case <-ctx.Done():
			}
		} else if wait < -maxCatchUp {
			due = time.Now()
		}
	}
}

// untilNextRow stretches the interval of a frame to the time between two timed rows.
func (l *Live) untilNextRow(interval time.Duration) time.Duration {
	l.mu.Lock()
	defer l.mu.Unlock()
	row, next := l.history.rows.At(l.status.Now), l.history.rows.At(l.status.Now+1)
	if row == nil || next == nil || !row.Timed {
		return interval
	}
	return time.Duration(float64(interval) * (next.Time - row.Time) / l.status.Target.Timing.Seconds(1))
}

// advance moves the playhead on by a frame, and reports whether to go on.
func (l *Live) advance(ctx context.Context, audible bool) bool {
	frame, stopped, err := l.nextFrame(ctx, l.status.Now) // only this goroutine moves the playhead
	if err != nil {
		l.fail(err)
		return false
	}
	l.update(func() {
		l.place(frame, l.status.Rewound)
		l.status.Debug.Stale, l.steps = true, max(l.steps-1, 0)
		if row := l.history.rows.At(frame); audible && l.listener != nil && row != nil {
			l.listener(row)
		}
	})
	if stopped {
		l.update(func() { l.status.Paused, l.steps = true, 0 })
		l.showDebugger()
		l.update(func() { l.status.Debug.Stops++ })
	}
	return !stopped
}

// place puts the playhead on a frame. One that only plays on is not rewound by
// rows that arrive ahead of it. The caller holds the lock.
func (l *Live) place(frame int64, jumped bool) {
	_, last := l.span()
	l.status.Debug.Stale = l.status.Debug.Stale || frame != l.status.Now
	l.status.Now, l.status.Rewound = frame, jumped && frame < last
}

// nextFrame gets the row that follows a frame: through the debugger if a
// breakpoint may lie on the way.
func (l *Live) nextFrame(ctx context.Context, now int64) (frame int64, stopped bool, err error) {
	b := l.bench
	if d := b.Debugging().Opened(); d != nil && d.Armed() {
		err = l.catchUp(ctx)
		if err == nil {
			stopped, err = d.Play(ctx)
		}
		if err != nil && !errors.Is(err, context.Canceled) && !errors.Is(err, timeline.ErrEnd) { // a condition failed
			l.say(failure(err))
			stopped, err = true, nil
		}
		if !l.wouldUnloadVisit(d.Frame()) {
			err = cmp.Or(err, l.load(ctx, d.Frame()))
		}
		if stopped { // a key pressed at that moment must not lose the stop
			return d.Frame(), true, nil
		} else if err != nil { // the debugger may have moved without the playhead
			l.update(func() { l.status.Debug.Stale = true })
		}
		return d.Frame(), stopped, err
	}
	l.debuggerBehind = true
	if l.wouldUnloadVisit(now + 1) {
		if now+1 >= l.status.Length {
			return now, false, io.EOF
		}
		return now + 1, false, nil
	} else if l.status.Replay {
		err = l.load(ctx, now+1)
	}
	for err == nil {
		l.mu.Lock()
		frame, found := l.history.find(max(now, l.history.first-1), 1, func(*bench.Row) bool { return true })
		l.mu.Unlock()
		if found {
			return frame, false, nil
		}
		err = b.Pull(ctx)
	}
	return now, false, err
}

// MoveTo moves the playhead.
func (l *Live) MoveTo(frame int64) {
	l.update(func() { l.moves, l.goal, l.visiting = l.moves+1, frame, false })
	l.queue(request{work: func(ctx context.Context) {
		defer l.update(func() {
			l.place(frame, true)
			l.moves, l.status.Ended = l.moves-1, l.status.Err != nil
		})
		l.debuggerBehind = l.debuggerBehind || frame != l.status.Now
		l.fail(l.load(ctx, frame))
	}})
}
