package bench

import (
	"context"
	"fmt"
	"strconv"
	"strings"

	"lab7720/hw"
	"lab7720/internal/debugger"
	"lab7720/internal/sys/textfile"
)

// DeviceCommands lists what the debugger can do with a real device.
const DeviceCommands = "halt, step [N], continue, regs, frame [N] and note TEXT"

const maxDeviceCount = 1 << 20

// commandDevice runs the few commands that need no history.
func (b *Bench) commandDevice(ctx context.Context, line string) error {
	words := strings.Fields(line)
	name := strings.ToLower(words[0])
	switch name {
	case "quit", "q":
		return debugger.ErrQuit
	case "note":
		return b.Note(b.released-1, strings.TrimSpace(line[len(words[0]):]))
	}
	count := int64(1)
	if len(words) > 1 {
		var err error
		if count, err = strconv.ParseInt(words[1], 10, 64); err != nil || count < 1 || count > maxDeviceCount || len(words) > 2 {
			name = ""
		}
	}
	var stepper hw.Stepper = b.device // it refuses what it does not offer
	var act func(context.Context) error
	switch name {
	case "frame", "f":
		return b.runDeviceFrames(ctx, count)
	case "halt", "step", "s", "continue", "c", "regs":
		act = map[byte]func(context.Context) error{'h': stepper.Halt, 's': stepper.StepInstruction, 'c': stepper.Resume}[name[0]]
	default:
		return fmt.Errorf("a real device takes only %s; record it, and debug the log with --rerun for the rest", DeviceCommands)
	}
	if name[0] == 's' {
		if err := stepper.Halt(ctx); err != nil {
			return err
		}
	}
	for ; act != nil && count > 0; count-- {
		if err := act(ctx); err != nil {
			return err
		}
	}
	if name[0] == 'c' {
		return nil
	}
	return b.tellRegisters(ctx, stepper)
}

func (b *Bench) runDeviceFrames(ctx context.Context, count int64) error {
	if b.device.CanStep() {
		if err := b.device.Resume(ctx); err != nil {
			return err
		}
	}
	for goal := b.totals.Frames + count; b.totals.Frames < goal && !b.ended; {
		if err := b.pull(ctx); err != nil {
			return err
		}
	}
	_, err := fmt.Fprintf(b.options.Output, "frame %d\n", b.released-1)
	return err
}

func (b *Bench) tellRegisters(ctx context.Context, stepper hw.Stepper) (err error) {
	if b.registers, err = stepper.Registers(ctx); err != nil {
		return err
	}
	var text strings.Builder
	for i, register := range b.registers {
		if i == 0 || register.Chip != b.registers[i-1].Chip {
			fmt.Fprintf(&text, "\n%-4s", textfile.Printable(string(register.Chip)))
		}
		fmt.Fprintf(&text, "  %s %04X", textfile.Printable(register.Name), register.Value)
	}
	_, err = fmt.Fprintln(b.options.Output, strings.TrimPrefix(text.String(), "\n"))
	return err
}
