package cli

import (
	"context"
	"errors"
	"fmt"
	"io"

	"github.com/spf13/cobra"

	"lab7720/hw"
	"lab7720/hw/serial/device"
	"lab7720/internal/bench"
	"lab7720/internal/bench/input"
	"lab7720/internal/bench/serve"
	"lab7720/internal/sys/port"
)

const (
	// leastResetSpacing leaves the board time for a result between resets.
	leastResetSpacing = 16
	// leastRegisterBaud has room in a stream for the registers too.
	leastRegisterBaud = 230400
)

type serveFlags struct {
	audio     audioFlags
	bench     bench.Options
	pty, port string
	settings  port.Settings
	stream    bool
	device    device.Options
	faults    serve.Faults
}

func newServeCommand() *cobra.Command {
	var f serveFlags
	cmd := &cobra.Command{
		Use:   "serve --pty LINK | --port DEVICE [AUDIO]",
		Short: "Play a device: the emulated board behind the link protocol",
		Long: `Put the emulated board behind the link protocol, on a new pseudo-terminal or a
real port, until Ctrl-C. It answers the audio that a host sends. With AUDIO,
--mic or --stream it streams its own instead, from the start for each host.`,
		Example: `  lab7720 serve --pty board &
  lab7720 run --port board speech.wav
  lab7720 serve --pty board --baud 115200 --corrupt 0.001 --drop 0.001
  lab7720 serve --port /dev/ttyUSB0 --stream`,
		Args: takes(0, 1, "one AUDIO at most"),
		RunE: f.run,
	}
	flags := cmd.Flags()
	flags.StringVar(&f.pty, "pty", "", "make a pseudo-terminal, and a `LINK` to it")
	flags.StringVar(&f.port, "port", "", "serve on the serial `DEVICE`")
	flags.BoolVar(&f.stream, "stream", false, "stream AUDIO, or the demo, in real time")
	flags.BoolVar(&f.bench.Mic, "mic", false, "stream the microphone")
	flags.BoolVar(&f.device.FlatOut, "flat-out", false, "stream as fast as the line allows")
	flags.Float64Var(&f.faults.Corrupt, "corrupt", 0, "flip a bit in this `SHARE` of the bytes, such as 0.001")
	flags.Float64Var(&f.faults.Drop, "drop", 0, "lose this `SHARE` of the bytes")
	flags.Uint64Var(&f.faults.Seed, "seed", 0, "choose the faults by the number `N`")
	flags.IntVar(&f.device.ResetEvery, "reset-every", 0, "reset after every `N` frames")
	registerLine(cmd, &f.settings, "the port's rate, or the pace of a pseudo-terminal, `N` bits a second (default 115200; unpaced)")
	registerFirmware(cmd, &f.bench.Firmware)
	f.audio.register(cmd)
	return cmd
}

func (f *serveFlags) check() error {
	switch faults := f.faults; {
	case (f.pty == "") == (f.port == ""):
		return errors.New("serve needs either --pty LINK or --port DEVICE")
	case !(faults.Corrupt >= 0 && faults.Drop >= 0 && faults.Corrupt+faults.Drop <= 1):
		return errors.New("--corrupt and --drop are shares of the bytes, together from 0 to 1")
	case f.device.ResetEvery != 0 && f.device.ResetEvery < leastResetSpacing:
		return fmt.Errorf("--reset-every must be at least %d frames", leastResetSpacing)
	case f.bench.Audio == "-":
		return errors.New("serve reads its audio anew for each host, which standard input does not allow")
	}
	return f.settings.Check()
}

func (f *serveFlags) run(cmd *cobra.Command, args []string) error {
	if len(args) > 0 {
		f.bench.Audio = args[0]
	}
	if err := f.check(); err != nil {
		return err
	}
	if f.bench.Firmware.Bare() {
		return fmt.Errorf("%s is for the bare chip, and serve plays the pitch board", f.bench.Firmware.DSP)
	}
	firmware, err := f.bench.Firmware.Load()
	if err != nil {
		return err
	}
	board, err := serve.NewBoard(firmware)
	if err != nil {
		return err
	}
	if f.stream || f.device.FlatOut || f.bench.Mic || len(args) > 0 {
		f.bench.AudioOptions = f.audio.options(cmd)
		audio := &reopener{options: f.bench.Input()}
		defer audio.close()
		if _, err := audio.open(); err != nil { // now, and not when a host comes
			return err
		}
		f.device.Audio = audio.open
	}
	line, name, err := f.openLine()
	if err != nil {
		return err
	}
	defer line.Close()
	defer context.AfterFunc(cmd.Context(), func() { line.Close() })() // ends a write that no host reads
	serve.Offer(&f.device, firmware)
	f.device.Name = "lab7720 " + version + " emulator"
	tell(cmd.ErrOrStderr(), "serving on "+name+"; Ctrl-C stops")
	err = device.Serve(cmd.Context(), serve.Impair(line, f.faults), board, f.device)
	if cmd.Context().Err() != nil {
		return nil
	} else if errors.Is(err, io.EOF) {
		err = errors.New("the port has gone")
	}
	return fmt.Errorf("%s: %w", name, err)
}

func (f *serveFlags) openLine() (line io.ReadWriteCloser, name string, err error) {
	f.device.SlowLine = f.settings.Baud < leastRegisterBaud && (f.settings.Baud > 0 || f.port != "")
	if f.settings.Baud > 0 || f.port != "" {
		f.device.ByteTime = f.settings.Time(1)
	}
	if f.port != "" {
		line, err = port.Open(f.port, f.settings)
		return line, f.port, err
	}
	if f.settings.Baud > 0 {
		f.faults.ByteTime = f.settings.Time(1)
	}
	line, err = port.OpenPseudo(f.pty)
	return line, f.pty, err
}

// reopener opens the same audio again and again, and closes the one before.
type reopener struct {
	options input.Options
	last    *input.Input
}

func (r *reopener) open() (_ hw.Source, err error) {
	r.close()
	r.last, err = input.Open(r.options)
	return r.last, err
}

func (r *reopener) close() {
	if r.last != nil {
		_ = r.last.Close() // it was only read
	}
}
