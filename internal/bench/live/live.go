// Package live runs a bench in the background, for the console.
package live

import (
	"context"
	"sync"

	"lab7720/hw"
	"lab7720/hw/serial"
	"lab7720/internal/bench"
	"lab7720/internal/bench/check"
	"lab7720/internal/debugger"
)

// Live runs a bench in the background at a chosen pace. Its methods may be
// called from any goroutine and never wait for the target, so capture and
// drawing do not hold each other up.
type Live struct {
	bench   *bench.Bench
	options bench.Options
	changed chan struct{}
	done    chan struct{}
	closed  func() error
	open    context.Context // ends when the bench begins to close

	// Only the loop uses these.
	debuggerBehind bool  // the playhead has moved without the debugger
	detailFrom     int64 // in a replay, the first row that has its detail

	mu        sync.Mutex
	interrupt context.CancelFunc // ends the loop's present wait
	abort     context.CancelFunc // ends the job that is running
	closing   bool
	steps     int // frames still to run although paused
	requests  []request
	moves     int   // of the playhead, among the requests
	goal      int64 // where the last of those leads
	debugging bool  // the debugger is on show, so it keeps to a resting playhead
	visiting  bool  // in a replay, the rows loaded are for a frame other than the playhead
	wanted    int64 // in a replay, the frame to load rows around; -1 for none
	status    Status
	history   *history
	scope     check.Scope
	logTotals *check.Totals // of a whole replayed log, once counted
	listener  func(*bench.Row)
}

// Status is the state of a live bench. What it points to is never changed.
type Status struct {
	bench.About
	Verdict     check.Verdict // on the run so far
	Scores      check.Scoreboard
	Speed       Speed
	Paused      bool
	Ended       bool
	Err         error // why it ended, if not because the audio did
	First, Last int64 // the frames that can be looked at; none if Last < First
	Now         int64 // the playhead, which is behind Last when the past is played
	Rewound     bool  // the playhead was moved back, and has not caught up
	Idle        bool  // paused or ended, with all done that was asked
	Events      []hw.Event
	Debug       DebugStatus
}

// Resting reports whether the playhead stays where it is until told otherwise.
func (s *Status) Resting() bool { return s.Paused || s.Ended }

// DebugStatus is the debugger's part of a Status.
type DebugStatus struct {
	Steppable  bool           // there is an emulated board
	View       *debugger.View // where it last stopped; nil before that
	Stale      bool           // the playhead has moved since
	Registers  []hw.Register  // as a real device last gave them
	Transcript []Line
	Busy       string // the command that is running
	Stops      int    // counts the breakpoints that have ended play
	Quit       bool
}

// Start opens a bench and sets it running.
func Start(options bench.Options, speed Speed) (*Live, error) {
	l := &Live{changed: make(chan struct{}, 1), done: make(chan struct{}), interrupt: func() {}, abort: func() {}, wanted: -1}
	options.Detail, options.Check, options.Keep, options.Output = true, true, bench.DebugKeep, (*transcript)(l)
	b, err := bench.Open(options)
	if err != nil {
		return nil, err
	}
	l.bench, l.options, l.history = b, options, newHistory(b.About())
	b.Observe((*observer)(l))
	l.status = Status{Speed: speed, Now: -1}
	l.status.Debug.Steppable = b.Debugging().HasBoard()
	l.publish(nil)
	open, shut := context.WithCancel(context.Background())
	l.open = open
	l.closed = sync.OnceValue(func() error {
		shut()
		l.steer(func() { l.closing = true; l.dropCommands() })
		<-l.done
		defer l.update(func() { l.status.Ended, l.status.Idle, l.status.Recording = true, true, "" })
		return b.Close()
	})
	if log, replayed := b.Log(); replayed {
		l.startReplay(log)
	}
	go l.loop()
	return l, nil
}

// Changed signals that there is something new to draw. It is closed with the bench.
func (l *Live) Changed() <-chan struct{} { return l.changed }

// Device returns what is on the serial port, to be looked at; nil if there is none.
func (l *Live) Device() *serial.Device { return l.bench.Port() }

