package lab

import (
	"path/filepath"

	"lab7720/hw"
	"lab7720/hw/emu7720"
	"lab7720/internal/audio"
	"lab7720/internal/synth"
)

// Open sets a bench up. Close it when done.
func Open(options Options) (*Bench, error) {
	references, err := newReferences(options)
	if err != nil {
		return nil, err
	}
	b := &Bench{options: options, references: references, about: About{Length: -1}}
	if err := b.attach(); err != nil {
		_ = b.Close() // the first error is the one to tell
		return nil, err
	}
	if options.Frames > 0 && (b.about.Length < 0 || b.about.Length > options.Frames) {
		b.about.Length = options.Frames
	}
	return b, nil
}

func (b *Bench) attach() error {
	if b.options.Port.Name != "" {
		return b.attachPort()
	}
	source, err := b.openAudio()
	if err != nil {
		return err
	}
	return b.attachEmulator(source)
}

func (b *Bench) attachEmulator(source hw.Source) error {
	firmware, err := b.options.Firmware.Load()
	if err != nil {
		return err
	}
	target, err := emu7720.NewTarget(firmware, source, emu7720.Options{Detail: b.options.Detail})
	if err != nil {
		return err
	}
	b.target, b.closers = target, append(b.closers, target)
	return nil
}

func (b *Bench) openAudio() (hw.Source, error) {
	path := b.options.Audio
	sound, err := audio.OpenMono(path, b.options.AudioOptions)
	if err != nil {
		return nil, err
	}
	b.closers = append(b.closers, sound)
	switch path {
	case "":
		b.about.Source, b.about.Truth = "demo", synth.DemoPitch
	case "-":
		b.about.Source = "standard input"
	default:
		b.about.Source = filepath.Base(path)
	}
	source := newCodecSource(sound)
	if b.about.Length = source.length(); b.about.Length >= 0 && path != "-" {
		b.about.Rereadable = true
		return source, nil
	}
	b.about.Streaming = true
	waiting := newWaitingSource(source)
	b.closers = append(b.closers, waiting)
	return waiting, nil
}
