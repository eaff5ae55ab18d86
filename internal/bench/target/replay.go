package target

import (
	"errors"
	"path/filepath"

	"lab7720/internal/bench/check"
	"lab7720/internal/bench/input"
	"lab7720/internal/bench/logs"
	"lab7720/internal/debugger/timeline"
)

// Replay is a log's results.
type Replay struct {
	*logs.Replay
	about Description
}

func openReplay(path string) (Target, error) {
	r, err := logs.OpenReplay(path)
	if err != nil {
		return nil, err
	}
	log := r.Log()
	_, end := log.Span()
	audio := input.Description{Source: filepath.Base(path), Length: end}
	return &Replay{r, Description{Description: audio, Firmware: logs.Firmware(log), Damage: logs.Damage(path, log)}}, nil
}

// Describe implements Target.
func (r *Replay) Describe() Description { return r.about }

// DefaultReference implements Referenced.
func (r *Replay) DefaultReference() (string, check.Judge) { return logs.Reference(r.Log()), r.Judge() }

// HasBoard implements Rewindable.
func (r *Replay) HasBoard() bool { return r.Log().Emulated() }

// Timeline implements Rewindable.
func (r *Replay) Timeline() (*timeline.Timeline, error) {
	if !r.HasBoard() {
		return nil, errors.New("this log is of a real device, so it holds no board to debug; with --rerun its audio runs on the emulator")
	}
	return timeline.FromArchive(logs.NewArchive(r.Log()), 0, timeline.LongHistory)
}