// Status returns the bench's state.
func (l *Live) Status() Status {
	l.mu.Lock()
	defer l.mu.Unlock()
	status, totals := l.status, &l.history.sums.totals
	status.First, status.Last = l.span()
	if l.moves > 0 { // or the old place would show until the loop gets to it
		status.Debug.Stale = status.Debug.Stale || l.goal != status.Now
		status.Now, status.Rewound = l.goal, l.goal < status.Last
	}
	if l.logTotals != nil {
		totals = l.logTotals
	}
	scope := l.scope
	scope.EndedEarly = status.Err != nil
	status.Verdict, status.Scores = totals.Verdict(scope), l.history.sums.scores.Clone()
	return status
}

// span returns the frames that can be looked at. The caller holds the lock.
func (l *Live) span() (first, last int64) {
	first, end := l.history.first, l.history.next
	if log, replayed := l.bench.Log(); replayed {
		first, end = log.Span()
	}
	return first, end - 1
}

// Rows appends copies of the rows of frames from..to, leaving out missing ones.
func (l *Live) Rows(rows []bench.Row, from, to int64) []bench.Row {
	l.mu.Lock()
	defer l.mu.Unlock()
	return l.history.window(rows, from, to)
}

// Find returns the nearest wanted frame after from, or before it if step is -1.
// In a replay it sees only the rows loaded since the last jump.
func (l *Live) Find(from int64, step int, wanted func(*bench.Row) bool) (frame int64, found bool) {
	l.mu.Lock()
	defer l.mu.Unlock()
	return l.history.find(from, int64(step), wanted)
}

// FindTrouble is Find for a mismatch, an overrun or a fault, and sees all of a log.
func (l *Live) FindTrouble(from int64, step int) (frame int64, found bool) {
	if log, replayed := l.bench.Log(); replayed && l.options.Reference == "" {
		return log.FindTrouble(from, step)
	}
	return l.Find(from, step, (*bench.Row).Troubled)
}

// SetPaused stops or resumes the run.
func (l *Live) SetPaused(paused bool) { l.steer(func() { l.status.Paused, l.steps = paused, 0 }) }

// StepFrame pauses after one more frame.
func (l *Live) StepFrame() { l.steer(func() { l.status.Paused, l.steps = true, l.steps+1 }) }

// SetSpeed changes the pace.
func (l *Live) SetSpeed(speed Speed) { l.steer(func() { l.status.Speed = speed }) }

// Listen hands each row that is played at normal speed to listener, which
// must not wait; nil stops that.
func (l *Live) Listen(listener func(*bench.Row)) { l.update(func() { l.listener = listener }) }

// Close stops the run and releases the bench.
func (l *Live) Close() error { return l.closed() }

// steer changes what the loop should do, and makes it look again.
func (l *Live) steer(change func()) {
	l.mu.Lock()
	defer l.mu.Unlock()
	change()
	l.status.Idle = l.status.Idle && l.closing
	l.interrupt()
}

// update changes the status, and signals that.
func (l *Live) update(change func()) {
	l.mu.Lock()
	defer l.mu.Unlock()
	change()
	if l.closing {
		return
	}
	select {
	case l.changed <- struct{}{}:
	default:
	}
}

// publish takes the bench's new rows, if any, and its state.
func (l *Live) publish(rows []bench.Row) {
	about, scope := l.bench.About(), l.bench.Scope()
	l.update(func() {
		if (about.Truth == nil) != (l.status.Truth == nil) { // a device has turned out to take the demo
			l.history.scoring = about.Scoring()
		}
		for i := range rows {
			l.history.add(&rows[i])
		}
		l.status.About, l.status.Events, l.scope = about, l.bench.Events(), scope
	})
}

// observer keeps the history in step with the bench.
type observer Live

func (o *observer) Released(rows []bench.Row) { (*Live)(o).publish(rows) }

func (o *observer) Rewound(frame int64) { (*Live)(o).update(func() { o.history.cut(frame) }) }
