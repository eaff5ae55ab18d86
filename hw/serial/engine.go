package serial

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"time"

	"lab7720/hw"
)

const (
	tick         = 10 * time.Millisecond
	rateInterval = time.Second / 2

	startPatience = 4 * time.Second // an Arduino's boot loader takes two
	laterPatience = 30 * time.Second
	silenceLimit  = 2 * time.Second
)

// speaker is one protocol. Only the engine's goroutine calls it.
type speaker interface {
	receive(bytes arrival)
	// advance does what is due, such as sending or retrying.
	advance()
	// interrupt drops whatever is half received, for the port has gone.
	interrupt()
}

// engine runs a protocol on the line, and watches over the connection.
type engine struct {
	*Device
	ctx     context.Context
	speaker speaker
	now     time.Time
	outcome error // ends the engine

	draft      Status // the status, which is published after each turn
	since      time.Time
	heard      time.Time // when the device was last understood
	understood bool      // it has been, once
	complained bool      // of the present state
	sample     []byte    // the latest bytes that were not understood
	backlogged bool
	frame      int64 // the first that has not been heard of

	measured       time.Time
	received, sent int64 // as of then
}

func runEngine(ctx context.Context, d *Device) error {
	ctx, cancel := context.WithCancel(ctx)
	e := &engine{Device: d, ctx: ctx, draft: d.Status(), now: d.opened, since: d.opened, measured: d.opened}
	switch d.options.Protocol {
	case Link:
		session := newSession(e)
		defer session.wait()
		e.speaker = session
	case Text:
		e.speaker = newTextReader(e)
	case MuLaw:
		e.speaker = newCodecReader(e)
	}
	defer cancel()
	ticker := time.NewTicker(tick)
	defer ticker.Stop()
	for e.speaker.advance(); e.outcome == nil; e.publish() {
		e.turn(ticker.C)
	}
	e.draft.State, e.draft.Problem = Ended, ""
	if e.draft.Received.PerSecond, e.draft.Sent.PerSecond = 0, 0; e.outcome != io.EOF {
		e.draft.State, e.draft.Problem = Failed, e.outcome.Error()
	}
	e.publish()
	return e.outcome
}

func (e *engine) turn(ticks <-chan time.Time) {
	select {
	case <-e.ctx.Done():
		e.end(io.EOF)
		return
	case a := <-e.line.arrivals:
		e.now = time.Now()
		e.arrive(a)
	case <-e.wake:
		e.now = time.Now()
	case <-ticks:
		e.now = time.Now()
		e.watch()
		e.measure()
	}
	if e.outcome == nil && e.draft.State != Unplugged {
		e.speaker.advance()
	}
}

func (e *engine) publish() { e.update(func() { e.status = e.draft }) }

func (e *engine) end(outcome error) { e.outcome = cmp.Or(e.outcome, outcome) }

func (e *engine) fail(format string, args ...any) {
	e.end(errors.New(e.draft.Port + ": " + fmt.Sprintf(format, args...)))
}

func (e *engine) enter(state State, problem string) {
	e.draft.State, e.draft.Problem, e.since, e.complained = state, problem, e.now, false
	if problem != "" {
		e.tell(problem)
	}
}

func (e *engine) arrive(a arrival) {
	switch {
	case a.lost:
		e.speaker.interrupt()
		e.enter(Unplugged, "the device has gone; waiting for it to return")
	case a.back:
		e.draft.Reconnects++
		e.enter(Connecting, "")
	default:
		e.draft.Received.Bytes += int64(len(a.data))
		e.sample = append(e.sample, a.data...)
		e.sample = e.sample[max(len(e.sample)-sampleSize, 0):]
		e.speaker.receive(a)
	}
}

// understand notes a sign of life. It returns how long the device had been away,
// if that was noticed.
func (e *engine) understand() (away time.Duration) {
	if e.draft.State != Up {
		if e.enter(Up, ""); e.understood {
			away = e.now.Sub(e.heard)
			e.tell(fmt.Sprintf("the device is back after %.1f s", away.Seconds()))
		} else {
			e.understood = true
			close(e.attached)
		}
	}
	e.heard, e.sample = e.now, e.sample[:0]
	return away
}

// watch notices silence, and the end of the user's patience.
func (e *engine) watch() {
	waited := e.now.Sub(e.since)
	if e.draft.State == Up {
		if e.now.Sub(e.heard) > silenceLimit && len(e.line.arrivals) == 0 {
			e.enter(Silent, "the device has fallen silent; waiting for it")
		}
		return
	}
	// A sketch may talk at length before its first result.
	warming := e.options.Protocol == Text && looksLikeText(e.sample)
	patience := cmp.Or(e.options.Patience, laterPatience)
	if !e.understood && !warming {
		patience = cmp.Or(e.options.Patience, startPatience)
	}
	if waited >= patience && !e.options.Persist {
		e.fail("%s", e.diagnose(waited))
	} else if !e.complained && e.draft.State == Connecting && waited >= min(patience, startPatience) {
		e.complained, e.draft.Problem = true, e.diagnose(waited)
		e.tell(e.draft.Problem)
	}
}

func (e *engine) measure() {
	if elapsed := e.now.Sub(e.measured); elapsed >= rateInterval {
		in, out := &e.draft.Received, &e.draft.Sent
		in.PerSecond, out.PerSecond = float64(in.Bytes-e.received)/elapsed.Seconds(), float64(out.Bytes-e.sent)/elapsed.Seconds()
		e.measured, e.received, e.sent = e.now, in.Bytes, out.Bytes
	}
}

// emit waits only if the bench has left the whole backlog unread.
func (e *engine) emit(item news) {
	if e.outcome != nil {
		return
	}
	full := len(e.news) == cap(e.news)
	select {
	case e.news <- item:
	case <-e.ctx.Done():
		e.end(io.EOF)
	}
	if full {
		e.now = time.Now()
		e.heard = e.now // the silence was ours
	}
	if full && !e.backlogged {
		e.backlogged = true
		e.tell("the bench has fallen behind, and the port may have dropped bytes")
	}
	e.backlogged = e.backlogged && len(e.news) > cap(e.news)/2
}

func (e *engine) emitAudio(frame int64, codes *hw.Frame) {
	e.frame = max(e.frame, frame+1)
	e.emit(news{audio: &hw.Audio{Frame: frame, Codes: *codes}})
}

func (e *engine) emitResult(result hw.Result) {
	e.frame = max(e.frame, result.Frame+1)
	e.draft.Frames++
	e.emit(news{result: &result})
}

func (e *engine) tell(text string) { e.tellAt(e.frame, hw.EventLink, text) }

func (e *engine) tellAt(frame int64, kind hw.EventKind, text string) {
	e.log(Notice, text, nil)
	e.emit(news{event: &hw.Event{Frame: frame, Kind: kind, Text: text}})
}

// markGap says that what comes from a frame on does not follow from what came before.
func (e *engine) markGap(frame, lost int64, cause string) {
	e.draft.Gaps++
	if e.draft.LostFrames += lost; lost == 1 {
		cause += "; 1 frame is lost"
	} else if lost > 0 {
		cause += fmt.Sprintf("; %d frames are lost", lost)
	}
	e.tellAt(frame, hw.EventGap, "gap: "+cause)
}

// markRestart lets the bench reset its reference with the device.
func (e *engine) markRestart(frame int64) {
	e.emit(news{event: &hw.Event{Frame: frame, Kind: hw.EventRestart, Text: "the device starts from power-on"}})
}

func framesIn(span time.Duration) int64 { return int64(span / hw.FrameDuration) }
