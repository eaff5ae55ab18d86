package target

import (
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

// device is a real target on a serial port.
type device struct {
	*serial.Device
	// audio is what it is sent or taken to hear. If the user gave none, it is the
	// demo, which only a device with no audio of its own gets.
	audio *input.Input
	given bool
	text  bool
}

func openDevice(o Options) (_ Target, err error) {
	port := o.Port
	d := &device{given: o.Input.Path != "" || o.Input.Mic, text: port.Protocol == serial.Text}
	d.audio, err = input.Open(o.Input)
	if err != nil {
		return nil, err
	}
	if d.given || !d.text {
		port.Audio = d.audio
	}
	port.Registers, port.PreferOwnAudio = o.Detail, !d.given
	port.Detail = o.detailLevel(d.audio)
	port.Ending, port.LiveAudio = o.textEnding(d), d.audio.About.OwnPace
	d.Device, err = serial.Open(port.Name, port.Options)
	if err != nil {
		return nil, errors.Join(err, d.audio.Close())
	}
	if !d.text {
		if err := d.await(port.Persist); err != nil {
			return nil, errors.Join(err, d.Close())
		}
	}
	return d, nil
}

// textEnding lets a run that is scored hear a late device out, and end with its lines.
func (o Options) textEnding(d *device) (ending serial.Ending) {
	if !o.Scoring.Scored {
		return ending
	}
	if !o.Scoring.Checked { // lines after the audio cannot be checked
		ending.Linger = latency.Longest * time.Second
		if o.Scoring.Delay != nil {
			ending.Linger = max(*o.Scoring.Delay, 0)
		}
	}
	if !o.Interactive {
		ending.EndWithLines, ending.FiniteAudio = true, d.given && d.audio.About.Length >= 0
		if !d.given {
			ending.Expected = o.Scoring.TruthEnd
		}
	}
	return ending
}

// detailLevel gives up some frames' signals only where the run must keep real time.
func (o Options) detailLevel(audio *input.Input) serial.DetailLevel {
	switch {
	case !o.Detail:
		return serial.NoDetail
	case o.Interactive || audio.About.OwnPace:
		return serial.PacedDetail
	}
	return serial.FullDetail
}

// DeclaredMarks leaves out a text device's fields, which no model has.
func (d *device) DeclaredMarks() (marks []check.Declared) {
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

func (d *device) Describe() Description {
	about := Description{Port: d.Device, Damage: d.audio.Damage}
	about.Description = input.Description{Source: "device audio", Length: -1}
	if takesDemo := d.Status().Mode != "" && !d.Info().OwnPace; d.given || takesDemo {
		about.Description = d.audio.About
	}
	about.Streaming = true
	if d.text { // the audio's length says nothing of how many lines there will be
		about.Length = -1
	}
	return about
}

// DefaultReference checks no text: its lines do not say which samples they are of.
func (d *device) DefaultReference() (string, check.Judge) {
	if d.text {
		return builtin.NoReference, nil
	}
	return "", nil
}

func (d *device) Close() error { return errors.Join(d.Device.Close(), d.audio.Close()) }

// openEmulatorOnPort feeds the emulator with a device's codec bytes.
func openEmulatorOnPort(o Options) (Target, error) {
	port, err := serial.Open(o.Port.Name, o.Port.Options)
	if err != nil {
		return nil, err
	}
	about := input.Description{Source: o.Port.Name, Length: -1, Streaming: true, OwnPace: true}
	return emulate(o, input.From(&portSource{port: port, seen: o.Event}, about, port), port)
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
