// Package timeline runs the emulated board and remembers enough to return to
// any moment: the audio, and a copy of the board every three quarters of a second.
//
// The timeline's own board, the head, only ever runs on, as an [hw.Target]. A
// [Cursor] is a second board that moves about in the past behind it.
//
// The head is never behind a cursor: a cursor only repeats what the head has
// run, from a checkpoint and the remembered audio. So the source is read once
// and each result comes out once, however a cursor moves. An edit is the one
// exception. It takes the head back to the cursor, and what follows comes again.
package timeline

import (
	"context"
	"errors"
	"io"
	"slices"
	"sort"

	"lab7720/hw"
	"lab7720/hw/emu7720"
	"lab7720/internal/sys/ring"
)

const (
	// Spacing is the number of frames between checkpoints. A seek runs at most this many.
	Spacing = 48
	// LongHistory is a little over ten minutes, in frames.
	LongHistory = 38400
	// ShortHistory is enough for a timeline that no cursor uses.
	ShortHistory = 4 * Spacing

	// maxEdits bounds the checkpoints that changes by the user add.
	maxEdits = 400
	// maxSignalBytes bounds the signal values in all checkpoints. Firmware that marks
	// tens of thousands of values in every frame gets a shorter history.
	maxSignalBytes = 64 << 20
)

// Checkpoint is the board at one moment. It is never changed.
type Checkpoint struct {
	State    *emu7720.State
	Firmware emu7720.Firmware
	Edited   bool // it does not follow from what came before
}

// Archive is a source that also holds checkpoints, such as a session log.
type Archive interface {
	hw.Source
	// Rewind returns the last checkpoint before a frame starts, or else the
	// first, and makes the source go on from TapeStart of it.
	Rewind(frame int64) (Checkpoint, error)
	// Edits returns the edited checkpoints in from..to, to excluded, in order.
	Edits(from, to emu7720.Moment) ([]Checkpoint, error)
	// Span returns the first frame and the one after the last.
	Span() (first, end int64)
}

// TapeStart returns the first frame of audio that a board in this state needs.
func TapeStart(state *emu7720.State) int64 { return state.Samples / hw.FrameSamples }

// Timeline is not safe for concurrent use.
type Timeline struct {
	// Pull moves the head on by a frame. Cursors and Result call it when they need
	// a frame that has not been run; by default it calls Next and drops the batch.
	//
	// The bench must check and record every batch, so it sets Pull to its own Next,
	// which calls this timeline's. A debugger command thus re-enters the bench, on
	// the same goroutine. So the owner must hold no lock while a command runs, must
	// not move a cursor from within Pull, and must expect earlier batches to be
	// overwritten. Pull returns io.EOF at the end, and must otherwise move the head
	// or fail, or its caller would wait for ever.
	Pull func(ctx context.Context) error
	// Saved, if set, is told of each new checkpoint.
	Saved func(Checkpoint)

	source  hw.Source
	archive Archive // nil if the source is none, or no longer describes this timeline
	keep    int64

	head        *emu7720.Board
	tape        tape
	read        int64 // frames taken from the source
	length      int64 // of the source; -1 until it ends
	nextAudio   int64 // the next frame of audio to hand out
	nextResult  int64 // the next frame to get its result
	results     ring.Ring[hw.Result]
	checkpoints []Checkpoint
	batch       hw.Batch
}

// tape is the remembered audio, which the head and all cursors hear.
type tape struct{ ring.Ring[hw.Audio] }

func (t tape) Sample(index int64) byte {
	if frame := t.At(index / hw.FrameSamples); frame != nil {
		return frame.Codes[index%hw.FrameSamples]
	}
	return silence[0]
}

func (t tape) PCM(frame int64) *hw.PCM {
	if audio := t.At(frame); audio != nil {
		return audio.PCM
	}
	return nil
}

var silence = hw.SilentFrame()

// New powers a board on, and will remember the last keep frames.
func New(firmware emu7720.Firmware, source hw.Source, keep int64) (*Timeline, error) {
	size := keep + 3*Spacing
	t := &Timeline{source: source, keep: keep, length: -1, tape: tape{make(ring.Ring[hw.Audio], size)}, results: make(ring.Ring[hw.Result], size)}
	t.Pull = func(ctx context.Context) error { _, err := t.Next(ctx); return err }
	var err error
	if t.head, err = t.newBoard(firmware); err != nil {
		return nil, err
	}
	t.checkpoints = []Checkpoint{capture(t.head, false)}
	return t, nil
}

// FromArchive starts near a frame of an archive. Its cursors can reach every frame there.
func FromArchive(archive Archive, frame, keep int64) (*Timeline, error) {
	start, err := archive.Rewind(frame)
	if err != nil {
		return nil, err
	}
	t, err := New(start.Firmware, archive, keep)
	if err != nil {
		return nil, err
	}
	t.archive = archive
	return t, t.restart(start)
}

// restart forgets everything and goes on from an archive's checkpoint.
func (t *Timeline) restart(start Checkpoint) error {
	t.checkpoints, t.length = []Checkpoint{start}, -1
	t.read, t.nextAudio, t.nextResult = TapeStart(start.State), TapeStart(start.State), start.State.Monitor.Closed
	return restore(t.head, start)
}

func (t *Timeline) newBoard(firmware emu7720.Firmware) (*emu7720.Board, error) {
	return emu7720.NewBoard(firmware, t.tape, emu7720.Options{Detail: true})
}

func capture(board *emu7720.Board, edited bool) Checkpoint {
	state := board.State()
	return Checkpoint{State: &state, Firmware: board.Firmware(), Edited: edited}
}

