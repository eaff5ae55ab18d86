package live

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"strings"

	"lab7720/internal/bench"
	"lab7720/internal/debugger"
)

// maxTranscript is how many of the latest lines the transcript keeps at least.
const maxTranscript = 2000

// Line is one line of the debugger's transcript.
type Line struct {
	Text string
	Kind LineKind
}

// LineKind says who a line is from.
type LineKind uint8

// The kinds of line.
const (
	Reply LineKind = iota
	Typed
	Failure
)

// transcript takes the debugger's output.
type transcript Live

func (t *transcript) Write(text []byte) (int, error) {
	(*Live)(t).say(Line{Text: strings.TrimSuffix(string(text), "\n")})
	return len(text), nil
}

func (l *Live) say(line Line) {
	l.update(func() {
		lines := l.status.Debug.Transcript
		if len(lines) >= 2*maxTranscript {
			lines = slices.Clone(lines[maxTranscript:])
		}
		for text := range strings.SplitSeq(line.Text, "\n") {
			lines = append(lines, Line{text, line.Kind})
		}
		l.status.Debug.Transcript = lines
	})
}

// Command pauses and runs a debugger command at the playhead. An empty one only
// brings the debugger there.
func (l *Live) Command(line string) {
	l.queue(request{isCommand: true, work: func(ctx context.Context) {
		debugging := l.bench.Debugging()
		l.update(func() {
			l.status.Debug.Busy = line
			if line != "" && debugging.HasBoard() { // it may go back
				l.status.Ended = l.status.Err != nil
			}
			l.status.Paused, l.steps = l.status.Paused || debugging.HasBoard(), 0
		})
		defer l.update(func() { l.status.Debug.Busy, l.status.Debug.Registers = "", debugging.DeviceRegisters() })
		if line != "" {
			l.say(Line{line, Typed})
		}
		var err error
		if debugging.HasBoard() {
			err = l.catchUp(ctx)
		}
		if err == nil {
			err = l.execute(ctx, line)
		}
		switch {
		case errors.Is(err, debugger.ErrQuit):
			l.update(func() { l.status.Debug.Quit = true })
		case err != nil:
			l.say(failure(err))
		}
		l.showDebugger()
	}})
}

// Abort ends the command that is running, and drops those that wait.
func (l *Live) Abort() { l.steer(l.dropCommands) }

func (l *Live) dropCommands() {
	l.requests = slices.DeleteFunc(l.requests, func(r request) bool { return r.isCommand })
	l.abort()
}

// SetDebugging says whether the debugger is on show. While it is, it comes to the
// playhead wherever that rests, whatever has moved it.
func (l *Live) SetDebugging(shown bool) {
	l.mu.Lock()
	changed := l.debugging != shown
	l.mu.Unlock()
	if changed {
		l.steer(func() { l.debugging = shown })
	}
}

func (l *Live) refreshDebugger(ctx context.Context) {
	if err := l.catchUp(ctx); err != nil && !errors.Is(err, context.Canceled) {
		l.say(failure(err))
	}
	l.showDebugger()
}

var errNoAudio = errors.New("the debugger needs the next frame of audio, which has not come")

func failure(err error) Line {
	switch {
	case errors.Is(err, context.Canceled):
		return Line{"Interrupted.", Failure}
	case errors.Is(err, context.DeadlineExceeded):
		err = errNoAudio
	}
	return Line{err.Error(), Failure}
}

// patience bounds a wait that the user did not ask for, if the audio is a stream
// that may have stopped.
func (l *Live) patience(ctx context.Context) (context.Context, context.CancelFunc) {
	if !l.status.Streaming {
		return context.WithCancel(ctx)
	}
	return context.WithTimeout(ctx, 5*bench.StreamPatience)
}

// catchUp brings the debugger to the playhead, if that has moved without it.
func (l *Live) catchUp(ctx context.Context) error {
	fresh := l.bench.Debugging().Opened() == nil
	d, err := l.bench.Debugging().Open()
	if err == nil && (l.debuggerBehind || fresh) && l.status.Now >= 0 {
		ctx, cancel := l.patience(ctx)
		defer cancel()
		err = d.GoTo(ctx, l.status.Now)
	}
	l.debuggerBehind = errors.Is(err, context.Canceled)
	return err
}

// showDebugger brings the playhead to the debugger, and publishes its view. It
// follows an aborted command too, so only closing interrupts it.
func (l *Live) showDebugger() {
	d := l.bench.Debugging().Opened()
	l.publish(nil)
	if d == nil {
		l.update(func() { l.status.Debug.Stale = false }) // there is no view to be so
		return
	}
	ctx, cancel := l.patience(l.open)
	defer cancel()
	l.debuggerBehind = false
	view, err := d.View(ctx)
	if err := cmp.Or(err, l.load(ctx, d.Frame())); err != nil && l.open.Err() == nil {
		l.say(failure(err))
	}
	l.update(func() {
		l.status.Ended = l.status.Err != nil || l.status.Ended && d.Frame() >= l.status.Now
		l.place(d.Frame(), true)
		l.status.Debug.View, l.status.Debug.Stale = view, false
	})
}

var errClosed = errors.New("the run has been closed")

// change makes a change to the bench in its turn, and calls done with the outcome.
func (l *Live) change(work func() error, done func(error)) {
	queued := l.queue(request{work: func(context.Context) {
		err := work()
		l.publish(nil)
		done(err)
	}})
	if !queued {
		done(errClosed)
	}
}

// Note attaches the user's words to a frame, and calls done with the outcome.
func (l *Live) Note(frame int64, text string, done func(error)) {
	l.change(func() error { return l.bench.Debugging().Note(frame, text) }, done)
}

// Record starts a log with the run so far, and calls done with the outcome.
func (l *Live) Record(path string, done func(error)) {
	earlier := func(from int64) []bench.Row { return l.Rows(nil, from, l.bench.Released()) }
	l.change(func() error { return l.bench.Record(path, earlier) }, done)
}

// StopRecording closes the log, and tells done whether it is whole.
func (l *Live) StopRecording(done func(whole bool)) {
	var whole bool
	l.change(func() error { whole = l.bench.StopRecording(); return nil }, func(error) { done(whole) })
}
