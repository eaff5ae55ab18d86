package bench

import (
	"context"
	"fmt"
	"io"

	"lab7720/hw"
	"lab7720/internal/debugger/timeline"
	"lab7720/internal/sys/ring"
	"lab7720/sessions"
)

// replay is a log as a target. Its results are those recorded. For a log of the
// emulator, a board runs alongside to supply the detail that logs leave out.
type replay struct {
	log    *sessions.Log
	info   hw.Info
	next   int64
	rows   []sessions.Row
	audio  []hw.Audio
	checks ring.Ring[sessions.Check]
	batch  hw.Batch

	detailFrom int64              // the first frame to get detail; -1 for none
	board      *timeline.Timeline // nil until it is needed
	details    ring.Ring[*hw.Detail]
	detailed   int64 // the frame after the last in details
}

func (b *Bench) attachLog() error {
	log, err := b.openLog()
	if err != nil {
		return err
	}
	first, end := log.Span()
	if first == end {
		return fmt.Errorf("%s holds no results", b.options.Audio)
	}
	r := &replay{log: log, next: first, detailFrom: -1,
		checks: make(ring.Ring[sessions.Check], minimumKeep), details: make(ring.Ring[*hw.Detail], minimumKeep)}
	if start, err := log.CheckpointAt(0); err == nil { // without one, the results still replay
		b.about.Firmware, r.info = start.Firmware, start.Firmware.Info()
	}
	r.info.Name = "replay"
	for event, err := range log.Events() {
		if err != nil {
			return err
		}
		b.keep(event.Event)
	}
	b.target, b.replay, b.about.Replay, b.about.Length = r, r, true, end
	return nil
}

func (r *replay) Info() hw.Info { return r.info }

// Close does nothing: the bench closes the log.
func (r *replay) Close() error { return nil }

func (r *replay) Next(ctx context.Context) (batch hw.Batch, err error) {
	if len(r.rows) == 0 {
		if r.rows, err = r.log.ReadRows(r.next); err != nil {
			return batch, err
		} else if len(r.rows) == 0 {
			return batch, io.EOF
		}
	}
	row := r.rows[0]
	if len(r.audio) == 0 || r.audio[0].Frame < row.Frame {
		if r.audio, err = r.log.ReadAudio(row.Frame); err != nil {
			return batch, err
		}
	}
	if len(r.audio) > 0 && r.audio[0].Frame == row.Frame {
		batch.Audio, r.audio = r.audio[:1], r.audio[1:]
	}
	if detail := r.detail(ctx, row.Frame); detail != nil {
		row.Detail = detail
	}
	r.rows, r.next = r.rows[1:], row.Frame+1
	r.checks.Put(row.Frame, row.Check)
	r.batch.Results = append(r.batch.Results[:0], row.Result)
	batch.Results = r.batch.Results
	return batch, nil
}

// detail runs the board as far as a frame. If it cannot, the replay goes on without.
func (r *replay) detail(ctx context.Context, frame int64) *hw.Detail {
	if r.detailFrom < 0 || frame < r.detailFrom || !r.log.Emulated() {
		return nil
	}
	var err error
	if r.board == nil || frame-r.detailed > 2*logSpacing {
		r.board, err = timeline.FromArchive(NewArchive(r.log), frame, timeline.ShortHistory)
		r.detailed = 0
	}
	for err == nil && r.detailed <= frame {
		var batch hw.Batch
		batch, err = r.board.Next(ctx)
		for _, result := range batch.Results {
			r.details.Put(result.Frame, result.Detail)
			r.detailed = result.Frame + 1
		}
	}
	if err != nil {
		r.detailFrom = -1
	}
	if detail := r.details.At(frame); detail != nil {
		return *detail
	}
	return nil
}

func (r *replay) check(frame int64) sessions.Check {
	if check := r.checks.At(frame); check != nil {
		return *check
	}
	return sessions.Check{}
}

// seek makes the replay go on from one frame, with detail from another.
func (b *Bench) seek(frame, detailFrom int64) error {
	r := b.replay
	r.next, r.rows, r.audio, r.board, r.detailFrom = frame, nil, nil, nil, detailFrom
	b.waiting, b.released, b.ended, b.totals = nil, frame, false, Totals{}
	return b.references.start(frame)
}
