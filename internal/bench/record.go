package bench

import (
	"cmp"
	"errors"
	"fmt"
	"time"

	"lab7720/hw"
	"lab7720/internal/bench/check"
	"lab7720/internal/bench/profile/builtin"
	"lab7720/internal/bench/target"
	"lab7720/internal/debugger/timeline"
	"lab7720/sessions"
)

func (b *Bench) recordFromStart() error {
	if b.options.Record == "" {
		return nil
	}
	return b.Record(b.options.Record, func(int64) []Row { return nil })
}

// Record starts a log with all that the bench remembers. earlier returns the
// rows so far, from a frame on.
func (b *Bench) Record(path string, earlier func(from int64) []Row) error {
	if b.about.Replay {
		return errors.New("this is a replay; with --rerun the log's audio runs, and can be recorded, anew")
	}
	header := sessions.Header{
		Created: time.Now(), Program: b.options.Program, Target: b.about.Target.Name, Source: b.about.Source, Settings: b.options.Settings,
		Timing: b.about.Target.Timing, Reference: cmp.Or(b.about.Reference, builtin.NoReference),
	}
	header.Bare, header.Timed = b.about.Firmware.Bare != nil, b.about.Target.Timed
	if err := b.recorder.Start(path, header); err != nil {
		return err
	}
	from := max(b.due-int64(len(b.heard)), 0)
	if board, ok := b.target.(*target.Remembering); ok {
		checkpoints := board.Line.Checkpoints()
		from = timeline.TapeStart(checkpoints[0].State)
		b.recorder.Checkpoints(checkpoints)
		for frame := from; frame < b.due && header.Bare; frame++ { // only the board has it in 16 bits
			if audio := board.Line.Heard(frame); audio != nil {
				b.recorder.Audio(audio)
			}
		}
	}
	for frame := from; frame < b.due && !header.Bare; frame++ {
		if codes := b.heard.At(frame); codes != nil {
			b.recorder.Audio(&hw.Audio{Frame: frame, Codes: *codes})
		}
	}
	if header.Timed { // its rows are not numbered as its audio is
		from = 0
	}
	for _, row := range earlier(from) {
		b.recorder.Row(&row.Row)
	}
	b.standard.Record(b.detectors, b.about.Truth != nil, from)
	for _, event := range b.events {
		b.recorder.Event(event)
	}
	return nil
}

// StopRecording closes the log. A failure, such as a full disk, is told but
// does not end the run.
func (b *Bench) StopRecording() (whole bool) {
	b.standard.Flush()
	findings := b.referee.findings(b.ended)
	for i := range findings { // as they stand, since no more of the run will be in the log
		findings[i].Ended = true
	}
	b.recorder.Findings(b.released, findings)
	recording, err := b.recorder.Path() != "", b.recorder.Stop()
	if err != nil {
		b.options.Tell(fmt.Sprintf("the recording stopped near frame %d: %v; the log keeps what was written before", b.released, err))
	}
	return recording && err == nil
}

// Log returns the log that is being replayed, if the target is one. It is safe
// for concurrent use.
func (b *Bench) Log() (log *sessions.Log, replayed bool) {
	if r, ok := b.target.(*target.Replay); ok {
		return r.Log(), true
	}
	return nil, false
}

// SkipTo makes a replay go on from one frame, with detail from another.
func (b *Bench) SkipTo(frame, detailFrom int64) error {
	r, ok := b.target.(*target.Replay)
	if !ok {
		return errors.New("only a replay can skip")
	}
	r.SkipTo(frame, detailFrom)
	heard := r.NextAudio()
	b.timed.restart(heard)
	b.waiting, b.due, b.released, b.standing, b.ended, b.totals = nil, heard, frame, 0, false, check.Totals{}
	return errors.Join(b.detectors.Restart(heard), b.referee.choose())
}
