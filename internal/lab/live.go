package lab

import (
	"context"
	"errors"
	"fmt"
	"io"
	"sync"
	"time"
)

// maxCatchUp bounds the hurry after a stall, such as a suspended process.
const maxCatchUp = 250 * time.Millisecond

// Live runs a bench in the background at a chosen pace. Its methods may be
// called from any goroutine and never wait for the target, so capture and
// drawing do not hold each other up.
type Live struct {
	bench   *Bench
	changed chan struct{}
	done    chan struct{}

	mu        sync.Mutex
	interrupt context.CancelFunc // ends the loop's present wait
	closing   bool
	steps     int // frames still to run although paused
	status    Status
	history   history
}

// Status is the state of a live bench.
type Status struct {
	About
	Totals
	Speed       Speed
	Paused      bool
	Ended       bool
	Err         error // why it ended, if not because the audio did
	First, Last int64 // the frames that can be looked at; none if Last < First
}

// Start opens a bench and sets it running.
func Start(options Options, speed Speed) (*Live, error) {
	options.Detail, options.Check, options.Keep = true, true, historyFrames
	bench, err := Open(options)
	if err != nil {
		return nil, err
	}
	l := &Live{
		bench:     bench,
		changed:   make(chan struct{}, 1),
		done:      make(chan struct{}),
		interrupt: func() {},
		status:    Status{About: bench.About(), Speed: speed},
		history:   newHistory(),
	}
	go l.loop()
	return l, nil
}

// Changed signals that there is something new to draw. It is closed with the bench.
func (l *Live) Changed() <-chan struct{} { return l.changed }

// Device returns what is plugged in, for its optional interfaces that are safe
// for concurrent use; nil for the emulator.
func (l *Live) Device() io.Closer { return l.bench.device }

// Status returns the bench's state.
func (l *Live) Status() Status {
	l.mu.Lock()
	defer l.mu.Unlock()
	status := l.status
	status.First, status.Last = l.history.first, l.history.next-1
	return status
}

// Rows appends copies of the rows of frames from..to, leaving out missing ones.
func (l *Live) Rows(rows []Row, from, to int64) []Row {
	l.mu.Lock()
	defer l.mu.Unlock()
	return l.history.window(rows, from, to)
}

// Find returns the nearest wanted frame after from, or before it if step is -1.
func (l *Live) Find(from, step int64, wanted func(*Row) bool) (frame int64, found bool) {
	l.mu.Lock()
	defer l.mu.Unlock()
	return l.history.find(from, step, wanted)
}

// SetPaused stops or resumes the run.
func (l *Live) SetPaused(paused bool) { l.steer(func() { l.status.Paused, l.steps = paused, 0 }) }

// StepFrame pauses after one more row.
func (l *Live) StepFrame() { l.steer(func() { l.status.Paused, l.steps = true, l.steps+1 }) }

// SetSpeed changes the pace.
func (l *Live) SetSpeed(speed Speed) { l.steer(func() { l.status.Speed = speed }) }

// Close stops the run and releases the bench.
func (l *Live) Close() error {
	l.steer(func() { l.closing = true })
	<-l.done
	return l.bench.Close()
}

// steer changes what the loop should do, and makes it look again.
func (l *Live) steer(change func()) {
	l.mu.Lock()
	defer l.mu.Unlock()
	change()
	l.interrupt()
}

func (l *Live) loop() {
	defer close(l.done)
	defer close(l.changed)
	for {
		ctx, cancel := context.WithCancel(context.Background())
		l.mu.Lock()
		l.interrupt = cancel
		closing, status, stepping := l.closing, l.status, l.steps > 0
		l.mu.Unlock()
		switch {
		case closing:
			cancel()
			return
		case status.Ended, status.Paused && !stepping:
			<-ctx.Done()
		case stepping:
			l.advance(ctx)
		default:
			l.play(ctx, status)
		}
		cancel()
	}
}

// play runs at the status's speed until ctx or the run ends.
func (l *Live) play(ctx context.Context, status Status) {
	interval := status.Speed.interval()
	if status.Target.OwnPace {
		interval = 0
	}
	timer := time.NewTimer(0)
	defer timer.Stop()
	for due := time.Now(); ctx.Err() == nil; {
		rows, running := l.advance(ctx)
		if !running {
			return
		}
		due = due.Add(time.Duration(rows) * interval)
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

// advance takes the target's next batch and publishes it.
func (l *Live) advance(ctx context.Context) (count int, running bool) {
	rows, err := l.next(ctx)
	l.mu.Lock()
	defer l.mu.Unlock()
	for i := range rows {
		l.history.add(&rows[i])
	}
	l.steps = max(l.steps-len(rows), 0)
	l.status.About, l.status.Totals = l.bench.About(), l.bench.Totals()
	if err != nil && !errors.Is(err, context.Canceled) {
		l.status.Ended = true
		if !errors.Is(err, io.EOF) {
			l.status.Err = err
		}
	}
	select {
	case l.changed <- struct{}{}:
	default:
	}
	return len(rows), err == nil
}

// next turns a panic into an error: on this goroutine it would end the program
// with the terminal still raw.
func (l *Live) next(ctx context.Context) (rows []Row, err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("internal error: %v", cause)
		}
	}()
	return l.bench.Next(ctx)
}
