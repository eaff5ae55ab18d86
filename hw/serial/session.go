package serial

import (
	"math/rand/v2"
	"strings"
	"time"

	"lab7720/hw"
	"lab7720/hw/serial/link"
	"lab7720/internal/sys/ring"
)

const (
	helloInterval = 250 * time.Millisecond
	pingInterval  = 250 * time.Millisecond

	// The wait for an answer is three round trips and this much more. It doubles
	// while nothing comes.
	timeoutMargin, maxTimeout = 20 * time.Millisecond, time.Second
	firstRoundTrip            = 100 * time.Millisecond
	// usualSignalsSize is the bytes to allow time for, until a longer answer has come.
	usualSignalsSize = 768
)

// mode is the loop or the stream.
type mode interface {
	// begin starts on a device that has forgotten everything.
	begin()
	// take reports whether the device is doing its work, or has none to do.
	take(packet *link.Packet) (working bool)
	advance()
}

// session speaks the link protocol: it greets the device, starts a session, and
// does both again whenever the device has been reset.
//
// Each session has a new random id, and packets with any other are dropped.
// Frame numbers start at 0 in every session, so an answer that was still on the
// line from the last one would otherwise pass for another frame's.
type session struct {
	*engine
	decoder    link.Decoder
	id         uint32
	deviceInfo *link.Packet // the device's Info; nil until it has come
	running    bool         // the device has taken Start
	mode       mode
	loop       *loop    // the mode, if it is that
	command    *command // under way
	number     uint32   // of the last command

	greeter greeter
	offer   offer
	details ring.Ring[hw.Detail] // that wait for their results
	// longestAnswer is the most bytes that have come in a packet with signals, or a guess.
	longestAnswer int

	seq      uint16
	requests [256]request // by the low bits of Seq
	lastSent time.Time
	backoff  uint
}

type request struct {
	seq  uint16
	kind link.Kind
	sent time.Time
}

func newSession(e *engine) *session {
	s := &session{engine: e}
	s.greeter.neverQuiet = !e.options.Persist && e.options.Patience != 0 && e.options.Patience <= askSpell+quietSpell
	s.forget()
	return s
}

// wait waits for the session's goroutine, once the engine's context has ended.
func (s *session) wait() {
	if s.loop != nil {
		<-s.loop.feederDone
	}
}

// forget drops the session, so that advance greets the device again.
func (s *session) forget() {
	s.id, s.deviceInfo, s.running, s.lastSent = rand.Uint32()|1, nil, false, time.Time{}
	s.draft.Halted, s.details, s.longestAnswer = false, newDetails(), 0
}

func (s *session) interrupt() {
	s.decoder, s.greeter = link.Decoder{}, greeter{neverQuiet: s.greeter.neverQuiet}
}

// send returns the packet's Seq.
func (s *session) send(packet link.Packet) uint16 {
	s.seq++
	packet.Session, packet.Seq = s.id, s.seq
	s.requests[uint8(s.seq)], s.lastSent = request{s.seq, packet.Kind, s.now}, s.now
	wire := packet.Append(nil)
	s.log(Outgoing, packet.String(), wire[1:len(wire)-1])
	wire = append(s.greeter.beforePacket(s.now), wire...)
	s.draft.Sent.Bytes += int64(len(wire))
	s.line.send(wire)
	return s.seq
}

// askedKind returns the kind of a request, or 0 if it is not remembered.
func (s *session) askedKind(seq uint16) link.Kind {
	if r := s.requests[uint8(seq)]; r.seq == seq {
		return r.kind
	}
	return 0
}

// overdue reports whether the answer to something sent at a time must be lost.
func (s *session) overdue(sent time.Time) bool {
	roundTrip := s.draft.RoundTrip
	if roundTrip == 0 {
		roundTrip = firstRoundTrip
	}
	timeout := 3*roundTrip + timeoutMargin + s.options.Time(runSize+s.longestAnswer)
	return s.now.Sub(sent) > max(min(timeout<<s.backoff, maxTimeout), timeout)
}

func (s *session) backOff() { s.backoff = min(s.backoff+1, 8) }

func (s *session) advance() {
	idle := s.now.Sub(s.lastSent)
	switch {
	case s.greeter.quiet(s.now):
		s.greeter.waitedOut = true
	case s.running:
		s.advanceCommand()
		s.mode.advance()
		if s.now.Sub(s.lastSent) > pingInterval {
			s.send(link.Packet{Kind: link.Ping})
		}
	case idle < helloInterval:
	case s.deviceInfo == nil:
		s.send(link.Packet{Kind: link.Hello, Version: link.Version})
	default:
		s.send(link.Packet{Kind: link.Start, Abilities: s.wanted()})
	}
}

func (s *session) wanted() link.Abilities {
	wanted := link.Stream
	if s.loop != nil {
		wanted = link.Loop
	}
	if s.options.Registers {
		wanted |= s.deviceInfo.Abilities & link.Registers
	}
	return wanted | s.wantedDetail()
}

func (s *session) wantedDetail() link.Abilities {
	if s.options.Detail == NoDetail {
		return 0
	}
	return s.deviceInfo.Abilities & (link.Signals | link.Stages)
}

