package target

import (
	"errors"

	"lab7720/hw"
	"lab7720/hw/emu7720"
	"lab7720/hw/serial"
	"lab7720/internal/bench/input"
	"lab7720/internal/debugger/timeline"
)

// emulator is an emulated board with no history.
type emulator struct {
	hw.Target
	audio *input.Input
	about Description
}

func (e *emulator) Describe() Description { return e.about }

func (e *emulator) Close() error { return e.audio.Close() }

// Remembering is an emulated board on a timeline, as the debugger and logs need it.
type Remembering struct {
	emulator
	Line *timeline.Timeline
}

// Timeline implements Rewindable.
func (r *Remembering) Timeline() (*timeline.Timeline, error) { return r.Line, nil }

// HasBoard implements Rewindable.
func (r *Remembering) HasBoard() bool { return true }

// emulate loads the firmware and takes the audio over. port is where that comes from, or nil.
func emulate(o Options, audio *input.Input, port *serial.Device) (Target, error) {
	firmware, err := o.Firmware.Load()
	if err != nil {
		return nil, errors.Join(err, audio.Close())
	}
	return powerOn(o, audio, firmware, port)
}

func powerOn(o Options, audio *input.Input, firmware emu7720.Firmware, port *serial.Device) (_ Target, err error) {
	defer func() {
		if err != nil {
			err = errors.Join(err, audio.Close())
		}
	}()
	about := Description{Description: audio.About, Firmware: firmware, Port: port, Damage: audio.Damage}
	if !o.Interactive && !o.Recorded {
		board, err := emu7720.NewTarget(firmware, audio, emu7720.Options{Detail: o.Detail})
		return &emulator{board, audio, about}, err
	}
	keep := int64(timeline.ShortHistory)
	if o.Interactive {
		keep = timeline.LongHistory
	}
	line, err := timeline.New(firmware, audio, keep)
	if err != nil {
		return nil, err
	}
	r := &Remembering{emulator{line, audio, about}, line}
	line.Pull = o.Pull
	line.Saved = func(checkpoint timeline.Checkpoint) {
		r.about.Firmware = checkpoint.Firmware
		o.Saved(checkpoint)
	}
	return r, nil
}
