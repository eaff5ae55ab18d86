package bench

import (
	"errors"
	"fmt"

	"lab7720/hw"
	"lab7720/hw/emu7720"
	"lab7720/internal/bench/input"
	"lab7720/internal/bench/logs"
	"lab7720/internal/bench/profile/builtin"
	"lab7720/sessions"
)

// chooseBoard lets a log of the bare chip supply what the options leave out.
func (o *Options) chooseBoard() error {
	if sessions.IsLog(o.Audio) {
		log, err := sessions.Open(o.Audio)
		if err != nil {
			return err
		}
		o.Firmware.Logged = logs.Firmware(log)
		if err := log.Close(); err != nil {
			return err
		}
	}
	if err := o.Firmware.CheckBoard(); err != nil || !o.Firmware.Bare() {
		return err
	}
	o.Detectors = nil
	model, _ := builtin.ByReference(o.Reference) // a wrong name is told later
	switch {
	case o.Port.Name != "":
		return errors.New("the bare chip is emulated, so it takes no --port")
	case o.Truth != "":
		return errors.New("the bare chip gives no pitch to score against --truth; check a signal with --expect")
	case model != nil:
		return fmt.Errorf("%s is a reference for the pitch board; check a signal of the bare chip with --expect", model.Reference)
	}
	return nil
}

// newBare opens the bare chip's input, which may settle its rate.
func (b *Bench) newBare() (target, error) {
	o := &b.options
	firmware, err := o.Firmware.Load()
	if err != nil {
		return nil, err
	}
	var audio *input.Input
	hostSends, length := len(firmware.Bare.HostData) > 0, o.Frames
	switch {
	case o.Audio != "" || o.Mic || !hostSends && emu7720.ReadsSI(firmware.DSP):
		audio, firmware.Bare.Rate, err = input.OpenPCM(o.Input(), o.Firmware.Rate)
	case length > 0:
		audio = input.Silence(length)
	case hostSends:
		audio, err = input.WhileHostSends(firmware, func(why string) { o.Tell("warning: " + why + "; --frames sets the run's length") })
	default:
		o.Tell(fmt.Sprintf("%s reads no audio, so it runs for %d s; --frames sets another length", firmware.DSP.Name, input.IdleSeconds))
		audio = input.Silence(int64(input.IdleSeconds*firmware.Bare.Rate+hw.FrameSamples-1) / hw.FrameSamples)
	}
	if err != nil {
		return nil, err
	}
	b.noteDamage(audio.Damage)
	audio.About.Truth = nil              // the demo's pitch is nothing to a chip that gives none
	o.Firmware.Rate = firmware.Bare.Rate // for a reload
	var chip target
	err = o.Firmware.CheckBoard()
	if err == nil {
		chip, err = b.emulateFirmware(audio, firmware)
	}
	if err != nil {
		return nil, errors.Join(err, audio.Close())
	}
	return chip, nil
}
