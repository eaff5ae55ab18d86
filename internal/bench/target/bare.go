package target

import (
	"errors"
	"fmt"

	"lab7720/hw"
	"lab7720/hw/emu7720"
	"lab7720/internal/bench/input"
)

// openBare opens the bare chip's input, which may settle its rate.
func openBare(o Options) (Target, error) {
	firmware, err := o.Firmware.Load()
	if err != nil {
		return nil, err
	}
	var audio *input.Input
	hostSends, length := len(firmware.Bare.HostData) > 0, o.Frames
	switch {
	case o.Input.Path != "" || o.Input.Mic || !hostSends && emu7720.ReadsSI(firmware.DSP):
		audio, firmware.Bare.Rate, err = input.OpenPCM(o.Input, o.Firmware.Rate)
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
	audio.About.Truth = nil              // the demo's pitch is nothing to a chip that gives none
	o.Firmware.Rate = firmware.Bare.Rate // for a reload
	if err := o.Firmware.CheckBoard(); err != nil {
		return nil, errors.Join(err, audio.Close())
	}
	return powerOn(o, audio, firmware, nil)
}
