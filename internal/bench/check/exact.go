package check

import (
	"slices"

	"lab7720/hw"
	"lab7720/internal/bench/profile"
	"lab7720/internal/sys/ring"
	"lab7720/sessions"
)

// copySpacing is the number of frames between copies of the trailing model.
const copySpacing = 64

// Exact is the judge that runs a program's model on the target's audio.
//
// Two models run. The leading one keeps pace with the audio and leaves only its
// periods behind. Marked values are too many to keep for the debugger's whole
// history, so the trailing one makes them again as each result is checked, and
// returns to a copy of itself when the debugger changes the past.
type Exact struct {
	program *profile.Profile
	target  func() Subject
	heard   ring.Ring[hw.Frame] // the owner's, filled before Hear

	leading  profile.Model
	next     int64 // the frame of audio that is due
	started  int64 // the frame at which the leading model was last powered on
	gap      int64 // the frame after the latest gap; only if it is past started
	flushed  bool
	expected ring.Ring[expectation]
	restarts ring.Ring[struct{}]

	trailing profile.Model
	trailed  int64 // the frame that it is due
	copies   ring.Ring[profile.Model]
}

// Subject is what an Exact needs to know of the target, which may change as it runs.
type Subject struct {
	PitchOnly bool
	Marks     []Declared
}

// Declared is a mark that a program promises, and the address of its first word.
type Declared struct {
	Name    string
	Address uint16
}

type expectation struct {
	raw, final int
	complete   bool // final is known
	sinceGap   int64
}

// noGap is the sinceGap of a frame with all its history.
const noGap = 1 << 62

// NewExact returns a judge that remembers as many frames as heard does.
func NewExact(program *profile.Profile, heard ring.Ring[hw.Frame], target func() Subject) *Exact {
	return &Exact{
		program: program, target: target, heard: heard, leading: program.NewModel(), trailing: program.NewModel(),
		expected: make(ring.Ring[expectation], len(heard)),
		restarts: make(ring.Ring[struct{}], len(heard)),
		copies:   make(ring.Ring[profile.Model], len(heard)/copySpacing+2),
	}
}

// Hear implements Judge.
func (e *Exact) Hear(audio *hw.Audio) {
	if audio.Frame != e.next {
		e.dropIncomplete()
		e.gap = audio.Frame
	}
	e.next = audio.Frame + 1
	raw, final := e.leading.Push(&audio.Codes)
	e.expected.Put(audio.Frame, expectation{raw: raw, sinceGap: e.sinceGap(audio.Frame)})
	if earlier := audio.Frame - e.program.Delay; earlier >= e.started {
		if expected := e.expected.At(earlier); expected != nil && !expected.complete {
			expected.final, expected.complete = final, true
		}
	}
}

func (e *Exact) sinceGap(frame int64) int64 {
	if e.gap <= e.started || frame < e.gap {
		return noGap
	}
	return frame - e.gap
}

// dropIncomplete forgets the frames whose final period needs audio that is missing.
func (e *Exact) dropIncomplete() {
	for frame := e.next - e.program.Delay; frame < e.next; frame++ {
		if e.WaitsFor(frame) {
			e.expected.Drop(frame)
		}
	}
}

// Notice implements Judge. An event can concern frames that were heard already,
// since audio is sent ahead of its results.
func (e *Exact) Notice(event hw.Event) {
	switch event.Kind {
	case hw.EventGap:
		e.gap = max(e.gap, event.Frame)
		for frame := max(event.Frame, e.next-int64(len(e.expected))); frame < e.next; frame++ {
			if expected := e.expected.At(frame); expected != nil {
				expected.sinceGap = min(expected.sinceGap, frame-event.Frame)
			}
		}
	case hw.EventRestart:
		e.restart(event.Frame)
	}
}

// restart powers the model on at a frame, and plays it the audio since.
func (e *Exact) restart(from int64) {
	end := e.next
	e.restarts.Put(from, struct{}{})
	e.next = min(e.next, from)
	e.dropIncomplete()
	e.leading, e.next, e.started, e.gap = e.program.NewModel(), from, from, from
	for frame := from; frame < end; frame++ {
		if codes := e.heard.At(frame); codes != nil {
			e.Hear(&hw.Audio{Frame: frame, Codes: *codes})
		}
	}
}

