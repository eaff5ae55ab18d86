// Package input opens what a target is to hear: a file, a pipe, the microphone,
// the demo or a log's audio.
package input

import (
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"

	"lab7720/hw"
	"lab7720/internal/audio"
	"lab7720/internal/audio/sound"
	"lab7720/internal/audio/synth"
	"lab7720/internal/bench/logs"
	"lab7720/sessions"
)

// Options names the audio.
type Options struct {
	Path   string // "-" for standard input, "" for the demo
	Mic    bool   // instead of Path
	Format audio.Options
}

// Description says what kind of audio it is.
type Description struct {
	Source     string
	Length     int64 // in frames; -1 if unknown
	Streaming  bool  // frames arrive in their own time, from a pipe or a device
	OwnPace    bool  // the audio keeps its own time, whatever the target
	Rereadable bool  // the audio is a file or the demo
	// Truth gives the true pitch in Hz at a time in seconds; nil if unknown.
	Truth func(seconds float64) float64
}

// Endless reports whether stopping by hand is the proper end of the audio.
func (d Description) Endless() bool { return d.Streaming && !d.Rereadable }

// Input is open audio, as frames.
type Input struct {
	hw.Source
	About  Description
	Damage error // of a log that is not whole

	closers []io.Closer
}

// Open opens audio. Close it when done.
func Open(options Options) (*Input, error) {
	switch {
	case options.Mic && options.Path != "":
		return nil, errors.New("give either AUDIO or --mic, not both")
	case options.Mic:
		microphone, err := sound.OpenMicrophone()
		if err != nil {
			return nil, err
		}
		return throughCodec(microphone, Description{Source: "microphone", OwnPace: true}), nil
	case sessions.IsLog(options.Path):
		return openLog(options.Path)
	}
	recording, err := audio.OpenMono(options.Path, options.Format)
	if err != nil {
		return nil, err
	}
	return throughCodec(recording, describe(options.Path)), nil
}

func describe(path string) Description {
	switch path {
	case "":
		return Description{Source: "demo", Truth: synth.DemoPitch, Rereadable: true}
	case "-":
		return Description{Source: "standard input"}
	}
	info, err := os.Stat(path)
	return Description{Source: filepath.Base(path), Rereadable: err == nil && info.Mode().IsRegular()}
}

func throughCodec(samples audio.Source, about Description) *Input {
	codec := newCodecSource(samples)
	about.Length, about.Streaming = codec.length(), !about.Rereadable
	if about.Rereadable {
		return &Input{Source: codec, About: about, closers: []io.Closer{samples}}
	}
	background := newBackgroundSource(codec)
	return &Input{Source: background, About: about, closers: []io.Closer{background, samples}}
}

func openLog(path string) (*Input, error) {
	log, err := sessions.Open(path)
	if err != nil {
		return nil, err
	}
	first, end := log.AudioSpan()
	damage := logs.Damage(path, log)
	if first == end {
		return nil, errors.Join(damage, fmt.Errorf("%s holds no audio", path), log.Close())
	}
	about := Description{Source: filepath.Base(path), Length: end - first}
	return &Input{Source: logs.NewArchive(log), About: about, Damage: damage, closers: []io.Closer{log}}, nil
}

// Close releases the audio.
func (in *Input) Close() (err error) {
	for _, closer := range in.closers {
		err = errors.Join(err, closer.Close())
	}
	return err
}

// From makes an input of frames that come from elsewhere.
func From(source hw.Source, about Description, closer io.Closer) *Input {
	return &Input{Source: source, About: about, closers: []io.Closer{closer}}
}
