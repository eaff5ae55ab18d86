package bench

import (
	"cmp"
	"errors"
	"slices"

	"lab7720/hw"
	"lab7720/hw/serial"
	"lab7720/internal/bench/detect"
	"lab7720/internal/bench/input"
	"lab7720/internal/sys/ring"
	"lab7720/sessions"
)

// minimumKeep is more frames than any detector or target lags behind the audio.
const minimumKeep = 256

// Open sets a bench up. Close it when done.
func Open(options Options) (_ *Bench, err error) {
	if err := options.checkPort(); err != nil {
		return nil, err
	}
	if err := options.checkDegrade(); err != nil {
		return nil, err
	}
	if err := options.chooseBoard(); err != nil {
		return nil, err
	}
	b := &Bench{options: options.complete(), observer: unobserved{}, detectors: new(detect.Panel)}
	b.heard = make(ring.Ring[hw.Frame], max(options.Keep, minimumKeep))
	b.linear = make(ring.Ring[*hw.PCM], len(b.heard))
	b.debugging.bench = b
	if err := b.loadTruth(); err != nil {
		return nil, err
	}
	b.target, err = b.newTarget()
	if err != nil {
		return nil, err
	}
	b.refresh()
	for _, prepare := range []func() error{b.chooseReference, b.startDetectors, b.recordFromStart} {
		if err := prepare(); err != nil {
			_ = b.Close() // the first error is the one to tell
			return nil, err
		}
	}
	return b, nil
}

func (b *Bench) newTarget() (target, error) {
	switch options := b.options; {
	case options.Port.Protocol == serial.MuLaw:
		return b.newEmulatorOnPort()
	case options.Port.Name != "":
		return b.newDevice()
	case !options.Rerun && !options.Mic && !options.Firmware.Given() && sessions.IsLog(options.Audio):
		return b.newReplay()
	case options.Firmware.Bare():
		return b.newBare()
	}
	audio, err := b.openInput()
	if err != nil {
		return nil, err
	}
	return b.emulate(audio)
}

func (b *Bench) emulate(audio *input.Input) (target, error) {
	emulator, err := b.newEmulator(audio)
	if err != nil {
		return nil, errors.Join(err, audio.Close())
	}
	return emulator, nil
}

func (b *Bench) openInput() (*input.Input, error) {
	audio, err := input.Open(b.options.Input())
	if err == nil {
		b.noteDamage(audio.Damage)
	}
	return audio, err
}

func (b *Bench) noteDamage(damage error) {
	if damage != nil {
		b.damaged = true
		b.options.Tell(damage.Error())
	}
}

// startDetectors lets them hear the recording itself, where it can be read a second time.
func (b *Bench) startDetectors() (err error) {
	o := b.options
	options := detect.Options{Names: o.Detectors, MinHz: o.MinHz, MaxHz: o.MaxHz, Timing: b.about.Target.Timing, Keep: len(b.heard)}
	options.Warn = b.warn
	if err := b.addBaseline(&options); err != nil {
		return err
	}
	if named := o.Port.Name == "" || o.Audio != ""; named && b.about.Rereadable && len(o.Detectors) > 0 {
		options.Original, err = input.Reread(o.Input())
		if err != nil {
			return err
		}
	}
	return b.startPanel(options)
}

// refresh takes up what the target says of itself, which can change as it runs.
func (b *Bench) refresh() {
	about, firmware, signals := &b.about, b.about.Firmware, b.about.Target.Signals
	b.target.describe(about)
	about.Target = b.target.Info()
	about.Target.Timing = about.Target.Timing.OrBoard()
	about.Target.OwnPace = about.Target.OwnPace || about.OwnPace
	b.describeTruth()
	if limit := b.options.Frames; limit > 0 && !about.Replay && (about.Length < 0 || about.Length > limit) {
		about.Length = limit
	}
	b.recorder.Retime(about.Target.Timing)
	if about.Firmware != firmware || !slices.Equal(about.Target.Signals, signals) {
		b.fitProfile()
	}
}

// warn tells of something in the audio.
func (b *Bench) warn(warning string) {
	if warn := b.options.AudioOptions.Warn; warn != nil {
		warn(cmp.Or(b.options.Audio, b.about.Source) + ": " + warning)
	}
}
