package timeline

import (
	"context"
	"errors"
	"io"
	"slices"
	"strings"
	"sync"
	"testing"

	"lab7720/hw"
	"lab7720/hw/emu7720"
	"lab7720/hw/emu7720/asm"
	"lab7720/hw/emu7720/firmware"
)

// sawtooth plays a wave whose pitch changes every few frames.
type sawtooth struct {
	next, frames int64
	reads        int
	err          error
}

func (s *sawtooth) Sample(index int64) byte { return byte(0x80 + index%(40+index/1000%50)) }

func (s *sawtooth) frame(number int64) (codes hw.Frame) {
	for i := range codes {
		codes[i] = s.Sample(number*hw.FrameSamples + int64(i))
	}
	return codes
}

func (s *sawtooth) ReadFrame(context.Context) (hw.Frame, error) {
	if s.err != nil {
		return hw.Frame{}, s.err
	}
	if s.next == s.frames {
		return hw.Frame{}, io.EOF
	}
	s.next++
	s.reads++
	return s.frame(s.next - 1), nil
}

var builtIn = sync.OnceValues(emu7720.BuiltIn)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// owner sees every batch, as the bench does.
type owner struct {
	*Timeline
	cursor         *Cursor
	source         *sawtooth
	audio, results []int64 // the frames that have come out
}

func newOwner(t *testing.T, frames, keep int64) *owner {
	sift, err := builtIn()
	must(t, err)
	o := &owner{source: &sawtooth{frames: frames}}
	o.Timeline, err = New(sift, o.source, keep)
	must(t, err)
	o.Pull = func(ctx context.Context) error {
		batch, err := o.Next(ctx)
		for _, audio := range batch.Audio {
			o.audio = append(o.audio, audio.Frame)
			if audio.Codes != o.source.frame(audio.Frame) {
				t.Errorf("frame %d has the wrong audio", audio.Frame)
			}
		}
		for _, result := range batch.Results {
			o.results = append(o.results, result.Frame)
		}
		return err
	}
	o.cursor, err = o.NewCursor()
	must(t, err)
	return o
}

// expectFrames runs to the end. Frames first..end must have come out once each since the last call.
func (o *owner) expectFrames(t *testing.T, first, end int64) {
	t.Helper()
	var err error
	for err == nil {
		err = o.Pull(t.Context())
	}
	var want []int64
	for frame := first; frame < end; frame++ {
		want = append(want, frame)
	}
	if err != io.EOF || !slices.Equal(o.audio, want) || !slices.Equal(o.results, want) {
		t.Fatalf("audio for %v and results for %v, %v; want %d to %d", o.audio, o.results, err, first, end-1)
	}
	o.audio, o.results = nil, nil
}

func straightRun(t *testing.T, moment emu7720.Moment) *emu7720.Board {
	sift, err := builtIn()
	must(t, err)
	board, err := emu7720.NewBoard(sift, new(sawtooth), emu7720.Options{Detail: true})
	must(t, err)
	board.RunUntil(moment)
	return board
}

func expectStraightRun(t *testing.T, c *Cursor, moment emu7720.Moment) {
	t.Helper()
	must(t, c.Seek(t.Context(), moment))
	if c.State() != straightRun(t, moment).State() {
		t.Errorf("the board differs from a straight run at moment %d, in frame %d", moment, c.Frame())
	}
}

func TestEachFrameComesOutOnceHoweverACursorMoves(t *testing.T) {
	const frames = 2*Spacing + 10
	o := newOwner(t, frames, LongHistory)
	checkpoint := emu7720.FrameStart(Spacing)
	for _, moment := range []emu7720.Moment{1000, checkpoint + 5001, checkpoint - 1, checkpoint, 0, 2 * checkpoint, 2*checkpoint + 1} {
		expectStraightRun(t, o.cursor, moment)
	}
	if o.Length() != -1 || o.Settled(frames-1) {
		t.Errorf("the end is known before it is reached")
	}
	o.expectFrames(t, 0, frames)
	if o.source.reads != frames || o.Length() != frames {
		t.Errorf("%d frames were read, and the length is %d", o.source.reads, o.Length())
	}
}

