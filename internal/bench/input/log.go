package input

import (
	"context"
	"errors"
	"fmt"
	"path/filepath"

	"lab7720/hw"
	"lab7720/internal/bench/logs"
	"lab7720/sessions"
)

// logAudio is a log's audio as samples.
type logAudio struct {
	log    *sessions.Log
	frames *logs.Archive
	ready  []int16
}

func openLog(path string) (*recording, error) {
	log, err := sessions.Open(path)
	if err != nil {
		return nil, err
	}
	damage := logs.Damage(path, log)
	if first, end := log.AudioSpan(); first == end {
		return nil, errors.Join(damage, fmt.Errorf("%s holds no audio", path), log.Close())
	}
	samples := &logAudio{log: log, frames: logs.NewArchive(log)}
	return &recording{Source: samples, about: Description{Source: filepath.Base(path)}, damage: damage}, nil
}

func (a *logAudio) Rate() int    { return logs.Timing(a.log).SampleRate }
func (a *logAudio) Close() error { return a.log.Close() }

func (a *logAudio) Length() int64 {
	first, end := a.log.AudioSpan()
	length := (end - first) * hw.FrameSamples
	if last, _ := a.log.ReadAudio(end - 1); len(last) > 0 && last[0].PCM != nil { // Read meets any error again
		length -= int64(hw.FrameSamples - last[0].PCM.Count)
	}
	return length
}

func (a *logAudio) Read(dst []float32) (int, error) {
	if len(a.ready) == 0 {
		frame, err := a.frames.ReadPCM(context.Background())
		if err != nil {
			return 0, err
		}
		a.ready = frame.Samples[:frame.Count]
	}
	n := min(len(dst), len(a.ready))
	for i, sample := range a.ready[:n] {
		dst[i] = float32(sample) / (1 << 15)
	}
	a.ready = a.ready[n:]
	return n, nil
}
