package serial

import (
	"io"
	"math"
	"slices"
	"time"

	"lab7720/hw"
	"lab7720/hw/serial/internal/lineclock"
	"lab7720/hw/serial/internal/lines"
)

const (
	// maxLine is the longest line that is read, in bytes.
	maxLine = 4096
	// audioLag is how far behind the clock the audio is read while no lines come.
	audioLag = 100 * time.Millisecond
	// lastWait is how long lines are waited for after the audio's end.
	lastWait = time.Second
	// saidPerSecond bounds the remarks that become events.
	saidPerSecond = 50
)

// textReader takes each line with a reading as the next result. The sorter decides
// which lines those are, the clock holds them until it can time them, and the
// audio is read as far as each one's time.
type textReader struct {
	*engine
	parser *lines.Parser
	text   []byte
	broken bool // the line lacks its start, or is too long

	sorter    sorter
	clock     *lineclock.Clock
	held      []reading
	heldTimes []lineclock.Line
	arrived   time.Duration // the latest line with a number
	replugged bool

	rows        int64         // the next result's number
	first, last time.Duration // the times of the results so far
	heard       int64         // the next frame of audio
	audioEnded  bool

	saidSince time.Time
	said      int
}

// reading is a line on its way to becoming a result.
type reading struct {
	lines.Reading
	arrived   time.Duration
	away      time.Duration // how long the device had been away, if that was noticed
	replugged bool
}

func newTextReader(e *engine) *textReader {
	o := e.options
	e.draft.Mode = "prints text"
	r := &textReader{engine: e, parser: lines.New(o.Field, o.TimeField)}
	r.clock = lineclock.New(lineclock.Options{Field: o.TimeField, Period: o.LinePeriod, FromOpening: o.LiveAudio}, func(text string) {
		kind := hw.EventLink
		if text == r.clock.Rule() {
			kind, r.draft.Clock = hw.EventClock, text
		}
		r.notifyAt(r.rows, kind, text)
	})
	r.sorter.needsPitch = o.Field != ""
	return r
}

func (r *textReader) interrupt() { r.text, r.broken, r.replugged = r.text[:0], false, true }

func (r *textReader) receive(bytes arrival) {
	if r.draft.State == Connecting && !r.understood {
		r.draft.State = Connected
	}
	r.broken = r.broken || bytes.startMissed // "123.4" must not pass for 3.4 Hz
	for _, b := range bytes.data {
		switch {
		case b == '\n' || b == '\r':
			r.endLine(bytes.at.Sub(r.opened))
			r.text, r.broken = r.text[:0], false
		case len(r.text) < maxLine:
			r.text = append(r.text, b)
		default:
			r.broken = true
		}
	}
}

func (r *textReader) endLine(arrived time.Duration) {
	if len(r.text) == 0 {
		return
	}
	text := lines.WithoutColours(string(r.text))
	if r.broken {
		r.draft.Damaged++
		r.log(Damage, text, r.text)
		return
	}
	kind := Remark
	for _, found := range r.parser.Parse(text) {
		r.learnFields(found.Fields)
		r.learnPace(arrived)
		if r.sorter.add(reading{Reading: found, arrived: arrived}) {
			kind = Incoming
			r.noteReading()
		}
		r.hold(r.sorter.take(arrived))
	}
	r.log(kind, text, r.text)
	if kind == Remark {
		r.noteRemark(text)
	}
}

// learnPace lets a logger that prints now and then be silent for as long.
func (r *textReader) learnPace(arrived time.Duration) {
	if r.sorter.pitched {
		r.slowest = 0
	} else if !r.replugged {
		r.slowest = max(r.slowest, arrived-r.arrived)
	}
	r.arrived = arrived
}

func (r *textReader) noteReading() {
	r.sorter.markAway(r.noteAlive(), r.replugged)
	r.replugged = false
}

func (r *textReader) noteRemark(text string) {
	if r.now.Sub(r.saidSince) >= time.Second {
		r.saidSince, r.said = r.now, 0
	}
	r.said++
	if r.said <= saidPerSecond {
		r.emit(update{event: &hw.Event{Frame: r.rows + int64(len(r.held)), Kind: hw.EventSaid, Text: text}})
	}
}

func (r *textReader) learnFields(fields []hw.Field) {
	for _, field := range fields {
		// Only this goroutine changes the list, and never in place.
		if known := r.info.Signals; len(known) < lines.MaxFields && !slices.Contains(known, field.Name) {
			r.locked(func() { r.info.Signals = append(slices.Clip(known), field.Name) })
		}
	}
}

