package bench

import (
	"errors"
	"fmt"
	"time"

	"lab7720/hw"
	"lab7720/internal/debugger/timeline"
	"lab7720/sessions"
)

// logSpacing is the number of frames between a log's checkpoints. It bounds
// the running that a seek costs.
const logSpacing = 5 * timeline.Spacing

func (b *Bench) recordFromStart() error {
	if b.options.Record == "" {
		return nil
	}
	return b.record(b.options.Record, func(int64) []Row { return nil })
}

// record starts a log with all that the bench remembers. earlier returns the
// rows so far, from a frame on.
func (b *Bench) record(path string, earlier func(from int64) []Row) (err error) {
	if b.replay != nil {
		return errors.New("this is a replay; with --rerun the log's audio runs, and can be recorded, anew")
	}
	if b.recorder, err = sessions.Create(path, b.header()); err != nil {
		return err
	}
	b.about.Recording = path
	from := max(b.references.next-int64(len(b.references.heard)), 0)
	if b.timeline != nil {
		for i, checkpoint := range b.timeline.Checkpoints() {
			if i == 0 {
				from = timeline.TapeStart(checkpoint.State)
			}
			if i == 0 || worthLogging(checkpoint) {
				b.recorder.Checkpoint(sessions.Checkpoint(checkpoint))
			}
		}
	}
	for frame := from; frame < b.references.next; frame++ {
		if heard := b.references.heard.At(frame); heard != nil {
			b.recorder.Audio(&hw.Audio{Frame: frame, Codes: heard.Audio})
		}
	}
	for _, row := range earlier(from) {
		b.recorder.Row(&row.Row)
	}
	for _, event := range b.events {
		b.recorder.Event(event)
	}
	return nil
}

func worthLogging(checkpoint timeline.Checkpoint) bool {
	return checkpoint.Edited || timeline.TapeStart(checkpoint.State)%logSpacing == 0
}

func (b *Bench) header() sessions.Header {
	o := b.options
	return sessions.Header{Created: time.Now(), Program: o.Program, Target: b.about.Target.Name, Source: b.about.Source, Settings: o.Settings}
}

// saved follows the timeline's checkpoints.
func (b *Bench) saved(checkpoint timeline.Checkpoint) {
	if checkpoint.Edited {
		b.about.Firmware, b.about.Target = checkpoint.Firmware, checkpoint.Firmware.Info()
		b.rewind(checkpoint.State.Monitor.Closed)
	}
	if b.recorder != nil && worthLogging(checkpoint) {
		b.recorder.Checkpoint(sessions.Checkpoint(checkpoint))
	}
}

func (b *Bench) checkRecorder() {
	if b.recorder != nil && b.recorder.Err() != nil {
		b.StopRecording()
	}
}

// StopRecording closes the log. A failure, such as a full disk, is told but
// does not end the run.
func (b *Bench) StopRecording() (whole bool) {
	err := b.recorder.Close()
	if err != nil {
		b.tell(fmt.Sprintf("the recording stopped near frame %d: %v; the log keeps what was written before", b.released, err))
	}
	b.recorder, b.about.Recording = nil, ""
	return err == nil
}
