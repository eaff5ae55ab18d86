package logs

import (
	"context"
	"errors"
	"fmt"

	"lab7720/hw"
	"lab7720/internal/bench/check"
	"lab7720/internal/debugger/timeline"
	"lab7720/internal/sys/ring"
	"lab7720/sessions"
)

// recentFrames is more than a result waits between Next and its check.
const recentFrames = 256

// Replay is a log as a target. Its results are those recorded. For a log of the
// emulator, a board runs alongside to supply the detail that logs leave out.
type Replay struct {
	log    *sessions.Log
	info   hw.Info
	next   int64
	heard  int64 // in a timed log, the next frame of audio
	rows   []sessions.Row
	audio  []hw.Audio
	checks ring.Ring[sessions.Check]
	batch  hw.Batch

	detailFrom int64              // the first frame to get detail; -1 for none
	board      *timeline.Timeline // nil until it is needed
	details    ring.Ring[*hw.Detail]
	detailed   int64 // the frame after the last in details
}

// OpenReplay opens a log at its first result.
func OpenReplay(path string) (*Replay, error) {
	log, err := sessions.Open(path)
	if err != nil {
		return nil, err
	}
	first, end := log.Span()
	if first == end {
		return nil, errors.Join(Damage(path, log), fmt.Errorf("%s holds no results", path), log.Close())
	}
	r := &Replay{log: log, next: first, detailFrom: -1,
		checks: make(ring.Ring[sessions.Check], recentFrames), details: make(ring.Ring[*hw.Detail], recentFrames)}
	if firmware := Firmware(log); firmware.DSP != nil {
		r.info = firmware.Info()
	}
	r.info.Name, r.info.Timing = "replay", Timing(log)
	if log.Header.Timed {
		r.describeReadings()
	}
	return r, nil
}

// Log returns the log, which is safe for concurrent use.
func (r *Replay) Log() *sessions.Log { return r.log }

// Info implements [hw.Target].
func (r *Replay) Info() hw.Info { return r.info }

// Close closes the log.
func (r *Replay) Close() error { return r.log.Close() }

// Next implements [hw.Target].
func (r *Replay) Next(ctx context.Context) (batch hw.Batch, err error) {
	if len(r.rows) == 0 {
		r.rows, err = r.log.ReadRows(r.next)
		if err != nil {
			return batch, err
		} else if len(r.rows) == 0 {
			return r.lastAudio()
		}
	}
	row := r.rows[0]
	if row.Timed {
		batch.Audio, err = r.audioUntil(r.info.Timing.AudioFrame(&row.Result))
		if err != nil || len(batch.Audio) > 0 {
			return batch, err
		}
	} else if len(r.audio) == 0 || r.audio[0].Frame < row.Frame {
		r.audio, err = r.log.ReadAudio(row.Frame)
		if err != nil {
			return batch, err
		}
	}
	if !row.Timed && len(r.audio) > 0 && r.audio[0].Frame == row.Frame {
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
func (r *Replay) detail(ctx context.Context, frame int64) *hw.Detail {
	if r.detailFrom < 0 || frame < r.detailFrom || !r.log.Emulated() {
		return nil
	}
	var err error
	if r.board == nil || frame-r.detailed > 2*CheckpointSpacing {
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

// SkipTo makes the replay go on from one frame, with detail from another.
func (r *Replay) SkipTo(frame, detailFrom int64) {
	r.next, r.rows, r.audio, r.board, r.detailFrom = frame, nil, nil, nil, detailFrom
	r.heard = r.audioBefore(frame)
}

// Judge returns the judge that repeats the checks in the log.
func (r *Replay) Judge() check.Judge { return recordedChecks{checks: r.checks} }

type recordedChecks struct {
	check.None
	checks ring.Ring[sessions.Check]
}

func (j recordedChecks) Check(result *hw.Result) (sessions.Check, check.Skip) {
	if recorded := j.checks.At(result.Frame); recorded != nil {
		return *recorded, check.NotRecorded
	}
	return j.None.Check(result)
}
