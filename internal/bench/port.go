package bench

import (
	"context"
	"errors"
	"time"

	"lab7720/hw"
	"lab7720/hw/serial"
)

// briefWait is how long a bench that will persist waits for a device before it opens.
const briefWait = 50 * time.Millisecond

// PortOptions names a serial device and says how to talk to it.
type PortOptions struct {
	Name string // "" for the emulator
	serial.Options
}

func (o Options) checkPort() error {
	switch port := o.Port; {
	case port.Name == "" && port.Protocol != "":
		return errors.New("--protocol needs --port")
	case port.Field != "" && port.Protocol != serial.Text:
		return errors.New("--field is for --protocol text")
	case port.Name == "":
		return nil
	case port.Protocol == serial.MuLaw && (o.Audio != "" || o.Mic):
		return errors.New("with --protocol ulaw the port is the audio; leave AUDIO and --mic out")
	case port.Protocol != serial.MuLaw && o.Firmware != FirmwareFiles{}:
		return errors.New("firmware files are for the emulator, and a device on --port runs its own")
	}
	return o.Port.Settings.Check()
}

// attachPort puts a serial device on the bench.
func (b *Bench) attachPort() (err error) {
	port := b.options.Port
	given, linked := b.options.Audio != "" || b.options.Mic, port.Protocol == "" || port.Protocol == serial.Link
	own := About{Source: "device audio", Length: -1, Streaming: true}
	if given || linked {
		if port.Audio, err = b.openAudio(); err != nil {
			return err
		}
	}
	if port.Registers, port.PreferOwnAudio = b.options.Detail, !given; !given {
		if linked {
			b.standby = new(b.about)
		}
		b.about = own
	}
	if b.device, err = serial.Open(port.Name, port.Options); err != nil {
		return err
	}
	b.closers, b.target, b.about.Streaming = append(b.closers, b.device), b.device, true
	if port.Protocol == serial.MuLaw {
		b.about.Source, b.about.OwnPace = port.Name, true
		return b.attachEmulator(&portSource{bench: b})
	} else if linked {
		return b.awaitDevice()
	}
	return nil
}

func (b *Bench) awaitDevice() error {
	ctx, cancel := context.WithCancel(context.Background())
	defer cancel()
	if b.options.Port.Persist {
		time.AfterFunc(briefWait, cancel)
	}
	if err := b.device.Await(ctx); err != nil && ctx.Err() == nil {
		return err
	}
	b.followDevice()
	return nil
}

// followDevice takes up what the device has said of itself since the bench opened.
func (b *Bench) followDevice() {
	b.about.Target = b.target.Info()
	if b.standby == nil || b.device.Status().Mode == "" {
		return
	}
	if demo := b.standby; !b.device.Info().OwnPace {
		b.about.Source, b.about.Length = demo.Source, demo.Length
		if b.about.Truth == nil {
			b.about.Truth = demo.Truth
		}
	}
	b.standby = nil
}

// portSource is the audio of a device that has no results.
type portSource struct {
	bench *Bench
	audio []hw.Audio
}

func (s *portSource) ReadFrame(ctx context.Context) (hw.Frame, error) {
	for len(s.audio) == 0 {
		batch, err := s.bench.device.Next(ctx)
		if err != nil {
			return hw.Frame{}, err
		}
		for _, event := range batch.Events {
			s.bench.keep(event)
		}
		s.audio = batch.Audio
	}
	codes := s.audio[0].Codes
	s.audio = s.audio[1:]
	return codes, nil
}
