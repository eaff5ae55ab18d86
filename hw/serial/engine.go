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

// protocolHandler does the work of one protocol. Only the engine's goroutine calls it.
type protocolHandler interface {
	receive(bytes arrival)
	// advance does what is due, such as sending or retrying.
	advance()
	// interrupt drops whatever is half received, for the port has gone.
	interrupt()
}

// engine runs a protocol on the line, and watches over the connection.
//
// One goroutine owns the engine and its handler, so neither needs a lock. Other
// goroutines see only the queue of updates and the copy of the status that is
// published after each turn. The clock is read once a turn, into now.
type engine struct {
	*Device
	ctx     context.Context
	handler protocolHandler
	now     time.Time
	outcome error // ends the engine

	draft        Status        // the status, which is published after each turn
	since        time.Time     // when the present state began
	lastHeard    time.Time     // when the device was last understood
	understood   bool          // at least once
	diagnosed    bool          // the user has been told what is wrong in the present state
	unrecognized []byte        // the latest bytes that were not understood
	backlogged   bool          // the user has been told that the queue filled
	greeted      bool          // Options.Send has been sent
	slowest      time.Duration // the longest that a device with no pitch has taken between lines
	frame        int64         // the first with neither audio nor a result yet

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
		e.handler = session
	case Text:
		e.handler = newTextReader(e)
	case MuLaw:
		e.handler = newCodecReader(e)
	}
	defer cancel()
	ticker := time.NewTicker(tick)
	defer ticker.Stop()
	e.greet()
	e.handler.advance()
	for e.outcome == nil {
		e.turn(ticker.C)
		e.publish()
	}
	e.draft.State, e.draft.Problem = Ended, ""
	e.draft.Received.PerSecond, e.draft.Sent.PerSecond = 0, 0
	if e.outcome != io.EOF {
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
	case work := <-e.requests:
		e.now = time.Now()
		work(e)
	case <-e.wake:
		e.now = time.Now()
	case <-ticks:
		e.now = time.Now()
		e.greet()
		e.watch()
		e.measure()
	}
	if e.outcome == nil && (e.draft.State != Unplugged || e.options.Protocol == Text) { // whose audio plays on
		e.handler.advance()
	}
}

func (e *engine) publish() { e.locked(func() { e.status = e.draft }) }

func (e *engine) end(outcome error) { e.outcome = cmp.Or(e.outcome, outcome) }

func (e *engine) fail(format string, args ...any) {
	e.end(errors.New(e.draft.Port + ": " + fmt.Sprintf(format, args...)))
}

func (e *engine) enter(state State, problem string) {
	e.draft.State, e.draft.Problem, e.since, e.diagnosed = state, problem, e.now, false
	if problem != "" {
		e.notify(problem)
	}
}

func (e *engine) arrive(a arrival) {
	switch {
	case a.lost:
		e.handler.interrupt()
		e.enter(Unplugged, "the device has gone; waiting for it to return")
	case a.back:
		e.draft.Reconnects++
		e.enter(Connecting, "")
	default:
		e.draft.Received.Bytes += int64(len(a.data))
		e.unrecognized = append(e.unrecognized, a.data...)
		e.unrecognized = e.unrecognized[max(len(e.unrecognized)-maxUnrecognized, 0):]
		e.handler.receive(a)
	}
}

// noteAlive notes a sign of life. It returns how long the device had been away,
// if that was noticed.
func (e *engine) noteAlive() (away time.Duration) {
	if e.draft.State != Up {
		e.enter(Up, "")
		if e.understood {
			away = e.now.Sub(e.lastHeard)
			e.notify(fmt.Sprintf("the device is back after %.1f s", away.Seconds()))
		} else {
			e.understood = true
			close(e.attached)
		}
	}
	e.lastHeard, e.unrecognized = e.now, e.unrecognized[:0]
	return away
}

// watch notices silence, and the end of the user's patience.
func (e *engine) watch() {
	waited := e.now.Sub(e.since)
	if e.draft.State == Up {
		if e.now.Sub(e.lastHeard) > max(silenceLimit, 2*e.slowest) && len(e.line.arrivals) == 0 {
			e.enter(Silent, "the device has fallen silent; waiting for it")
		}
		return
	}
	// A sketch may talk at length before its first result.
	printsText := e.options.Protocol == Text && looksLikeText(e.unrecognized)
	patience := cmp.Or(e.options.Patience, laterPatience)
	if !e.understood && !printsText {
		patience = cmp.Or(e.options.Patience, e.firstPatience())
	}
	if waited >= patience && !e.options.Persist {
		e.giveUp(waited)
	} else if !e.diagnosed && (e.draft.State == Connecting || e.draft.State == Connected) && waited >= min(patience, e.firstPatience()) {
		e.diagnosed, e.draft.Problem = true, e.diagnose(waited)
		e.notify(e.draft.Problem)
	}
}

func (e *engine) giveUp(waited time.Duration) {
	if text, ok := e.handler.(*textReader); ok && text.finish() {
		e.end(io.EOF)
	}
	e.fail("%s", e.diagnose(waited))
}

func (e *engine) measure() {
	if elapsed := e.now.Sub(e.measured); elapsed >= rateInterval {
		in, out := &e.draft.Received, &e.draft.Sent
		in.PerSecond, out.PerSecond = float64(in.Bytes-e.received)/elapsed.Seconds(), float64(out.Bytes-e.sent)/elapsed.Seconds()
		e.measured, e.received, e.sent = e.now, in.Bytes, out.Bytes
	}
}

// emit waits only if the bench has left the whole backlog unread.
func (e *engine) emit(item update) {
	if e.outcome != nil {
		return
	}
	full := len(e.updates) == cap(e.updates)
	select {
	case e.updates <- item:
	case <-e.ctx.Done():
		e.end(io.EOF)
	}
	if full {
		e.now = time.Now()
		e.lastHeard = e.now // the silence was ours
	}
	if full && !e.backlogged {
		e.backlogged = true
		e.notify("the bench has fallen behind, and the port may have dropped bytes")
	}
	e.backlogged = e.backlogged && len(e.updates) > cap(e.updates)/2
}

func (e *engine) emitAudio(frame int64, codes *hw.Frame) {
	e.frame = max(e.frame, frame+1)
	e.emit(update{audio: &hw.Audio{Frame: frame, Codes: *codes}})
}

func (e *engine) emitResult(result hw.Result) {
	e.frame = max(e.frame, result.Frame+1)
	e.draft.Frames++
	e.emit(update{result: &result})
}

func (e *engine) notify(text string) { e.notifyAt(e.frame, hw.EventLink, text) }

func (e *engine) notifyAt(frame int64, kind hw.EventKind, text string) {
	e.log(Notice, text, nil)
	e.emit(update{event: &hw.Event{Frame: frame, Kind: kind, Text: text}})
}

// markGap says that what comes from a frame on does not follow from what came before.
func (e *engine) markGap(frame, lost int64, cause string) {
	e.draft.Gaps++
	e.draft.LostFrames += lost
	if lost == 1 {
		cause += "; 1 frame is lost"
	} else if lost > 0 {
		cause += fmt.Sprintf("; %d frames are lost", lost)
	}
	e.notifyAt(frame, hw.EventGap, "gap: "+cause)
}

// markRestart lets the bench reset its reference with the device. It comes before
// the frame's result, but in the loop that frame's audio may be out already.
func (e *engine) markRestart(frame int64) {
	e.emit(update{event: &hw.Event{Frame: frame, Kind: hw.EventRestart, Text: "the device starts from power-on"}})
}

func framesIn(span time.Duration) int64 { return int64(span / hw.FrameDuration) }
