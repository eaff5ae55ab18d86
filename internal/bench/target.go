package bench

import (
	"errors"
	"path/filepath"

	"lab7720/hw"
	"lab7720/hw/emu7720"
	"lab7720/internal/bench/check"
	"lab7720/internal/bench/input"
	"lab7720/internal/bench/logs"
	"lab7720/internal/debugger/timeline"
)

// target is a hw.Target with its audio. Closing it closes both. What only some
// targets can do is one of the interfaces below, or hw.Stepper.
type target interface {
	hw.Target
	// describe fills in the audio and the firmware, as they are now.
	describe(about *About)
}

// rewindable is a target that the debugger can take to any moment.
type rewindable interface {
	// timeline returns errNoBoard if this one turns out to have none.
	timeline() (*timeline.Timeline, error)
	hasBoard() bool
}

// opinionated is a target with its own idea of what it should be checked against.
type opinionated interface {
	// defaultReference returns a name, and the judge for it if that is not the usual one.
	defaultReference() (name string, judge check.Judge)
}

// selfDeclaring is a target that names its marks, for its firmware is not known.
// It may leave them out of some frames.
type selfDeclaring interface {
	declaredMarks() []check.Declared
}

// emulator is the emulated board with no history.
type emulator struct {
	hw.Target
	audio    *input.Input
	firmware emu7720.Firmware
}

func (e *emulator) describe(about *About) {
	about.Description, about.Firmware = e.audio.About, e.firmware
}

func (e *emulator) Close() error { return e.audio.Close() }

// historyEmulator is the emulated board on a timeline, as the debugger and logs need it.
type historyEmulator struct {
	emulator
	line *timeline.Timeline
}

func (e *historyEmulator) timeline() (*timeline.Timeline, error) { return e.line, nil }
func (e *historyEmulator) hasBoard() bool                        { return true }

// newEmulator takes the audio over, unless it fails.
func (b *Bench) newEmulator(audio *input.Input) (target, error) {
	firmware, err := b.options.Firmware.Load()
	if err != nil {
		return nil, err
	}
	return b.emulateFirmware(audio, firmware)
}

func (b *Bench) emulateFirmware(audio *input.Input, firmware emu7720.Firmware) (target, error) {
	if b.options.Keep == 0 && b.options.Record == "" {
		board, err := emu7720.NewTarget(firmware, audio, emu7720.Options{Detail: b.options.Detail})
		return &emulator{board, audio, firmware}, err
	}
	keep := int64(timeline.ShortHistory)
	if b.options.Keep > 0 {
		keep = timeline.LongHistory
	}
	line, err := timeline.New(firmware, audio, keep)
	if err != nil {
		return nil, err
	}
	e := &historyEmulator{emulator{line, audio, firmware}, line}
	line.Pull = b.Pull
	line.Saved = func(checkpoint timeline.Checkpoint) {
		if checkpoint.Edited {
			e.firmware = checkpoint.Firmware
			b.refresh()
			b.rewind(checkpoint.State.Monitor.Closed)
		}
		b.recorder.Checkpoint(checkpoint)
	}
	return e, nil
}

var errNoBoard = errors.New("this log is of a real device, so it holds no board to debug; with --rerun its audio runs on the emulator")

// replay is a log's results.
type replay struct {
	*logs.Replay
	name     string
	firmware emu7720.Firmware
}

func (b *Bench) newReplay() (target, error) {
	r, err := logs.OpenReplay(b.options.Audio)
	if err != nil {
		return nil, err
	}
	b.noteDamage(logs.Damage(b.options.Audio, r.Log()))
	for event, err := range r.Log().Events() {
		if err != nil {
			return nil, errors.Join(err, r.Close())
		}
		b.remember(event.Event)
	}
	return &replay{r, filepath.Base(b.options.Audio), logs.Firmware(r.Log())}, nil
}

func (r *replay) describe(about *About) {
	_, end := r.Log().Span()
	about.Description, about.Firmware, about.Replay = input.Description{Source: r.name, Length: end}, r.firmware, true
}

func (r *replay) defaultReference() (string, check.Judge) { return logs.Reference(r.Log()), r.Judge() }

func (r *replay) hasBoard() bool { return r.Log().Emulated() }

func (r *replay) timeline() (*timeline.Timeline, error) {
	if !r.hasBoard() {
		return nil, errNoBoard
	}
	return timeline.FromArchive(logs.NewArchive(r.Log()), 0, timeline.LongHistory)
}
