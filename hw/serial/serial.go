// Package serial puts a real device on the bench, as an [hw.Target]. It speaks
// the link protocol, reads the lines that a sketch prints, or takes a bare
// stream of codec bytes, and it reconnects by itself. docs/serial.md describes
// all three.
package serial

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"io/fs"
	"slices"
	"time"

	"lab7720/hw"
	"lab7720/hw/serial/internal/lines"
	"lab7720/internal/sys/port"
)

// Protocol is what a device says on the line.
type Protocol string

// The protocols.
const (
	Link  Protocol = "link" // packets; see package link
	Text  Protocol = "text" // a line for each reading
	MuLaw Protocol = "ulaw" // audio and no results
)

// Settings holds a line's Baud, DataBits, Parity, StopBits, DTR and RTS. The
// zero value is 115200 baud, 8N1.
type Settings = port.Settings

// Options says how to talk to a device.
type Options struct {
	Settings
	Protocol Protocol // Link if empty
	Field    string   // for Text: the name or column number of the pitch
	// TimeField is the same for the time, and may end in a unit, as in "t:ms".
	// LinePeriod instead sets lines that far apart. With neither, stamps are looked for.
	TimeField  string
	LinePeriod time.Duration
	// Send is sent as soon as the device can hear it.
	Send string

	// Audio is sent to a Link device. For Text it is what the device is taken to
	// hear, and the run ends with it. It must not be closed before the device is.
	Audio hw.Source
	Ending
	// LiveAudio says that Audio began when the port was opened, not at the first line.
	LiveAudio bool
	// PreferOwnAudio leaves Audio unused if a Link device can stream.
	PreferOwnAudio bool
	// Registers asks a Link device for its registers with each result.
	Registers bool
	// Detail asks it for its signals and the time of its stages.
	Detail DetailLevel

	// Patience is how long a device may be silent or unplugged. If 0, it is four
	// seconds at the start, or nine if a Link device may be in its boot loader,
	// and thirty later.
	Patience time.Duration
	// Persist makes the end of Patience an event, and not the end of the run.
	Persist bool
}

// Ending says when a Text device's run is over, apart from the end of its audio.
type Ending struct {
	// Linger is how long after the audio's end a late device's lines are still taken.
	Linger time.Duration
	// EndWithLines makes the end of Patience the proper end, once results have come.
	EndWithLines bool
	// FiniteAudio lets the rest of the audio be read then.
	FiniteAudio bool
	// Expected, if not 0, is a time after which a short silence ends the run.
	Expected time.Duration
}

const (
	// maxBatch bounds the updates in one batch.
	maxBatch = 64
	// maxBacklog is how many updates are kept for a paused bench: nine minutes of
	// audio and results.
	maxBacklog = 1 << 16
)

// Device is an attached device. One goroutine at a time may call Next; the other
// methods are safe for concurrent use.
type Device struct {
	options Options
	line    *line
	monitor

	updates  chan update
	wake     chan struct{} // makes the engine look again
	commands chan *command
	requests chan func(*engine)
	attached chan struct{}
	stop     context.CancelFunc
	done     chan struct{}
	err      error // why the engine ended; set before done is closed

	batch hw.Batch
}

// update is a frame of audio, a result or an event.
type update struct {
	audio  *hw.Audio
	result *hw.Result
	event  *hw.Event
}

// Open opens a port and starts talking to the device, without waiting for it.
func Open(name string, options Options) (*Device, error) {
	again := false
	return open(name, options, func() (io.ReadWriteCloser, error) {
		if again && port.IsStaleLink(name) {
			return nil, fs.ErrNotExist
		}
		again = true
		return port.Open(name, options.Settings)
	})
}

func open(name string, options Options, dial dialer) (*Device, error) {
	options.Protocol = cmp.Or(options.Protocol, Link)
	if !slices.Contains([]Protocol{Link, Text, MuLaw}, options.Protocol) {
		return nil, fmt.Errorf("there is no protocol %q; there are link, text and ulaw", options.Protocol)
	} else if options.Protocol != Text && options.DataBits != 0 && options.DataBits != 8 {
		return nil, fmt.Errorf("the %s protocol needs 8 data bits, not %d", options.Protocol, options.DataBits)
	}
	if options.TimeField != "" && !lines.ValidTimeField(options.TimeField) {
		return nil, fmt.Errorf("the time field %q is not NAME or NAME:UNIT; the units are s, ms, us and ns", options.TimeField)
	}
	opened := time.Now()
	first, err := dial()
	if err != nil {
		return nil, err
	}
	ctx, stop := context.WithCancel(context.Background())
	d := &Device{
		options: options, line: openLine(ctx, first, dial), stop: stop,
		updates: make(chan update, maxBacklog), wake: make(chan struct{}, 1), commands: make(chan *command, 1),
		requests: make(chan func(*engine), maxUnsent), attached: make(chan struct{}), done: make(chan struct{}),
	}
	d.status = Status{Port: name, Settings: options.Settings, Protocol: options.Protocol, State: Connecting}
	d.info = hw.Info{Name: name, OwnPace: options.Protocol != Link, PitchOnly: options.Protocol == Text, Timing: hw.BoardTiming()}
	d.info.Timed, d.opened = options.Protocol == Text, opened
	go func() {
		defer close(d.done)
		defer close(d.updates)
		d.err = runEngine(ctx, d)
	}()
	return d, nil
}

// Await waits until the device has first been understood, after which Info is complete.
func (d *Device) Await(ctx context.Context) error {
	select {
	case <-d.attached:
	case <-d.done:
		if d.err != io.EOF {
			return d.err
		}
	case <-ctx.Done():
		return ctx.Err()
	}
	return nil
}

// Next implements [hw.Target].
func (d *Device) Next(ctx context.Context) (hw.Batch, error) {
	d.batch = hw.Batch{Audio: d.batch.Audio[:0], Results: d.batch.Results[:0], Events: d.batch.Events[:0]}
	select {
	case item, open := <-d.updates:
		if !open {
			return hw.Batch{}, d.err
		}
		d.add(item)
	case <-ctx.Done():
		return hw.Batch{}, ctx.Err()
	}
	for range min(len(d.updates), maxBatch-1) {
		d.add(<-d.updates)
	}
	d.wakeEngine()
	return d.batch, nil
}

func (d *Device) add(item update) {
	switch {
	case item.audio != nil:
		d.batch.Audio = append(d.batch.Audio, *item.audio)
	case item.result != nil:
		d.batch.Results = append(d.batch.Results, *item.result)
	default:
		d.batch.Events = append(d.batch.Events, *item.event)
	}
}

func (d *Device) wakeEngine() {
	select {
	case d.wake <- struct{}{}:
	default:
	}
}

// Close releases the port. It returns soon, even if the device is stuck.
func (d *Device) Close() error {
	d.stop()
	<-d.done
	<-d.line.done
	return nil
}
