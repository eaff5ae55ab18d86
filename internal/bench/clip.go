package bench

import (
	"errors"
	"io"
	"time"

	"lab7720/hw"
	"lab7720/internal/audio"
	"lab7720/internal/dsp/mulaw"
)

// Clip is a stretch of mono audio in memory.
type Clip struct {
	Name    string
	Rate    int
	Samples []float32
	Cut     bool // there is more than this
}

// Clip returns the start of the bench's file at its own rate or, where there is
// no file to read again, the latest that the target heard.
func (l *Live) Clip(longest time.Duration) (Clip, error) {
	status := l.Status()
	if status.Rereadable {
		return readClip(l.bench.options, status.Source, longest)
	}
	from := status.Last + 1 - int64(longest/hw.FrameDuration)
	clip := Clip{Name: status.Source, Rate: hw.SampleRate, Cut: from > 0}
	for _, row := range l.Rows(nil, from, status.Last) {
		if row.HasAudio {
			clip.Samples = mulaw.AppendSamples(clip.Samples, row.Audio[:])
		}
	}
	if len(clip.Samples) == 0 {
		return clip, errors.New("no audio has come from the target yet")
	}
	return clip, nil
}

func readClip(options Options, name string, longest time.Duration) (Clip, error) {
	options.AudioOptions.Warn = nil // the bench has said it all once
	source, err := audio.OpenMono(options.Audio, options.AudioOptions)
	if err != nil {
		return Clip{}, err
	}
	defer source.Close()
	clip := Clip{Name: name, Rate: source.Rate()}
	limit := int(longest.Seconds() * float64(clip.Rate))
	block := make([]float32, 1<<15)
	for len(clip.Samples) <= limit {
		n, err := source.Read(block)
		clip.Samples = append(clip.Samples, block[:n]...)
		if err == io.EOF {
			return clip, nil
		} else if err != nil {
			return clip, err
		}
	}
	clip.Samples, clip.Cut = clip.Samples[:limit], true
	return clip, nil
}
