// Package logs does the bench's work with session logs: recording one, replaying
// it as a target, running it again to verify it, and comparing two.
package logs

import (
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"strings"

	"lab7720/hw"
	"lab7720/hw/emu7720"
	"lab7720/internal/debugger/timeline"
	"lab7720/sessions"
)

const (
	// maxGap is the longest stretch of missing audio that silence fills: a day, in frames.
	maxGap = 24 * 3600 * hw.SampleRate / hw.FrameSamples
	// lookAheadFrames is how many results before it a frame's audio is taken to affect.
	lookAheadFrames = 3
)

// Archive is a log's audio as a source, and its checkpoints for a timeline.
type Archive struct {
	log    *sessions.Log
	next   int64
	buffer []hw.Audio

	// The results from lackFrom up to lackUntil depend on audio that is missing, as
	// far as has been read. A checkpoint after the hole ends the stretch.
	lackFrom, lackUntil int64
}

// NewArchive starts at a log's first frame of audio.
func NewArchive(log *sessions.Log) *Archive {
	first, _ := log.AudioSpan()
	return &Archive{log: log, next: first}
}

// ReadFrame gives silence for audio that is missing.
func (a *Archive) ReadFrame(context.Context) (hw.Frame, error) {
	audio, err := a.read()
	return audio.Codes, err
}

// ReadPCM implements [hw.PCMSource].
func (a *Archive) ReadPCM(context.Context) (*hw.PCM, error) {
	audio, err := a.read()
	return audio.Linear(), err
}

func (a *Archive) read() (audio hw.Audio, err error) {
	if len(a.buffer) == 0 {
		a.buffer, err = a.log.ReadAudio(a.next)
		if err != nil {
			return audio, err
		} else if len(a.buffer) == 0 {
			return audio, io.EOF
		}
	}
	switch gap := a.buffer[0].Frame - a.next; {
	case gap > maxGap:
		return audio, fmt.Errorf("the log has no audio for over a day, from frame %d", a.next)
	case gap > 0:
		if a.lackUntil <= a.next {
			a.lackFrom = a.next - lookAheadFrames
		}
		audio.Codes, a.lackUntil = hw.SilentFrame(), math.MaxInt64
	default:
		audio, a.buffer = a.buffer[0], a.buffer[1:]
	}
	a.next++
	return audio, nil
}

func (a *Archive) lacksAudioFor(frame int64) bool { return frame >= a.lackFrom && frame < a.lackUntil }

// Span returns the frames that have audio.
func (a *Archive) Span() (first, end int64) { return a.log.AudioSpan() }

// Rewind goes to the last checkpoint before a frame starts.
func (a *Archive) Rewind(frame int64) (timeline.Checkpoint, error) {
	checkpoint, err := a.log.CheckpointAt(max(emu7720.Pace(Timing(a.log).SampleRate).FrameStart(frame)-1, 0))
	if err != nil {
		return timeline.Checkpoint{}, err
	}
	a.next, a.buffer = timeline.TapeStart(checkpoint.State), nil
	if frame-a.next > maxGap {
		return timeline.Checkpoint{}, fmt.Errorf("the log has no checkpoint within a day of frame %d", frame)
	}
	return timeline.Checkpoint(checkpoint), nil
}

// Edits returns the changes that the user made in a stretch of time.
func (a *Archive) Edits(from, to emu7720.Moment) (edits []timeline.Checkpoint, err error) {
	logged, err := a.log.Edits(from, to)
	for _, edit := range logged {
		edits = append(edits, timeline.Checkpoint(edit))
		a.lackUntil = min(a.lackUntil, edit.State.Frame()+1)
	}
	return edits, err
}

type harmless struct{ error }

// Lost reports whether an error of Damage means that records are missing.
func Lost(damage error) bool { return damage != nil && !errors.As(damage, new(harmless)) }

func lacksRecords(log *sessions.Log) bool { return Lost(Damage("", log)) }

// Damage returns an error that lists a log's damage, or nil if it is whole.
func Damage(path string, log *sessions.Log) error {
	const listed = 10
	damage := log.Damage()
	if len(damage) == 0 {
		return nil
	}
	if len(damage) == 1 && damage[0].Harmless() {
		return harmless{fmt.Errorf("warning: %s: %v", path, damage[0])}
	}
	var lines []string
	for _, d := range damage[:min(len(damage), listed)] {
		lines = append(lines, fmt.Sprintf("%s: %v", path, d))
	}
	if len(damage) > listed {
		lines = append(lines, fmt.Sprintf("and in %d more places", len(damage)-listed))
	}
	return errors.New(strings.Join(lines, "\n"))
}
