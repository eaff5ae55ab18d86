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
	l.queue(func(ctx context.Context) {
		debugging := l.bench.Debugging()
		l.update(func() {
			l.status.Debug.Busy = line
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
			err = debugging.Execute(ctx, line)
		}
		switch {
		case errors.Is(err, debugger.ErrQuit):
			l.update(func() { l.status.Debug.Quit = true })
		case errors.Is(err, context.Canceled):
			l.say(Line{"Interrupted.", Failure})
		case err != nil:
			l.say(Line{err.Error(), Failure})
		}
		l.showDebugger(context.WithoutCancel(ctx))
	})
}

// Abort ends the command that is running, and drops those that wait.
func (l *Live) Abort() { l.steer(func() { l.jobs = nil; l.abort() }) }

// catchUp brings the debugger to the playhead, if that has moved without it.
func (l *Live) catchUp(ctx context.Context) error {
	fresh := l.bench.Debugging().Opened() == nil
	d, err := l.bench.Debugging().Open()
	if err == nil && (l.debuggerBehind || fresh) && l.status.Now >= 0 {
		err = d.GoTo(ctx, l.status.Now)
	}
	l.debuggerBehind = false
	return err
}

// showDebugger brings the playhead to the debugger, and publishes its view.
func (l *Live) showDebugger(ctx context.Context) {
	d := l.bench.Debugging().Opened()
	l.publish(nil)
	if d == nil {
		return
	}
	ctx, cancel := context.WithTimeout(ctx, 5*bench.StreamPatience)
	defer cancel()
	view, err := d.View(ctx)
	if err := cmp.Or(err, l.load(ctx, d.Frame())); err != nil {
		l.say(Line{err.Error(), Failure})
	}
	l.update(func() { l.status.Debug.View, l.status.Now, l.status.Ended = view, d.Frame(), l.status.Err != nil })
}

// Note attaches the user's words to a frame, and calls done with the outcome.
func (l *Live) Note(frame int64, text string, done func(error)) {
	l.queue(func(context.Context) {
		err := l.bench.Debugging().Note(frame, text)
		l.publish(nil)
		done(err)
	})
}

// Record starts a log with the run so far, and calls done with the outcome.
func (l *Live) Record(path string, done func(error)) {
	l.queue(func(context.Context) {
		err := l.bench.Record(path, func(from int64) []bench.Row { return l.Rows(nil, from, l.bench.Released()) })
		l.publish(nil)
		done(err)
	})
}

// StopRecording closes the log, and tells done whether it is whole.
func (l *Live) StopRecording(done func(whole bool)) {
	l.queue(func(context.Context) {
		whole := l.bench.StopRecording()
		l.publish(nil)
		done(whole)
	})
}