// Flush ends the audio as the board does, with silence.
func (e *Exact) Flush() {
	if e.flushed {
		return
	}
	e.flushed = true
	for range e.program.Delay {
		e.Hear(&hw.Audio{Frame: e.next, Codes: hw.SilentFrame()})
	}
}

// WaitsFor implements Judge.
func (e *Exact) WaitsFor(frame int64) bool {
	expected := e.expected.At(frame)
	return expected != nil && !expected.complete
}

// Check implements Judge.
func (e *Exact) Check(result *hw.Result) (sessions.Check, Skip) {
	expected, target := e.expected.At(result.Frame), e.target()
	switch {
	case expected == nil:
		return sessions.Check{}, NoAudio
	case expected.sinceGap < e.program.Settle:
		// Such a frame cannot be shown right, but it can be shown wrong.
		if !target.PitchOnly && expected.sinceGap >= e.program.Window-1 && e.trail(result.Frame) && !e.trailing.Allows(result.RawPeriod) {
			return sessions.Check{Checked: true, ExpectedRaw: expected.raw, ExpectedPeriod: result.Period}, 0
		}
		return sessions.Check{}, Settling
	case !expected.complete:
		return sessions.Check{}, Unfinished
	}
	check := sessions.Check{Checked: true, ExpectedRaw: expected.raw, ExpectedPeriod: expected.final}
	if target.PitchOnly {
		check.ExpectedRaw = result.RawPeriod
	}
	if result.Detail != nil && len(result.Detail.Marks) > 0 && e.trail(result.Frame) {
		check.Divergence = diverge(result.Detail.Marks, e.trailing.Marks(), target.Marks)
	}
	return check, 0
}

// trail brings the trailing model to a frame, and reports whether it has just heard that one.
func (e *Exact) trail(to int64) bool {
	if saved := e.copies.At(to / copySpacing); saved != nil && to != e.trailed {
		e.trailing, e.trailed = (*saved).Clone(), to/copySpacing*copySpacing
	}
	if to < e.trailed {
		return false
	}
	for e.trailed = max(e.trailed, to-int64(len(e.heard))); e.trailed <= to; e.trailed++ {
		if e.restarts.At(e.trailed) != nil {
			e.trailing = e.program.NewModel()
		}
		if e.trailed%copySpacing == 0 {
			e.copies.Put(e.trailed/copySpacing, e.trailing.Clone())
		}
		if codes := e.heard.At(e.trailed); codes != nil {
			e.trailing.Push(codes)
		}
	}
	return e.heard.At(to) != nil
}

// diverge finds the first marked value that differs, in the model's order. A
// mark that only one side has is passed over here, and named by the verdict.
func diverge(marks, wanted []hw.Mark, declared []Declared) *sessions.Divergence {
	for _, want := range wanted {
		if i := slices.IndexFunc(marks, func(m hw.Mark) bool { return m.Name == want.Name }); i >= 0 {
			if divergence := divergeIn(marks[i], want.Values); divergence != nil {
				return divergence
			}
		} else if i := slices.IndexFunc(declared, func(d Declared) bool { return d.Name == want.Name }); i >= 0 && len(want.Values) > 0 {
			return &sessions.Divergence{Stage: want.Name, Want: len(want.Values), Miscount: true, Address: declared[i].Address}
		}
	}
	return nil
}

func divergeIn(mark hw.Mark, wanted []int16) *sessions.Divergence {
	address := func(index int) uint16 {
		if len(mark.Addresses) == 0 {
			return 0
		}
		return mark.Addresses[min(index, len(mark.Addresses)-1)]
	}
	common := min(len(mark.Values), len(wanted))
	for i := range common {
		if got, want := mark.Values[i], wanted[i]; got != want {
			return &sessions.Divergence{Stage: mark.Name, Index: i, Got: int(got), Want: int(want), Address: address(i)}
		}
	}
	if len(mark.Values) == len(wanted) {
		return nil
	}
	return &sessions.Divergence{Stage: mark.Name, Index: common, Got: len(mark.Values), Want: len(wanted), Miscount: true,
		Address: address(len(mark.Values))}
}