func restore(board *emu7720.Board, checkpoint Checkpoint) error {
	board.Restore(checkpoint.State)
	if board.Firmware() == checkpoint.Firmware {
		return nil
	}
	return board.Load(checkpoint.Firmware)
}

// Info describes the board and its present firmware.
func (t *Timeline) Info() hw.Info { return t.head.Firmware().Info() }

// Pace turns this board's frames into moments.
func (t *Timeline) Pace() emu7720.Pace { return t.head.Pace() }

// Heard returns a frame of the remembered audio, or nil.
func (t *Timeline) Heard(frame int64) *hw.Audio { return t.tape.At(frame) }

// Close does nothing: the source belongs to the caller.
func (t *Timeline) Close() error { return nil }

// Next runs the head to the start of the next frame. After an edit, audio and
// results come again from the first frame that it can affect.
func (t *Timeline) Next(ctx context.Context) (hw.Batch, error) {
	t.batch = hw.Batch{Audio: t.batch.Audio[:0], Results: t.batch.Results[:0]}
	frame := t.Pace().FrameAt(t.head.Now()) + 1
	if err := t.feed(ctx, frame); err != nil {
		return t.batch, err
	}
	if t.length >= 0 && t.nextResult >= t.length && frame > t.length {
		return t.batch, io.EOF
	}
	for ; t.nextAudio <= frame && t.nextAudio < t.read; t.nextAudio++ {
		if audio := t.tape.At(t.nextAudio); audio != nil {
			t.batch.Audio = append(t.batch.Audio, *audio)
		}
	}
	err := t.runHead(t.Pace().FrameStart(frame))
	if frame%Spacing == 0 {
		t.save(capture(t.head, false))
	}
	return t.batch, err
}

// feed reads the source as far as a frame.
func (t *Timeline) feed(ctx context.Context, frame int64) error {
	for t.read <= frame && t.length < 0 {
		audio, err := hw.ReadAudio(ctx, t.source, t.read, t.head.Firmware().Bare != nil)
		if errors.Is(err, io.EOF) {
			t.length = t.read
			break
		} else if err != nil {
			return err
		}
		t.tape.Put(t.read, audio)
		t.read++
	}
	return nil
}

func (t *Timeline) runHead(end emu7720.Moment) error {
	var edits []Checkpoint
	if t.archive != nil {
		var err error
		if edits, err = t.archive.Edits(t.head.Now()+1, end+1); err != nil {
			return err
		}
	}
	for _, edit := range edits {
		t.head.RunUntil(edit.State.Now())
		t.collect()
		edit.State.TakeDetail(new(t.head.State()))
		if err := restore(t.head, edit); err != nil {
			return err
		}
		t.save(edit)
	}
	t.head.RunUntil(end)
	t.collect()
	return nil
}

func (t *Timeline) collect() {
	for _, result := range t.head.Results() {
		if t.length < 0 || result.Frame < t.length {
			t.batch.Results = append(t.batch.Results, result)
			result.Detail = nil
			t.results.Put(result.Frame, result)
		}
		t.nextResult = result.Frame + 1
	}
}

// save adds a checkpoint, and drops the oldest that are beyond the limits.
func (t *Timeline) save(checkpoint Checkpoint) {
	if t.latest().State.Now() == checkpoint.State.Now() && !checkpoint.Edited {
		return
	}
	t.checkpoints = append(t.checkpoints[:t.before(checkpoint.State.Now()-1)+1], checkpoint)
	oldest := t.before(t.Pace().FrameStart(t.read - t.keep))
	oldest = max(oldest, len(t.checkpoints)-int(t.keep/Spacing)-maxEdits, 0)
	for i, size := len(t.checkpoints)-1, 0; i > oldest; i-- {
		size += t.checkpoints[i].State.SignalBytes()
		if size > maxSignalBytes {
			oldest = i
		}
	}
	t.checkpoints = slices.Delete(t.checkpoints, 0, oldest)
	if t.Saved != nil {
		t.Saved(checkpoint)
	}
}

// before returns the index of the last checkpoint at or before a moment, or -1.
func (t *Timeline) before(moment emu7720.Moment) int {
	return sort.Search(len(t.checkpoints), func(i int) bool { return t.checkpoints[i].State.Now() > moment }) - 1
}

// latest returns the newest checkpoint.
func (t *Timeline) latest() Checkpoint { return t.checkpoints[len(t.checkpoints)-1] }

// Checkpoints returns those that are remembered, oldest first.
func (t *Timeline) Checkpoints() []Checkpoint { return slices.Clone(t.checkpoints) }

// Start returns the earliest moment that can be reached.
func (t *Timeline) Start() emu7720.Moment {
	if t.archive != nil {
		if first, _ := t.archive.Span(); first > 0 {
			return t.Pace().FrameStart(first)
		}
		return 0
	}
	return t.checkpoints[0].State.Now()
}

// Length returns the number of frames of audio, or -1 while that is unknown.
func (t *Timeline) Length() int64 {
	if t.archive != nil {
		_, end := t.archive.Span()
		return end
	}
	return t.length
}

// Settled reports whether a frame's result has come.
func (t *Timeline) Settled(frame int64) bool { return frame < t.nextResult }

// Has reports whether a frame's result has come and is remembered.
func (t *Timeline) Has(frame int64) bool { return t.Settled(frame) && t.results.At(frame) != nil }

// Result returns a frame's final result, running the head on if need be.
func (t *Timeline) Result(ctx context.Context, frame int64) (hw.Result, error) {
	for t.nextResult <= frame {
		if err := t.Pull(ctx); errors.Is(err, io.EOF) {
			break
		} else if err != nil {
			return hw.Result{}, err
		}
	}
	if result := t.results.At(frame); result != nil && frame < t.nextResult {
		return *result, nil
	}
	return hw.Result{Frame: frame}, nil
}
