package debugger

import (
	"context"
	"fmt"
	"strconv"
	"strings"

	"lab7720/hw"
	"lab7720/internal/sys/textfile"
)

// maxDeviceCount is the most steps or frames in one command to a device.
const maxDeviceCount = 1 << 20

// Frames is the bench that collects a device's results.
type Frames interface {
	// RunFrames waits for count more results. It does not resume a halted device.
	RunFrames(ctx context.Context, count int64) error
	// Latest returns the newest frame, or -1 if there is none yet.
	Latest() int64
}

// Remote runs the commands that need no history on a real device. It is not
// safe for concurrent use.
type Remote struct {
	device    hw.Stepper // it refuses by itself what it does not offer
	frames    Frames
	options   Options
	registers []hw.Register
}

// NewRemote returns a debugger for a device. Of the options it uses Output and Note.
func NewRemote(device hw.Stepper, frames Frames, options Options) *Remote {
	return &Remote{device: device, frames: frames, options: options}
}

// Execute runs one command. A wrong one does not reach the device.
func (r *Remote) Execute(ctx context.Context, line string) error {
	return execute(line, func(c command, arguments string) error {
		if !c.runsOnDevice() {
			return fmt.Errorf("%s needs the emulator: a real device takes only %s; record it, and debug the log with --rerun for the rest",
				c.names[0], DeviceCommands())
		}
		return c.device(r, ctx, arguments)
	})
}

// LastRegisters returns the registers as the device last gave them.
func (r *Remote) LastRegisters() []hw.Register { return r.registers }

// deviceCount reads an optional number of times. It is no expression, since a device has no names to read.
func deviceCount(text string) (int64, error) {
	if text == "" {
		return 1, nil
	}
	n, err := strconv.ParseInt(text, 10, 64)
	if err != nil || n < 1 || n > maxDeviceCount {
		return 0, fmt.Errorf("on a device, a count must be a decimal number from 1 to %d, not %.40q", maxDeviceCount, text)
	}
	return n, nil
}

// noArguments lets a count pass, as scripts may give one to any device command.
// Doing such a command again would change nothing.
func noArguments(text string) error {
	if _, err := deviceCount(text); err != nil {
		return errUsage
	}
	return nil
}

func (r *Remote) halt(ctx context.Context, arguments string) error {
	if err := noArguments(arguments); err != nil {
		return err
	}
	if err := r.device.Halt(ctx); err != nil {
		return err
	}
	return r.showRegisters(ctx, "")
}

func (r *Remote) step(ctx context.Context, arguments string) error {
	n, err := deviceCount(arguments)
	if err != nil {
		return err
	}
	if err := r.device.Halt(ctx); err != nil {
		return err
	}
	for range n {
		if err := r.device.StepInstruction(ctx); err != nil {
			return err
		}
	}
	return r.showRegisters(ctx, "")
}

func (r *Remote) resume(ctx context.Context, arguments string) error {
	if err := noArguments(arguments); err != nil {
		return err
	}
	return r.device.Resume(ctx)
}

func (r *Remote) runFrames(ctx context.Context, arguments string) error {
	n, err := deviceCount(arguments)
	if err != nil {
		return err
	}
	if r.device.CanStep() {
		if err := r.device.Resume(ctx); err != nil {
			return err
		}
	}
	if err := r.frames.RunFrames(ctx, n); err != nil {
		return err
	}
	_, err = fmt.Fprintf(r.options.Output, "frame %d\n", r.frames.Latest())
	return err
}

// showRegisters writes a line for each chip.
func (r *Remote) showRegisters(ctx context.Context, arguments string) error {
	if err := noArguments(arguments); err != nil {
		return err
	}
	var err error
	r.registers, err = r.device.Registers(ctx)
	if err != nil {
		return err
	}
	var text strings.Builder
	for i, register := range r.registers {
		if i == 0 || register.Chip != r.registers[i-1].Chip {
			fmt.Fprintf(&text, "\n%-4s", textfile.Printable(string(register.Chip)))
		}
		fmt.Fprintf(&text, "  %s %04X", textfile.Printable(register.Name), register.Value)
	}
	_, err = fmt.Fprintln(r.options.Output, strings.TrimPrefix(text.String(), "\n"))
	return err
}

func (r *Remote) note(_ context.Context, text string) error {
	if text == "" {
		return errUsage
	}
	return r.options.Note(max(r.frames.Latest(), 0), text)
}

func (*Remote) quit(context.Context, string) error { return ErrQuit }
