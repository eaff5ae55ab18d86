package bench

import (
	"cmp"
	"slices"
	"time"

	"lab7720/hw"
	"lab7720/internal/bench/detect"
	"lab7720/internal/bench/input"
	"lab7720/internal/bench/logs"
	"lab7720/internal/bench/standard"
	"lab7720/internal/bench/target"
	"lab7720/internal/debugger/timeline"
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
	b.standard = standard.Keeper{Recorder: &b.recorder, Note: b.options.Note}
	if options.Truth != "" {
		b.standard.Track, err = ReadTruth(b.options)
	}
	if err == nil {
		err = b.openTarget()
	}
	if err != nil {
		return nil, err
	}
	b.referee = referee{options: &b.options, about: &b.about, target: b.target, heard: b.heard}
	b.refresh()
	for _, prepare := range []func() error{b.readEvents, b.referee.choose, b.startDetectors, b.recordFromStart} {
		if err := prepare(); err != nil {
			_ = b.Close() // the first error is the one to tell
			return nil, err
		}
	}
	return b, nil
}

func (b *Bench) openTarget() (err error) {
	options := b.options.target()
	if track := b.standard.Track; track != nil {
		options.Scoring.TruthEnd = time.Duration(track.End() * float64(time.Second))
	}
	options.Event, options.Pull = b.keep, b.Pull
	options.Saved = func(checkpoint timeline.Checkpoint) {
		if checkpoint.Edited {
			b.refresh()
			b.rewind(checkpoint.State.Monitor.Closed)
		}
		b.recorder.Checkpoint(checkpoint)
	}
	b.target, err = target.Open(options)
	if err != nil {
		return err
	}
	about := b.target.Describe()
	if about.Damage != nil {
		b.options.Tell(about.Damage.Error())
	}
	b.port, b.damaged = about.Port, logs.Lost(about.Damage)
	_, b.about.Replay = b.Log()
	return nil
}

// readEvents takes in all of a replay's at once.
func (b *Bench) readEvents() error {
	if log, replayed := b.Log(); replayed {
		for event, err := range log.Events() {
			if err != nil {
				return err
			}
			b.remember(event.Event)
		}
	}
	return nil
}

// startDetectors lets them hear the recording itself, where it can be read a
// second time, and takes up what a log given as audio knows of their scores.
func (b *Bench) startDetectors() (err error) {
	o := b.options
	options := detect.Options{Names: o.Detectors, MinHz: o.MinHz, MaxHz: o.MaxHz, Timing: b.about.Target.Timing, Keep: len(b.heard)}
	options.Warn = b.warn
	if err := b.baseline.join(&options, &b.options, b.about.Target); err != nil {
		return err
	}
	log, replayed := b.Log()
	if scored := len(options.Names) > 0 || o.Record != ""; !replayed && scored && sessions.IsLog(o.Audio) {
		log, err = sessions.Open(o.Audio)
		if err != nil {
			return err
		}
		defer log.Close()
	}
	if named := o.Port.Name == "" || o.Audio != ""; log != nil {
		err = b.standard.Adopt(o.Audio, log, replayed, &options)
		b.refresh()
	} else if named && b.about.Rereadable && len(o.Detectors) > 0 {
		options.Original, err = input.Reread(o.Input())
	}
	if err != nil {
		return err
	}
	b.standard.Follow(&options)
	b.detectors, err = detect.NewPanel(options)
	b.timed = timedRows{about: &b.about, heard: b.heard, detectors: b.detectors}
	return err
}

// refresh takes up what the target says of itself, which can change as it runs.
func (b *Bench) refresh() {
	about, now := &b.about, b.target.Describe()
	firmware, signals := about.Firmware, about.Target.Signals
	about.Description, about.Firmware, about.Target = now.Description, now.Firmware, b.target.Info()
	about.Target.Timing = about.Target.Timing.OrBoard()
	about.Target.OwnPace = about.Target.OwnPace || about.OwnPace
	about.Truth, about.TruthLacksVoicing = b.standard.Truth(about.Truth)
	if limit := b.options.Frames; limit > 0 && !about.Replay && (about.Length < 0 || about.Length > limit) {
		about.Length = limit
	}
	b.recorder.Retime(about.Target.Timing)
	if about.Firmware != firmware || !slices.Equal(about.Target.Signals, signals) {
		b.referee.fitProfile()
	}
}

// warn tells of something in the audio.
func (b *Bench) warn(warning string) {
	if warn := b.options.AudioOptions.Warn; warn != nil {
		warn(cmp.Or(b.options.Audio, b.about.Source) + ": " + warning)
	}
}
