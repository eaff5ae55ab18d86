package bench

import (
	"cmp"
	"context"
	"errors"
	"time"

	"lab7720/hw"
	"lab7720/hw/serial"
	"lab7720/internal/bench/check"
	"lab7720/internal/bench/check/latency"
	"lab7720/internal/bench/input"
	"lab7720/internal/bench/profile/builtin"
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

// device is a real target on a serial port.
type device struct {
	*serial.Device
	// audio is what it is sent or taken to hear. If the user gave none, it is the
	// demo, which only a device with no audio of its own gets.
	audio *input.Input
	given bool
	text  bool
}

func (b *Bench) newDevice() (_ target, err error) {
	port := b.options.Port
	d := &device{given: b.options.Audio != "" || b.options.Mic, text: port.Protocol == serial.Text}
	d.audio, err = b.openInput()
	if err != nil {
		return nil, err
	}
	if d.given || !d.text {
		port.Audio = d.audio
	}
	port.Registers, port.PreferOwnAudio = b.options.Detail, !d.given
	port.Detail = b.options.detailLevel(d.audio)
	port.Ending, port.LiveAudio = b.textEnding(d), d.audio.About.OwnPace
	d.Device, err = serial.Open(port.Name, port.Options)
	if err != nil {
		return nil, errors.Join(err, d.audio.Close())
	}
	b.port = d.Device
	if !d.text {
		if err := d.await(port.Persist); err != nil {
			return nil, errors.Join(err, d.Close())
		}
	}
	return d, nil
}

// textEnding lets a run that is scored hear a late device out, and end with its lines.
func (b *Bench) textEnding(d *device) (ending serial.Ending) {
	o := b.options
	if len(o.Detectors) == 0 && b.truth == nil {
		return ending
	}
	if cmp.Or(o.Reference, builtin.NoReference) == builtin.NoReference { // lines after the audio cannot be checked
		ending.Linger = latency.Longest * time.Second
		if o.Delay != nil {
			ending.Linger = max(*o.Delay, 0)
		}
	}
	if console := o.Keep > 0; !console {
		ending.EndWithLines, ending.FiniteAudio = true, d.given && d.audio.About.Length >= 0
		if !d.given && len(b.truth) > 0 {
			ending.Expected = time.Duration(b.truth[len(b.truth)-1].Time * float64(time.Second))
		}
	}
	return ending
}

// detailLevel gives up some frames' signals only where the run must keep real time.
func (o Options) detailLevel(audio *input.Input) serial.DetailLevel {
	switch console := o.Keep > 0; {
	case !o.Detail:
		return serial.NoDetail
	case console || audio.About.OwnPace:
		return serial.PacedDetail
	}
	return serial.FullDetail
}

// declaredMarks leaves out a text device's fields, which no model has.
func (d *device) declaredMarks() (marks []check.Declared) {
	if d.text {
		return nil
	}
	for _, name := range d.Info().Signals {
		marks = append(marks, check.Declared{Name: name})
	}
	return marks
}

func (d *device) await(briefly bool) error {
	ctx, cancel := context.WithCancel(context.Background())
	defer cancel()
	if briefly {
		time.AfterFunc(briefWait, cancel)
	}
	if err := d.Await(ctx); err != nil && ctx.Err() == nil {
		return err
	}
	return nil
}

func (d *device) describe(about *About) {
	about.Description = input.Description{Source: "device audio", Length: -1}
	if takesDemo := d.Status().Mode != "" && !d.Info().OwnPace; d.given || takesDemo {
		about.Description = d.audio.About
	}
	about.Streaming = true
	if d.text { // the audio's length says nothing of how many lines there will be
		about.Length = -1
	}
}

// defaultReference checks no text: its lines do not say which samples they are of.
func (d *device) defaultReference() (string, check.Judge) {
	if d.text {
		return builtin.NoReference, nil
	}
	return "", nil
}

func (d *device) Close() error { return errors.Join(d.Device.Close(), d.audio.Close()) }

// newEmulatorOnPort feeds the emulator with a device's codec bytes.
func (b *Bench) newEmulatorOnPort() (target, error) {
	port, err := serial.Open(b.options.Port.Name, b.options.Port.Options)
	if err != nil {
		return nil, err
	}
	b.port = port
	about := input.Description{Source: b.options.Port.Name, Length: -1, Streaming: true, OwnPace: true}
	return b.emulate(input.From(&portSource{port: port, seen: b.keep}, about, port))
}

// portSource is the audio of a device that has no results.
type portSource struct {
	port  hw.Target
	seen  func(hw.Event)
	audio []hw.Audio
}

func (s *portSource) ReadFrame(ctx context.Context) (hw.Frame, error) {
	for len(s.audio) == 0 {
		batch, err := s.port.Next(ctx)
		if err != nil {
			return hw.Frame{}, err
		}
		for _, event := range batch.Events {
			s.seen(event)
		}
		s.audio = batch.Audio
	}
	codes := s.audio[0].Codes
	s.audio = s.audio[1:]
	return codes, nil
}
