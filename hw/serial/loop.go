package serial

import (
	"io"
	"slices"
	"time"

	"lab7720/hw"
	"lab7720/hw/serial/link"
)

const (
	maxWindow = 16
	// maxDelay is how many frames a result may lag behind its audio.
	maxDelay = 64
	// lookAhead bounds the unread updates, so that a paused bench pauses the device.
	lookAhead = 8
	// runSize is the length of a Run on the wire.
	runSize = hw.FrameSamples + 20
	// maxResetsInARow ends a run with a device that resets before every result.
	maxResetsInARow = 8
	// maxSignalTries is how often a frame's signals are asked for. A line may be
	// too noisy for so long an answer, and still carry a short one.
	maxSignalTries = 3
)

// loop sends audio and collects the answers: hardware in the loop. A frame is
// kept until its result is in, and sent again until it is answered.
//
// A frame's answer only shows that the device has run it; its result may come
// with a later answer. So base <= due <= next, and after a reset the device is
// sent everything from due on again, which loses no frame.
type loop struct {
	*session
	supply     chan supplied
	feederDone chan struct{}

	kept           []hw.Frame // from due on
	due            int64      // the frame whose result comes next
	length         int64      // of the audio; -1 until it ends
	base           int64      // the frame that the device calls 0
	next           int64      // the first frame not sent in this session
	flights        []flight   // the frames just before next
	stepNeedsAudio bool       // so one more frame is sent, although the device is halted
	begun          bool       // a later begin means a reset
	resetsInARow   int        // resets since the last result
	pacer          signalPacer
	lastAnswer     time.Time
}

type supplied struct {
	codes hw.Frame
	err   error
}

// flight is a frame whose answer, or an earlier frame's, is still to come.
type flight struct {
	frame   int64
	codes   hw.Frame
	seq     uint16
	sent    time.Time
	tries   int
	signals bool // are asked for
	lost    bool
	answer  *link.Packet
}

func newLoop(s *session) *loop {
	l := &loop{session: s, supply: make(chan supplied, 1), feederDone: make(chan struct{}), length: -1}
	go func() {
		defer close(l.feederDone)
		for frame := (supplied{}); frame.err == nil; {
			frame.codes, frame.err = s.options.Audio.ReadFrame(s.ctx)
			select {
			case l.supply <- frame:
				s.wakeEngine()
			case <-s.ctx.Done():
				return
			}
		}
	}()
	return l
}

func (l *loop) begin() {
	if l.begun {
		l.markGap(l.due, 0, "the device has forgotten the audio before this frame")
		l.markRestart(l.due)
		l.resetsInARow++
		if l.resetsInARow > maxResetsInARow {
			l.fail("the device resets again and again before it answers frame %d", l.due)
		}
	}
	l.begun, l.base, l.next, l.flights = true, l.due, l.due, nil
}

func (l *loop) transmit(f *flight) {
	wanted := l.wantedDetail()
	if !f.signals || f.tries >= maxSignalTries {
		wanted &^= link.Signals
	}
	f.seq = l.send(link.Packet{Kind: link.Run, Number: uint32(f.frame - l.base), Abilities: wanted, Audio: &f.codes})
	f.sent, f.lost, f.tries = l.now, false, f.tries+1
}

// timeAnswer tells the pacer how long a frame has had the line to itself.
func (l *loop) timeAnswer(f *flight) {
	took := min(l.now.Sub(f.sent), l.now.Sub(l.lastAnswer))
	l.pacer.measure(took, f.signals)
	l.lastAnswer = l.now
}

func (l *loop) advance() {
	timedOut := len(l.flights) > 0 && l.overdue(l.flights[0].sent)
	if timedOut {
		l.backOff()
	}
	for i := range l.flights {
		if f := &l.flights[i]; f.answer == nil && (f.lost || timedOut) {
			l.draft.Retries++
			l.transmit(f)
		}
	}
	window := min(max(int(l.deviceInfo.Window), 1), maxWindow)
	for len(l.flights) < window && (l.stepNeedsAudio || !l.draft.Halted && l.command == nil && len(l.updates) < lookAhead) {
		codes, ready := l.nextAudio()
		if !ready {
			break
		}
		signals := l.options.Detail == FullDetail || l.pacer.ask(l.now)
		l.flights = append(l.flights, flight{frame: l.next, codes: codes, signals: signals})
		l.next, l.stepNeedsAudio = l.next+1, false
		l.transmit(&l.flights[len(l.flights)-1])
	}
	if l.length >= 0 && l.due >= l.length {
		l.end(io.EOF)
	}
}

// nextAudio gives silence after the end, to bring the last results out.
func (l *loop) nextAudio() (codes hw.Frame, ready bool) {
	lag := l.next - l.due
	switch {
	case lag < int64(len(l.kept)):
		return l.kept[lag], true
	case lag > maxDelay+int64(len(l.flights)):
		l.fail("the device has given no result for frame %d, although it has taken %d more", l.due, maxDelay)
		return codes, false
	case l.length >= 0:
		return hw.SilentFrame(), l.due < l.length
	}
	select {
	case frame := <-l.supply:
		if frame.err == io.EOF {
			l.length = l.next
			return l.nextAudio()
		} else if frame.err != nil {
			l.end(frame.err)
			return codes, false
		}
		l.kept = append(l.kept, frame.codes)
		l.emitAudio(l.next, &frame.codes)
		return frame.codes, true
	default:
		return codes, false
	}
}

func (l *loop) take(packet *link.Packet) (working bool) {
	if packet.Kind == link.Report {
		return false
	}
	for i := range l.flights {
		// A line keeps its order, so an answer shows that those before it are lost.
		switch f, later := &l.flights[i], int16(packet.Seq-l.flights[i].seq); {
		case f.answer != nil:
		case packet.Kind == link.Done && l.answers(packet, f):
			f.answer, working = packet, true
			l.timeAnswer(f)
		case later == 0 && packet.Kind == link.Refusal && packet.Reason != link.OutOfOrder:
			l.fail("the device refuses frame %d: %s", f.frame, packet.Explanation())
		case later == 0 && packet.Kind == link.Refusal && i == 0:
			l.notify("the device has lost count of the frames")
			l.forget()
			return false
		case later >= 0:
			f.lost = true
		}
	}
	for len(l.flights) > 0 && l.flights[0].answer != nil {
		l.collect(&l.flights[0])
		l.flights = slices.Delete(l.flights, 0, 1)
	}
	return working || len(l.flights) == 0
}

// answers accepts the answer to any transmission of a frame.
func (l *loop) answers(packet *link.Packet, f *flight) bool {
	return l.askedKind(packet.Seq) == link.Run && packet.Number == uint32(f.frame-l.base)
}

func (l *loop) collect(f *flight) {
	l.keepDetails(f.answer, l.base)
	for i := range f.answer.Results {
		answer := &f.answer.Results[i]
		frame := l.base + int64(answer.Frame)
		if frame < l.due || frame > f.frame {
			continue
		}
		passed := min(frame+1-l.due, int64(len(l.kept)))
		if lost := min(frame-l.due, passed); lost > 0 {
			l.markGap(frame, lost, "the device passed over some frames")
		}
		if l.length < 0 || frame < l.length {
			l.emitResult(l.result(frame, answer))
		}
		l.kept, l.due, l.resetsInARow = l.kept[passed:], frame+1, 0
	}
}
