package logs

import (
	"errors"

	"lab7720/hw"
	"lab7720/internal/debugger/timeline"
	"lab7720/sessions"
)

// CheckpointSpacing is the number of frames between a log's checkpoints. It
// bounds the running that a seek costs.
const CheckpointSpacing = 5 * timeline.Spacing

// Recorder writes a log between Start and Stop, and at other times drops what it
// is given. The zero value is stopped.
type Recorder struct {
	writer *sessions.Writer
	path   string
	header sessions.Header
}

// Start creates a log.
func (r *Recorder) Start(path string, header sessions.Header) error {
	if r.path != "" {
		return errors.New("a recording is already under way")
	}
	writer, err := sessions.Create(path, header)
	if err == nil {
		r.writer, r.path, r.header = writer, path, header
		open.Store(writer, nil)
	}
	return err
}

// Path returns the log that is being written, or "".
func (r *Recorder) Path() string { return r.path }

// Failed reports whether writing has gone wrong; Stop then says how.
func (r *Recorder) Failed() bool { return r.path != "" && r.writer.Err() != nil }

// Stop closes the log, if there is one.
func (r *Recorder) Stop() (err error) {
	r.write(func(w *sessions.Writer) { err = w.Close() })
	open.Delete(r.writer)
	*r = Recorder{}
	return err
}

func (r *Recorder) write(record func(*sessions.Writer)) {
	if r.path != "" {
		record(r.writer)
	}
}

// Retime records the target's timing if that is news, for a device may attach after its log has begun.
func (r *Recorder) Retime(timing hw.Timing) {
	if timing != r.header.Timing {
		r.header.Timing = timing
		r.write(func(w *sessions.Writer) { w.Revise(r.header) })
	}
}

// Audio records a frame that the target heard.
func (r *Recorder) Audio(audio *hw.Audio) { r.write(func(w *sessions.Writer) { w.Audio(audio) }) }

// Row records a result.
func (r *Recorder) Row(row *sessions.Row) { r.write(func(w *sessions.Writer) { w.Row(row) }) }

// Event records an event.
func (r *Recorder) Event(event hw.Event) { r.write(func(w *sessions.Writer) { w.Event(event) }) }

// Rewind voids the results from a frame on.
func (r *Recorder) Rewind(frame int64) { r.write(func(w *sessions.Writer) { w.Rewind(frame) }) }

// Checkpoints records the first of a timeline's checkpoints, and then as Checkpoint does.
func (r *Recorder) Checkpoints(checkpoints []timeline.Checkpoint) {
	r.write(func(w *sessions.Writer) { w.Checkpoint(sessions.Checkpoint(checkpoints[0])) })
	for _, checkpoint := range checkpoints[1:] {
		r.Checkpoint(checkpoint)
	}
}

// Checkpoint records a checkpoint if it is an edit, or one is due.
func (r *Recorder) Checkpoint(checkpoint timeline.Checkpoint) {
	if checkpoint.Edited || timeline.TapeStart(checkpoint.State)%CheckpointSpacing == 0 {
		r.write(func(w *sessions.Writer) { w.Checkpoint(sessions.Checkpoint(checkpoint)) })
	}
}