func (s *session) receive(bytes arrival) {
	data, loaderLeft := s.greeter.hear(bytes.data)
	if loaderLeft {
		s.unrecognized = append(s.unrecognized[:0], data...)
		s.log(Notice, "an Arduino's boot loader has answered, and starts the sketch", nil)
	}
	for piece, packet := range s.decoder.Push(data) {
		switch {
		case packet != nil:
			s.log(Incoming, packet.String(), piece)
			if packet.Kind.FromDevice() && packet.Session == s.id {
				s.take(packet)
				if s.loop != nil && len(packet.Details) > 0 {
					s.longestAnswer = max(s.longestAnswer, len(piece))
				}
			}
		case looksLikeText(piece):
			for text := range strings.FieldsFuncSeq(string(piece), func(r rune) bool { return r == '\r' || r == '\n' }) {
				s.log(Remark, text, []byte(text))
			}
		default:
			s.draft.Damaged++
			s.log(Damage, "damaged packet, or noise", piece)
		}
	}
}

func (s *session) take(packet *link.Packet) {
	if packet.Kind != link.Report && s.askedKind(packet.Seq) != 0 {
		s.measureRoundTrip(s.now.Sub(s.requests[uint8(packet.Seq)].sent))
	}
	refused := packet.Kind == link.Refusal
	switch {
	case packet.Kind == link.Info:
		if s.deviceInfo == nil {
			s.chooseMode(packet)
		}
		return
	case s.deviceInfo == nil:
		return
	case refused && packet.Reason == link.NoSession:
		s.notify("the device has been reset")
		s.forget()
		return
	case refused && !s.running:
		s.fail("the device refuses to start: %s", packet.Explanation())
		return
	case !s.running: // a Report too shows that Start has arrived
		s.running = true
		s.announce()
		s.mode.begin()
		s.noteAlive()
	}
	working := s.answerCommand(packet)
	if !working {
		working = s.mode.take(packet)
	}
	if working {
		s.noteAlive()
	}
}

func (s *session) measureRoundTrip(roundTrip time.Duration) {
	const smoothing = 8
	s.backoff = 0
	if s.draft.RoundTrip == 0 {
		s.draft.RoundTrip = roundTrip
	}
	s.draft.RoundTrip += (roundTrip - s.draft.RoundTrip) / smoothing
}

// chooseMode picks the loop or the stream. A device that returns must still offer it.
func (s *session) chooseMode(info *link.Packet) {
	loops, streams := info.Abilities&link.Loop != 0, info.Abilities&link.Stream != 0
	offer, err := readOffer(info)
	switch audio := s.options.Audio != nil; {
	case info.Version != link.Version:
		s.fail("the device speaks version %d of the link protocol, and this program version %d", info.Version, link.Version)
	case err != nil:
		s.fail("%v", err)
	case s.mode != nil:
	case streams && (!audio || s.options.PreferOwnAudio):
		s.mode = &stream{session: s}
	case loops && audio:
		s.loop = newLoop(s)
		s.mode = s.loop
	case streams:
		s.fail("the device brings its own audio and takes none; leave AUDIO and --mic out")
	case loops:
		s.fail("the device has no audio of its own, and was given none")
	default:
		s.fail("the device can neither stream nor answer audio")
	}
	s.deviceInfo, s.offer, s.lastSent = info, offer, time.Time{}
	if s.loop != nil && s.wantedDetail()&link.Signals != 0 {
		s.longestAnswer = usualSignalsSize
	}
}

// announce publishes what the device has said of itself.
func (s *session) announce() {
	abilities := s.deviceInfo.Abilities
	s.draft.Device, s.draft.Mode = s.deviceInfo.Text, "streams its own audio"
	if s.loop != nil {
		s.draft.Mode = "answers our audio"
	}
	if abilities&link.Registers != 0 {
		s.draft.Mode += "; registers"
	}
	if len(s.offer.signals) > 0 {
		s.draft.Mode += "; signals"
	}
	if abilities&link.Stepping != 0 {
		s.draft.Mode += "; halt and step"
	}
	s.locked(func() {
		s.status = s.draft
		s.info.OwnPace, s.info.PitchOnly = s.loop == nil, abilities&link.RawPeriod == 0
		s.info.Timing, s.info.Signals = s.offer.timing, s.offer.signals
		s.steppable = abilities&link.Stepping != 0
	})
}

// result turns a device's answer into one for a frame of the bench.
func (s *session) result(frame int64, answer *link.Result) hw.Result {
	result := hw.Result{Frame: frame, Period: int(answer.Period), RawPeriod: int(answer.RawPeriod), Hz: hw.PeriodHz(int(answer.Period)),
		Cycles: int(answer.Cycles), Overrun: answer.Overrun, Fault: answer.Fault}
	if answer.MilliHz != 0 {
		result.Hz = float64(answer.MilliHz) / 1000
	}
	if budget := s.offer.timing.Budget; budget > 0 && int64(answer.Cycles) > int64(budget) {
		result.Overrun = true
	}
	var detail hw.Detail
	if kept := s.details.At(frame); kept != nil {
		detail = *kept
	}
	if registers := s.registers(answer.Values); len(registers) > 0 {
		detail.Registers = registers
	}
	if len(detail.Registers)+len(detail.Stages)+len(detail.Marks) > 0 {
		result.Detail = &detail
	}
	return result
}

func (s *session) registers(values []uint16) []hw.Register {
	registers := make([]hw.Register, min(len(values), len(s.deviceInfo.Names)))
	for i := range registers {
		registers[i] = s.deviceInfo.Names[i]
		registers[i].Value = values[i]
	}
	return registers
}