func TestResultRunsTheHeadAsFarAsItNeeds(t *testing.T) {
	o := newOwner(t, 40, LongHistory)
	want := straightRun(t, emu7720.FrameStart(30)).Results()
	for _, frame := range []int64{20, 3} {
		got, err := o.Result(t.Context(), frame)
		if err != nil || got.Frame != frame || got.Period != want[frame].Period || got.Cycles != want[frame].Cycles || o.Settled(21) {
			t.Errorf("got %+v, %v; want %+v", got, err, want[frame])
		}
	}
	if got, err := o.Result(t.Context(), 40); err != nil || got.Cycles != 0 {
		t.Errorf("after the end: %+v, %v", got, err)
	}
}

func TestACursorStopsWhereTheAudioEnds(t *testing.T) {
	o := newOwner(t, 3, LongHistory)
	must(t, o.cursor.Seek(t.Context(), emu7720.FrameStart(100)))
	if err := o.cursor.Step(t.Context(), new(emu7720.Activity)); !errors.Is(err, ErrEnd) || o.cursor.Now().Clock() != emu7720.FrameStart(3).Clock() {
		t.Errorf("got %v at moment %d", err, o.cursor.Now())
	}
}

func TestASeekThatFailsLeavesTheCursorWhereItWas(t *testing.T) {
	o := newOwner(t, 20, LongHistory)
	must(t, o.cursor.Seek(t.Context(), emu7720.FrameStart(2)))
	before := o.cursor.State()
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	o.source.err = errors.New("unreadable")
	for ctx, want := range map[context.Context]error{cancelled: context.Canceled, t.Context(): o.source.err} {
		if err := o.cursor.Seek(ctx, emu7720.FrameStart(10)); !errors.Is(err, want) || o.cursor.State() != before {
			t.Errorf("got %v in frame %d, want %v", err, o.cursor.Frame(), want)
		}
	}
	o.source.err = nil
	o.expectFrames(t, 0, 20)
}

func TestOldHistoryIsDropped(t *testing.T) {
	const frames, keep = 7 * Spacing, 2 * Spacing
	o := newOwner(t, frames, keep)
	o.expectFrames(t, 0, frames)
	must(t, o.cursor.Seek(t.Context(), 0))
	if start := o.Start(); start > emu7720.FrameStart(frames-keep) || start < emu7720.FrameStart(frames-keep-Spacing) || o.cursor.Now() != start {
		t.Errorf("the history starts in frame %d", o.cursor.Frame())
	}
	expectStraightRun(t, o.cursor, o.Start()+emu7720.FrameStart(5))
}

// editAt changes a register that the firmware never uses, so that the change lasts.
func editAt(t *testing.T, c *Cursor, moment emu7720.Moment) emu7720.Moment {
	must(t, c.Seek(t.Context(), moment))
	c.DSP.SI = 0x1234
	must(t, c.Edit())
	return c.Now()
}

func TestAfterAnEditTheFramesComeAgain(t *testing.T) {
	const frames = Spacing + 10
	o := newOwner(t, frames, LongHistory)
	o.expectFrames(t, 0, frames)
	edit := editAt(t, o.cursor, emu7720.FrameStart(20)+5000)
	// Smoothing holds results back, so an edit can still change some earlier frames.
	o.expectFrames(t, int64(len(straightRun(t, edit).Results())), frames)
	must(t, o.cursor.Seek(t.Context(), emu7720.FrameStart(Spacing+1)))
	if o.cursor.DSP.SI != 0x1234 || o.source.reads != frames {
		t.Errorf("SI is %04X after the next checkpoint, and %d frames were read", o.cursor.DSP.SI, o.source.reads)
	}
}

