package live

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"time"

	"lab7720/internal/bench"
	"lab7720/internal/debugger/timeline"
)

// maxCatchUp bounds the hurry after a stall, such as a suspended process.
const maxCatchUp = 250 * time.Millisecond

// job is work for the bench's own goroutine.
type job func(ctx context.Context)

// queue runs a job as soon as those before it are done.
func (l *Live) queue(work job) { l.steer(func() { l.jobs = append(l.jobs, work) }) }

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

// choose returns what to do next, or nil when the bench is closing. A job ends
// only when it is aborted; anything else, whenever the bench is steered.
func (l *Live) choose(cancel context.CancelFunc) job {
	l.mu.Lock()
	defer l.mu.Unlock()
	l.interrupt, l.abort = cancel, func() {}
	switch status := &l.status; {
	case l.closing:
		return nil
	case l.wanted >= 0:
		frame := l.wanted
		l.wanted, l.interrupt = -1, func() {}
		return func(ctx context.Context) { l.fail(l.load(ctx, frame)) }
	case len(l.jobs) > 0:
		work := l.jobs[0]
		l.jobs, l.interrupt, l.abort = l.jobs[1:], func() {}, cancel
		return work
	case status.Ended, status.Paused && l.steps == 0:
		return func(ctx context.Context) { <-ctx.Done() }
	case l.steps > 0:
		return func(ctx context.Context) { l.advance(ctx, false) }
	case status.Target.OwnPace:
		return func(ctx context.Context) { l.play(ctx, 0, true) }
	}
	speed, timing := l.status.Speed, l.status.Target.Timing
	return func(ctx context.Context) { l.play(ctx, speed.interval(timing), speed == 0) }
}

// guard turns a panic into an error: on this goroutine it would end the program
// with the terminal still raw.
func (l *Live) guard(ctx context.Context, work job) {
	defer func() {
		if cause := recover(); cause != nil {
			l.fail(fmt.Errorf("internal error: %v", cause))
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
		l.status.Now, l.steps = frame, max(l.steps-1, 0)
		if row := l.history.rows.At(frame); audible && l.listener != nil && row != nil {
			l.listener(row)
		}
	})
	if stopped {
		l.update(func() { l.status.Paused, l.steps, l.status.Debug.Stops = true, 0, l.status.Debug.Stops+1 })
		l.showDebugger(context.WithoutCancel(ctx))
	}
	return !stopped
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
			l.say(Line{Text: err.Error(), Kind: Failure})
			stopped, err = true, nil
		}
		return d.Frame(), stopped, cmp.Or(err, l.load(ctx, d.Frame()))
	}
	l.debuggerBehind = true
	if l.status.Replay {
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
	l.queue(func(ctx context.Context) {
		l.fail(l.load(ctx, frame))
		l.debuggerBehind = l.debuggerBehind || frame != l.status.Now
		l.update(func() { l.status.Now, l.status.Ended = frame, l.status.Err != nil })
	})
}
