package bench

import (
	"errors"
	"fmt"
	"io"
	"path/filepath"

	"lab7720/hw"
	"lab7720/hw/emu7720"
	"lab7720/internal/audio"
	"lab7720/internal/audio/sound"
	"lab7720/internal/audio/synth"
	"lab7720/internal/bench/check/score"
	"lab7720/internal/bench/profile/builtin"
	"lab7720/internal/debugger/timeline"
	"lab7720/sessions"
)

// Open sets a bench up. Close it when done.
func Open(options Options) (*Bench, error) {
	if options.Mic && options.Audio != "" {
		return nil, errors.New("give either AUDIO or --mic, not both")
	}
	if err := options.checkPort(); err != nil {
		return nil, err
	}
	if options.Record != "" { // a log keeps registers and checks
		options.Detail, options.Check = true, true
	}
	references, err := newReferences(options)
	if err != nil {
		return nil, err
	}
	b := &Bench{options: options, references: references, about: About{Length: -1}}
	b.closers = append(b.closers, references)
	for _, prepare := range []func() error{b.attach, b.prepareReferences, b.loadTruth, b.recordFromStart} {
		if err := prepare(); err != nil {
			_ = b.Close() // the first error is the one to tell
			return nil, err
		}
	}
	return b, nil
}

func (b *Bench) attach() (err error) {
	switch options := b.options; {
	case options.Port.Name != "":
		err = b.attachPort()
	case !options.Rerun && options.Firmware == FirmwareFiles{} && sessions.IsLog(options.Audio):
		err = b.attachLog()
	default:
		var source hw.Source
		if source, err = b.openAudio(); err == nil {
			err = b.attachEmulator(source)
		}
	}
	if err != nil {
		return err
	}
	b.about.Target = b.target.Info()
	b.about.Target.Timing = b.about.Target.Timing.OrBoard()
	b.about.Profile = builtin.Default()
	b.about.Reference = b.about.Profile.Reference
	if limit := b.options.Frames; limit > 0 && b.replay == nil && (b.about.Length < 0 || b.about.Length > limit) {
		b.about.Length = limit
	}
	return nil
}

func (b *Bench) prepareReferences() error {
	if b.options.Check && b.replay == nil {
		b.checker = newChecker(len(b.references.heard))
	}
	if b.about.Rereadable && len(b.options.References) > 0 {
		return b.references.hearOriginal()
	}
	return nil
}

func (b *Bench) loadTruth() error {
	if b.options.Truth == "" {
		return nil
	}
	track, err := score.ReadTrack(b.options.Truth)
	b.truth = track
	b.about.Truth = func(seconds float64) float64 { return score.At(track, seconds) }
	return err
}

func (b *Bench) attachEmulator(source hw.Source) (err error) {
	if b.about.Firmware, err = b.options.Firmware.Load(); err != nil {
		return err
	}
	if b.options.Keep == 0 && b.options.Record == "" {
		b.target, err = emu7720.NewTarget(b.about.Firmware, source, emu7720.Options{Detail: b.options.Detail})
		return err
	}
	keep := int64(timeline.ShortHistory)
	if b.options.Keep > 0 {
		keep = timeline.LongHistory
	}
	if b.timeline, err = timeline.New(b.about.Firmware, source, keep); err != nil {
		return err
	}
	b.target, b.timeline.Pull, b.timeline.Saved = b.timeline, b.pull, b.saved
	return nil
}

// openAudio opens AUDIO, the demo or the microphone as frames for a target.
func (b *Bench) openAudio() (hw.Source, error) {
	path := b.options.Audio
	if sessions.IsLog(path) {
		return b.openLogAudio()
	}
	var input audio.Source
	var err error
	if b.options.Mic {
		input, err = sound.OpenMicrophone()
	} else {
		input, err = audio.OpenMono(path, b.options.AudioOptions)
	}
	if err != nil {
		return nil, err
	}
	b.closers = append(b.closers, input)
	switch {
	case b.options.Mic:
		b.about.Source, b.about.OwnPace = "microphone", true
	case path == "":
		b.about.Source, b.about.Truth = "demo", synth.DemoPitch
	case path == "-":
		b.about.Source = "standard input"
	default:
		b.about.Source = filepath.Base(path)
	}
	source := newCodecSource(input)
	if b.about.Length = source.length(); !b.options.Mic && rereadable(path) {
		b.about.Rereadable = true
		return source, nil
	}
	b.about.Streaming = true
	waiting := newWaitingSource(source)
	b.closers = append(b.closers, waiting)
	return waiting, nil
}

// OpenSource opens AUDIO or the microphone as frames, for a target that is on no bench.
func OpenSource(options Options) (hw.Source, io.Closer, error) {
	b := &Bench{options: options}
	source, err := b.openAudio()
	if err != nil {
		return nil, nil, errors.Join(err, b.Close())
	}
	return source, b, nil
}

// openLog opens AUDIO as a log, and tells of any damage.
func (b *Bench) openLog() (*sessions.Log, error) {
	log, err := sessions.Open(b.options.Audio)
	if err != nil {
		return nil, err
	}
	b.closers, b.about.Source = append(b.closers, log), filepath.Base(b.options.Audio)
	if b.damage = DamageOf(b.options.Audio, log); b.damage != nil {
		b.tell(b.damage.Error())
	}
	return log, nil
}

func (b *Bench) openLogAudio() (hw.Source, error) {
	log, err := b.openLog()
	if err != nil {
		return nil, err
	}
	first, end := log.AudioSpan()
	if first == end {
		return nil, fmt.Errorf("%s holds no audio", b.options.Audio)
	}
	b.about.Length = end - first
	return NewArchive(log), nil
}

// Damaged reports whether the bench reads a log that is not whole.
func (b *Bench) Damaged() bool { return b.damage != nil }
