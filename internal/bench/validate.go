package bench

import (
	"errors"
	"fmt"
	"os"

	"lab7720/hw/serial"
	"lab7720/internal/bench/input"
	"lab7720/internal/bench/logs"
	"lab7720/internal/bench/profile/builtin"
	"lab7720/sessions"
)

func (o Options) checkPort() error {
	switch port := o.Port; {
	case port.Name == "" && port.Protocol != "":
		return errors.New("--protocol needs --port")
	case port.Field != "" && port.Protocol != serial.Text:
		return errors.New("--field is for --protocol text")
	case (port.TimeField != "" || port.LinePeriod != 0) && port.Protocol != serial.Text:
		return errors.New("--time-field and --line-period are for --protocol text")
	case port.TimeField != "" && port.LinePeriod != 0:
		return errors.New("give either --time-field or --line-period, not both")
	case port.Name == "" && port.Send != "":
		return errors.New("--send needs --port")
	case port.Name == "":
		return nil
	case port.Protocol == serial.MuLaw && (o.Audio != "" || o.Mic):
		return errors.New("with --protocol ulaw the port is the audio; leave AUDIO and --mic out")
	case port.Protocol != serial.MuLaw && o.Firmware.Given():
		return errors.New("firmware files are for the emulator, and a device on --port runs its own")
	}
	return o.Port.Settings.Check()
}

// checkDegrade refuses to degrade audio that the target would not hear so.
func (o Options) checkDegrade() error {
	switch {
	case !o.Degrade.Given():
	case sessions.IsLog(o.Audio):
		return errors.New("--degrade takes a recording, not a log")
	case o.Port.Name != "" && o.Audio == "" && !o.Mic:
		return errors.New("--degrade with --port needs the AUDIO to send to the device")
	}
	return nil
}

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

// TryInputs finds what would stop a bench on a port from opening, short of the port
// itself. A bench that holds the port can then run on.
func (o Options) TryInputs() error {
	if o.Port.Name == "" {
		return nil
	}
	if err := o.checkPort(); err != nil {
		return err
	}
	o.AudioOptions.Warn = nil // Open will
	info, err := os.Stat(o.Audio)
	if readableOnce := err == nil && !info.Mode().IsRegular() && !info.IsDir(); o.Audio == "" || readableOnce {
		return nil
	}
	audio, err := input.Open(o.Input())
	if err != nil {
		return err
	}
	return audio.Close()
}
