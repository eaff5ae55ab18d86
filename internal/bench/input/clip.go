package input

import (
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
	clip.Samples, clip.Cut, err = audio.ReadUpTo(source, longest)
	return clip, err
}