func TestACursorRepeatsAnEditThatItStepsOver(t *testing.T) {
	o := newOwner(t, 5, LongHistory)
	edit := editAt(t, o.cursor, emu7720.FrameStart(2)+5000)
	expectStraightRun(t, o.cursor, edit-100)
	for o.cursor.Now() < edit+100 {
		must(t, o.cursor.Step(t.Context(), new(emu7720.Activity)))
		if edited := o.cursor.DSP.SI == 0x1234; edited != (o.cursor.Now() >= edit) {
			t.Fatalf("SI is %04X at moment %d, with the edit at %d", o.cursor.DSP.SI, o.cursor.Now(), edit)
		}
	}
}

func TestReloadRunsAllTheAudioOnTheNewFirmware(t *testing.T) {
	o := newOwner(t, 5, LongHistory)
	o.expectFrames(t, 0, 5)
	stuck := o.cursor.Firmware()
	var err error
	stuck.DSP, err = asm.Assemble(asm.DSP, "stuck.asm", " JMP $")
	must(t, err)
	must(t, o.cursor.Reload(t.Context(), stuck))
	o.expectFrames(t, 0, 5)
	if result, err := o.Result(t.Context(), 3); err != nil || !result.Overrun || o.cursor.Firmware() != stuck {
		t.Errorf("got %+v, %v", result, err)
	}
}

// Late firmware brings its results out several at a time, and the last such
// batch may reach into the silence that follows the audio.
func TestNoResultComesForAFrameAfterTheEnd(t *testing.T) {
	late, err := builtIn()
	must(t, err)
	source := strings.Replace(firmware.DSP(), "gain:   LDI", "gain: LDI @A,20000\nwaste: OP DEC ACCA\n JNZA waste\n LDI", 1)
	late.DSP, err = asm.Assemble(asm.DSP, "late.asm", source)
	must(t, err)
	for frames := int64(6); frames < 10; frames++ {
		o := newOwner(t, frames, LongHistory)
		must(t, o.cursor.Reload(t.Context(), late))
		o.expectFrames(t, 0, frames)
	}
}

// recording is an archive of the checkpoints that a timeline saved.
type recording struct {
	sawtooth
	checkpoints []Checkpoint
}

func (r *recording) Span() (first, end int64) { return 0, r.frames }

func (r *recording) Rewind(frame int64) (Checkpoint, error) {
	start := r.checkpoints[0]
	for _, c := range r.checkpoints {
		if c.State.Now() <= emu7720.FrameStart(frame) {
			start = c
		}
	}
	r.next = TapeStart(start.State)
	return start, nil
}

func (r *recording) Edits(from, to emu7720.Moment) ([]Checkpoint, error) {
	return slices.DeleteFunc(slices.Clone(r.checkpoints), func(c Checkpoint) bool {
		return !c.Edited || c.State.Now() < from || c.State.Now() >= to
	}), nil
}

func TestAnArchiveReachesEveryFrameWithItsEdits(t *testing.T) {
	const frames = farAhead + 2*Spacing
	o := newOwner(t, frames, LongHistory)
	archive := &recording{sawtooth: sawtooth{frames: frames}, checkpoints: o.Checkpoints()}
	o.Saved = func(c Checkpoint) { archive.checkpoints = append(archive.checkpoints, c) }
	editAt(t, o.cursor, emu7720.FrameStart(10)+5000)
	must(t, o.cursor.Seek(t.Context(), emu7720.FrameStart(frames)))

	replay, err := FromArchive(archive, 0, ShortHistory)
	must(t, err)
	cursor, err := replay.NewCursor()
	must(t, err)
	for _, frame := range []int64{frames - 5, 8, 12} {
		moment := emu7720.FrameStart(frame) + 777
		must(t, errors.Join(cursor.Seek(t.Context(), moment), o.cursor.Seek(t.Context(), moment)))
		if cursor.State() != o.cursor.State() {
			t.Errorf("the replay differs in frame %d", frame)
		}
	}
	if archive.reads > 2*Spacing {
		t.Errorf("%d frames were read, so the checkpoints went unused", archive.reads)
	}
}
