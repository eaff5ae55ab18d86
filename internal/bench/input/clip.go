package input

import (
	"io"
	"time"

	"lab7720/internal/audio"
)

// Clip is a stretch of mono audio in memory.
type Clip struct {
	Name    string
	Rate    int
	Samples []float32
	Cut     bool // there is more than this
}

// Reread opens a file or the demo once more, at its own rate, without repeating its warnings.
func Reread(options Options) (audio.Source, error) {
	options.Format.Warn = nil
	source, err := audio.OpenMono(options.Path, options.Format)
	if err != nil {
		return nil, err
	}
	return degraded(source, options)
}

// ReadClip returns the start of a file, or of the demo, at its own rate.
func ReadClip(options Options, name string, longest time.Duration) (Clip, error) {
	source, err := Reread(options)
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
