// Package input opens what a target is to hear: a file, a pipe, the microphone,
// the demo or a log's audio.
package input

import (
	"context"
	"errors"
	"io"
	"os"
	"path/filepath"

	"lab7720/hw"
	"lab7720/internal/audio"
	"lab7720/internal/audio/sound"
	"lab7720/internal/audio/synth"
	"lab7720/sessions"
)

// Options names the audio.
type Options struct {
	Path    string // "-" for standard input, "" for the demo
	Mic     bool   // instead of Path
	Format  audio.Options
	Degrade Degradation // not for a log
}

// Description says what kind of audio it is.
type Description struct {
	Source     string
	Degraded   string // how, in words
	Length     int64  // in frames; -1 if unknown
	Streaming  bool   // frames arrive in their own time, from a pipe or a device
	OwnPace    bool   // the audio keeps its own time, whatever the target
	Rereadable bool   // the audio is a file or the demo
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

// Open opens audio for the pitch board's codec. Close it when done.
func Open(options Options) (*Input, error) {
	recording, err := openRecording(options)
	if err != nil {
		return nil, err
	}
	if logged, ok := recording.Source.(*logAudio); ok && !logged.log.Header.Bare { // it has been through the codec
		first, end := logged.log.AudioSpan()
		return recording.input(logged.frames, end-first), nil
	}
	codec := newCodecSource(recording)
	return recording.input(codec, codec.length()), nil
}

// recording is open audio, as samples.
type recording struct {
	audio.Source
	about  Description
	damage error
}

func openRecording(options Options) (*recording, error) {
	switch {
	case options.Mic && options.Path != "":
		return nil, errors.New("give either AUDIO or --mic, not both")
	case options.Mic:
		microphone, err := sound.OpenMicrophone()
		if err != nil {
			return nil, err
		}
		return newRecording(microphone, Description{Source: "microphone", OwnPace: true}, options)
	case sessions.IsLog(options.Path):
		return openLog(options.Path)
	}
	samples, err := audio.OpenMono(options.Path, options.Format)
	if err != nil {
		return nil, err
	}
	return newRecording(samples, describe(options.Path), options)
}

func newRecording(source audio.Source, about Description, options Options) (*recording, error) {
	source, err := degraded(source, options)
	about.Degraded = options.Degrade.String()
	return &recording{Source: source, about: about}, err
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

// input hands the recording over, with the source that makes frames of it.
func (r *recording) input(frames hw.Source, length int64) *Input {
	_, logged := r.Source.(*logAudio)
	in := &Input{Source: frames, About: r.about, Damage: r.damage, closers: []io.Closer{r}}
	in.About.Length, in.About.Streaming = length, !r.about.Rereadable && !logged
	if in.About.Streaming {
		background := newBackgroundSource(frames)
		in.Source, in.closers = background, []io.Closer{background, r}
	}
	return in
}

// ReadPCM implements [hw.PCMSource].
func (in *Input) ReadPCM(ctx context.Context) (*hw.PCM, error) {
	frame, err := hw.ReadAudio(ctx, in.Source, 0, true)
	return frame.PCM, err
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
