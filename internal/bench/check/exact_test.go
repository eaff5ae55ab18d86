package check

import (
	"slices"
	"testing"

	"lab7720/hw"
	"lab7720/internal/bench/profile"
	"lab7720/internal/sys/ring"
	"lab7720/sessions"
)

// summer is a model with a long memory: its raw period is a frame's first code,
// or 0 while the sum of all of them is odd. The final period follows one frame later.
type summer struct{ sum, code, previous int }

func (s *summer) Push(codes *hw.Frame) (raw, final int) {
	s.code = int(codes[0])
	s.sum += s.code
	raw, final = s.code*(1-s.sum%2), s.previous
	s.previous = raw
	return raw, final
}

func (s *summer) Marks() []hw.Mark {
	return []hw.Mark{{Name: "code", Values: []int16{int16(s.code), 7}}, {Name: "sum", Values: []int16{int16(s.sum)}}}
}
func (s *summer) Allows(raw int) bool  { return raw == 0 || raw == s.code }
func (s *summer) Clone() profile.Model { return new(*s) }

var summing = &profile.Profile{NewModel: func() profile.Model { return new(summer) }, Delay: 1, Window: 1, Settle: 20}

// rig is a judge, and a target that is right.
type rig struct {
	*Exact
	heard   ring.Ring[hw.Frame]
	device  summer
	results map[int64]*hw.Result
}

func newRig() *rig {
	r := &rig{heard: make(ring.Ring[hw.Frame], 256), results: map[int64]*hw.Result{}}
	r.Exact = NewExact(summing, r.heard, func() Subject { return Subject{Marks: []Declared{{"code", 1}, {"sum", 2}}} })
	return r
}

func audioOf(frame int64) *hw.Audio {
	return &hw.Audio{Frame: frame, Codes: hw.Frame{byte(21 + 2*(frame%50))}}
}

func (r *rig) send(from, to int64) {
	for frame := from; frame < to; frame++ {
		r.heard.Put(frame, audioOf(frame).Codes)
		r.Hear(audioOf(frame))
	}
}

func (r *rig) answer(from, to int64) {
	for frame := from; frame < to; frame++ {
		raw, _ := r.device.Push(&audioOf(frame).Codes)
		r.results[frame] = &hw.Result{Frame: frame, RawPeriod: raw, Period: raw, Detail: &hw.Detail{Marks: r.device.Marks()}}
	}
}

func (r *rig) judge(frame int64) (sessions.Row, Skip) {
	check, skip := r.Check(r.results[frame])
	return sessions.Row{Result: *r.results[frame], Check: check}, skip
}

func (r *rig) expectRight(t *testing.T, from, to int64) {
	t.Helper()
	for frame := from; frame < to; frame++ {
		if row, skip := r.judge(frame); !row.Checked || row.Mismatch() {
			t.Fatalf("frame %d: %+v, %+v, %v", frame, row.Check, row.Divergence, skip)
		}
	}
}

func TestEachWrongValueAndCountIsFound(t *testing.T) {
	r := newRig()
	r.send(0, 100)
	r.answer(0, 100)
	if !r.WaitsFor(99) || r.WaitsFor(98) {
		t.Error("only the last frame lacks the audio after it")
	}
	r.Flush()
	r.expectRight(t, 0, 100)
	code := r.results[70].Detail.Marks[0].Values[0]
	for _, c := range []struct {
		marks []hw.Mark
		want  sessions.Divergence
	}{
		{[]hw.Mark{{Name: "code", Values: []int16{code, 8}, Addresses: []uint16{4, 5}}}, sessions.Divergence{Stage: "code", Index: 1, Got: 8, Want: 7, Address: 5}},
		{[]hw.Mark{{Name: "code", Values: []int16{code}}}, sessions.Divergence{Stage: "code", Index: 1, Got: 1, Want: 2, Miscount: true}},
		{[]hw.Mark{{Name: "code", Values: []int16{code, 7, 0}}}, sessions.Divergence{Stage: "code", Index: 2, Got: 3, Want: 2, Miscount: true}},
		{[]hw.Mark{{Name: "code", Values: []int16{code, 7}}}, sessions.Divergence{Stage: "sum", Want: 1, Miscount: true, Address: 2}},
	} {
		r.results[70].Detail = &hw.Detail{Marks: c.marks}
		if row, _ := r.judge(70); row.Divergence == nil || *row.Divergence != c.want {
			t.Errorf("got %+v, want %+v", row.Divergence, c.want)
		}
	}
}

func TestTheReferenceRestartsWithTheDevice(t *testing.T) {
	r := newRig()
	r.send(0, 45) // the audio is ahead of the results
	r.answer(0, 41)
	r.Notice(hw.Event{Frame: 41, Kind: hw.EventGap})
	r.Notice(hw.Event{Frame: 41, Kind: hw.EventRestart})
	r.device = summer{}
	r.send(45, 100)
	r.answer(41, 100)
	r.expectRight(t, 0, 99)
}

func TestAfterAGapAFrameCanOnlyBeShownWrong(t *testing.T) {
	r := newRig()
	r.send(0, 40)
	r.send(43, 60)
	r.answer(0, 60)
	r.expectRight(t, 0, 39)
	for frame := int64(39); frame < 59; frame++ {
		if row, skip := r.judge(frame); row.Checked || skip != map[bool]Skip{true: NoAudio, false: Settling}[frame < 43] {
			t.Errorf("frame %d: %+v, %v", frame, row.Check, skip)
		}
	}
	r.results[50].RawPeriod = 3
	if row, _ := r.judge(50); !row.Mismatch() {
		t.Error("an impossible period has passed")
	}
}

func TestUnmatchedMarksAreNamedAndShareTheBlame(t *testing.T) {
	u := MatchMarks([]string{"cod", "sum"}, summing)
	if !slices.Equal(u.OnlyTarget, []string{"cod"}) || !slices.Equal(u.OnlyReference, []string{"code"}) || !slices.Equal(u.before("sum"), []string{"code"}) {
		t.Errorf("got %+v", u)
	}
	if MatchMarks([]string{"code", "sum", "mine"}, summing).misspelt() || MatchMarks([]string{"sum"}, summing).misspelt() {
		t.Error("a mark more or less is no misspelling")
	}
}
