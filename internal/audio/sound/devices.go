package sound

import (
	"fmt"
	"io"
	"os"
	"slices"
	"strconv"
	"strings"

	"github.com/jfreymuth/pulse/proto"
)

// Direction tells microphones from loudspeakers.
type Direction string

// The directions.
const (
	Input  Direction = "input"
	Output Direction = "output"
)

// variable is where every PulseAudio program looks for the user's choice.
func (d Direction) variable() string {
	if d == Input {
		return "PULSE_SOURCE"
	}
	return "PULSE_SINK"
}

// Device is an input or output of the sound server.
type Device struct {
	Direction         Direction
	Index             uint32
	Name, Description string
	Default           bool // the server's
	Chosen            bool // it is the one that would be used
	monitor           bool // it hears an output
}

// Choose names the device to use from now on, in place of PULSE_SOURCE or PULSE_SINK.
func Choose(direction Direction, name string) error { return os.Setenv(direction.variable(), name) }

// Devices lists the inputs and then the outputs. If a choice fits no device, the
// error says so and the list is still whole.
func Devices() (all []Device, err error) {
	c := newConnection()
	if err := c.open(func(any) {}); err != nil {
		return nil, err
	}
	defer c.end(io.EOF)
	for _, direction := range []Direction{Input, Output} {
		devices, listErr := c.devices(direction)
		if listErr != nil {
			return nil, listErr
		}
		choice := os.Getenv(direction.variable())
		name, choiceErr := pick(devices, direction, choice)
		for i, device := range devices {
			devices[i].Chosen = device.Name == name || choice == "" && device.Default
		}
		if choiceErr != nil {
			err = choiceErr
		}
		all = append(all, devices...)
	}
	return all, err
}

func (c *connection) devices(direction Direction) (devices []Device, err error) {
	var server proto.GetServerInfoReply
	if err := c.request(&proto.GetServerInfo{}, &server); err != nil {
		return nil, err
	}
	if direction == Input {
		var sources proto.GetSourceInfoListReply
		err = c.request(&proto.GetSourceInfoList{}, &sources)
		for _, s := range sources {
			devices = append(devices, Device{Direction: Input, Index: s.SourceIndex, Name: s.SourceName, Description: s.Device,
				Default: s.SourceName == server.DefaultSourceName, monitor: s.MonitorSourceIndex != proto.Undefined})
		}
		return devices, err
	}
	var sinks proto.GetSinkInfoListReply
	err = c.request(&proto.GetSinkInfoList{}, &sinks)
	for _, s := range sinks {
		devices = append(devices, Device{Direction: Output, Index: s.SinkIndex, Name: s.SinkName, Description: s.Device,
			Default: s.SinkName == server.DefaultSinkName})
	}
	return devices, err
}

// chosen returns the server's name for the user's choice, or "" for the default.
// It ends the connection if there is no such device.
func (c *connection) chosen(direction Direction) (string, error) {
	choice := os.Getenv(direction.variable())
	if choice == "" {
		return "", nil
	}
	devices, err := c.devices(direction)
	if err != nil {
		return "", err
	}
	name, err := pick(devices, direction, choice)
	if err != nil {
		c.end(err)
	}
	return name, err
}

// unknownDevice is the error for a choice that fits no device, or several.
type unknownDevice struct{ error }

// pick takes a name, an index, or a part of one device's name or description.
func pick(devices []Device, direction Direction, choice string) (string, error) {
	if choice == "" || strings.HasPrefix(choice, "@DEFAULT_") { // the server knows these
		return choice, nil
	}
	_, notNumber := strconv.Atoi(choice)
	mentions := func(d Device) bool {
		return notNumber != nil && strings.Contains(strings.ToLower(d.Name+"\n"+d.Description), strings.ToLower(choice))
	}
	var fitting []Device
	for _, fits := range []func(Device) bool{
		func(d Device) bool { return d.Name == choice },
		func(d Device) bool { return fmt.Sprint(d.Index) == choice },
		func(d Device) bool { return mentions(d) && !d.monitor }, // a headset's output has a monitor of like name
		mentions,
	} {
		if len(fitting) == 0 {
			fitting = slices.DeleteFunc(slices.Clone(devices), func(d Device) bool { return !fits(d) })
		}
	}
	if len(fitting) == 1 {
		return fitting[0].Name, nil
	}
	problem := fmt.Sprintf("%q fits several %ss", choice, direction)
	if len(fitting) == 0 {
		problem, fitting = fmt.Sprintf("the sound server has no %s %q", direction, choice), devices
	}
	var names []string
	for _, device := range fitting {
		names = append(names, device.Name)
	}
	return "", unknownDevice{fmt.Errorf("%s (the flag or %s); choose from [%s], which `lab7720 devices` describes",
		problem, direction.variable(), strings.Join(names, ", "))}
}
