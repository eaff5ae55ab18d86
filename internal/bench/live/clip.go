package live

import (
	"errors"
	"time"

	"lab7720/internal/bench/input"
	"lab7720/internal/dsp/mulaw"
)

// Clip returns the start of the bench's file at its own rate or, where there is
// no file to read again, the latest that the target heard.
func (l *Live) Clip(longest time.Duration) (input.Clip, error) {
	status := l.Status()
	if status.Rereadable {
		return input.ReadClip(l.options.Input(), status.Source, longest)
	}
	timing := status.Target.Timing
	from := status.Last + 1 - int64(longest/timing.FrameDuration())
	clip := input.Clip{Name: status.Source, Rate: timing.SampleRate, Cut: from > 0}
	for _, row := range l.Rows(nil, from, status.Last) {
		for i := range row.Since {
			if row.Since[i].HasAudio {
				clip.Samples = mulaw.AppendSamples(clip.Samples, row.Since[i].Audio[:])
			}
		}
		if row.HasAudio && !row.Timed {
			clip.Samples = mulaw.AppendSamples(clip.Samples, row.Audio[:])
		}
	}
	if len(clip.Samples) == 0 {
		return clip, errors.New("no audio has come from the target yet")
	}
	return clip, nil
}