func (r *textReader) hold(readings []reading) {
	for _, found := range readings {
		r.held = append(r.held, found)
		r.heldTimes = append(r.heldTimes, lineclock.Line{Arrived: found.arrived, Stamps: found.Stamps, Replugged: found.replugged})
	}
}

func (r *textReader) advance() {
	now := r.now.Sub(r.opened)
	caughtUp := len(r.line.arrivals) == 0
	if caughtUp {
		r.hold(r.sorter.take(now))
	} else if len(r.held) > 0 {
		now = r.held[len(r.held)-1].arrived
	}
	if r.clock.Ready(r.heldTimes, now) {
		r.release()
	}
	if caughtUp && r.rows > 0 && len(r.held) == 0 {
		r.hearSilence(r.clock.Project(now))
	}
}

// release makes results of the lines that are held.
func (r *textReader) release() {
	if len(r.held) == 0 {
		return
	}
	r.describe()
	for i, at := range r.clock.Times(r.heldTimes) {
		r.emitReading(&r.held[i], at)
	}
	r.held, r.heldTimes = r.held[:0], r.heldTimes[:0]
}

// describe says whether the lines have a pitch, when that changes.
func (r *textReader) describe() {
	mode := "connected; prints its pitch"
	if !r.sorter.pitched {
		mode = "connected; prints no pitch"
	}
	if mode == r.draft.Mode {
		return
	}
	r.draft.Mode = mode
	r.locked(func() { r.info.NoPitch = !r.sorter.pitched })
	if !r.sorter.pitched {
		r.notify("no pitch in the device's lines, so each field is only a signal; --field, or f in the Link view, names the pitch" + r.fieldsSeen())
	}
}

func (r *textReader) emitReading(found *reading, at time.Duration) {
	if r.rows == 0 {
		r.first = at
	}
	r.last = at
	if found.away > 0 && found.replugged {
		lost := framesIn(found.away)
		r.rows += lost
		r.markGap(r.rows, lost, "no lines came")
	} else if found.away > 0 {
		r.markGap(r.rows, 0, "no lines came, which counts as unvoiced")
	}
	result := hw.Result{Frame: r.rows, Hz: found.Hz, Timed: true, At: at}
	frame := r.info.Timing.AudioFrame(&result)
	r.hear(frame)
	if r.audioEnded && frame >= r.heard+framesIn(r.linger()) {
		r.end(io.EOF)
	}
	if found.Hz > 0 {
		result.Period = max(int(math.Round(hw.SampleRate/found.Hz)), 1)
		result.RawPeriod = result.Period
	}
	if len(found.Fields) > 0 {
		result.Detail = &hw.Detail{Fields: found.Fields}
	}
	if r.outcome == nil {
		r.rows++
		r.emitResult(result)
	}
}

// linger returns how long after the audio's end results are still taken.
func (r *textReader) linger() time.Duration {
	if r.options.Linger == 0 {
		return 0
	}
	return r.options.Linger + min(r.first, time.Second)
}

// hear reads the audio up to and including a frame.
func (r *textReader) hear(frame int64) {
	for r.options.Audio != nil && !r.audioEnded && r.heard <= frame && r.outcome == nil {
		codes, err := r.options.Audio.ReadFrame(r.ctx)
		switch {
		case err == io.EOF:
			r.audioEnded = true
		case err != nil:
			r.end(err)
		default:
			r.emit(update{audio: &hw.Audio{Frame: r.heard, Codes: codes}})
			r.heard++
		}
	}
}

// hearSilence lets the audio play on while no lines come, and ends the run with it.
func (r *textReader) hearSilence(now time.Duration) {
	wait := max(lastWait, r.linger())
	if r.options.LinePeriod > 0 { // a silence takes no time, so look only for the end
		now = min(now, r.last+wait+lastWait)
	}
	r.hear(framesIn(now - audioLag))
	expected := r.options.Expected
	if r.audioEnded && framesIn(now-wait) >= r.heard || expected > 0 && now-wait >= max(expected, r.last) {
		r.end(io.EOF)
	}
}

// finish hands on what is held, and reports whether the lines have simply ended.
func (r *textReader) finish() (ended bool) {
	r.hold(r.sorter.take(math.MaxInt64))
	r.release()
	if r.rows == 0 || !r.options.EndWithLines {
		return false
	}
	r.notify("the lines have ended")
	if r.options.FiniteAudio {
		r.hear(math.MaxInt64)
	}
	return true
}

// choosePitch takes the pitch from another field from now on.
func (r *textReader) choosePitch(field string) {
	r.parser.SetPitchField(field)
	r.sorter.needsPitch = false
	r.notify("the pitch is now the field " + field)
}
