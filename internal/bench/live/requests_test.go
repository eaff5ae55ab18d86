package live

import (
	"context"
	"errors"
	"os"
	"strings"
	"testing"

	"lab7720/internal/audio"
	"lab7720/internal/bench"
	"lab7720/internal/testkit/testenv"
)

// busy returns a bench whose command waits for audio that never comes.
func busy(t *testing.T) *Live {
	reader, writer, _ := os.Pipe()
	t.Cleanup(func() { writer.Close() })
	_, _ = writer.Write(make([]byte, 4000))
	live := start(t, bench.Options{Audio: "-", AudioOptions: audio.Options{RawFormat: "ulaw", Stdin: reader}}, FlatOut)
	await(t, live, func(s Status) bool { return s.Last > 5 })
	live.Command("goto frame 1000")
	await(t, live, func(s Status) bool { return s.Debug.Busy != "" })
	return live
}

func TestANoteOutlivesTheCommandThatItWaitsFor(t *testing.T) {
	for name, end := range map[string]func(*Live){"abort": (*Live).Abort, "close": func(l *Live) { _ = l.Close() }} {
		live, done := busy(t), make(chan error, 1)
		live.Command("print 1")
		live.Note(2, "kept", func(err error) { done <- err })
		end(live)
		testenv.Eventually(t, func() bool { return live.Status().Idle })
		status := live.Status()
		if len(done) == 0 || len(status.Events) != 1 || status.Events[0].Text != "kept" {
			t.Errorf("after %s the events are %v", name, status.Events)
		}
	}
}

func TestClosingDoesNotWaitForTheDebuggersFirstAudio(t *testing.T) {
	reader, writer, _ := os.Pipe()
	defer writer.Close()
	_, _ = writer.Write(make([]byte, 100)) // less than a frame
	live := start(t, bench.Options{Audio: "-", AudioOptions: audio.Options{RawFormat: "ulaw", Stdin: reader}}, FlatOut)
	live.Command("step")
	await(t, live, func(s Status) bool { return s.Debug.Busy != "" })
	if err := live.Close(); err != nil {
		t.Error(err)
	}
}

func TestAClosedBenchSaysSo(t *testing.T) {
	live := start(t, bench.Options{}, Slowest)
	_ = live.Close()
	var told error
	live.Note(0, "late", func(err error) { told = err })
	if !errors.Is(told, errClosed) || !live.Status().Ended {
		t.Errorf("the note gave %v", told)
	}
}

func TestAMoveShowsBeforeItIsMade(t *testing.T) {
	live := busy(t)
	live.MoveTo(2)
	if status := live.Status(); status.Now != 2 || !status.Rewound || !status.Debug.Stale {
		t.Errorf("the playhead is at %d", status.Now)
	}
}

func TestAStepPastTheEndIsNotSavedUp(t *testing.T) {
	live := start(t, bench.Options{Frames: 20}, FlatOut)
	idle := func() bool { return live.Status().Idle }
	await(t, live, ended)
	live.StepFrame()
	testenv.Eventually(t, idle)
	live.MoveTo(5)
	testenv.Eventually(t, idle)
	if now := live.Status().Now; now != 5 {
		t.Errorf("the playhead is at %d", now)
	}
}

func TestAPanicEndsTheRunAndKeepsItsStack(t *testing.T) {
	live := start(t, bench.Options{}, Slowest)
	live.queue(request{work: func(context.Context) { panic("broken") }})
	testenv.Eventually(t, func() bool { return live.Status().Ended })
	failure, found := errors.AsType[*InternalError](live.Status().Err)
	if !found || failure.Error() != "internal error: broken" || !strings.Contains(string(failure.Stack), "requests_test.go") {
		t.Errorf("got %v", live.Status().Err)
	}
}
