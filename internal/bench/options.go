package bench

import (
	"errors"
	"fmt"
	"io"

	"lab7720/hw"
	"lab7720/hw/emu7720"
	"lab7720/hw/emu7720/asm"
	"lab7720/hw/emu7720/rom"
	"lab7720/internal/audio"
)

// minimumKeep is more frames than any reference or target lags behind the audio.
const minimumKeep = 256

// Options says what to put on the bench.
type Options struct {
	Audio        string // a path, "-" for standard input, or "" for the demo
	AudioOptions audio.Options
	Firmware     FirmwareFiles
	Port         PortOptions
	Mic          bool // listen to the microphone instead of Audio
	// Rerun takes only the audio of a log, as naming firmware or a port also does.
	// Otherwise a log is replayed.
	Rerun    bool
	Record   string            // a log to write
	Program  string            // its recorder's name and version
	Settings map[string]string // the user's flags, for its header
	Truth    string            // a file with the true pitch
	Frames   int64             // stop after this many results; 0 for all

	Detail       bool     // ask the target for registers, stages and marks
	Check        bool     // hold each result against sift-fixed
	References   []string // detectors to run beside the target
	MinHz, MaxHz float64  // their range; 0 for their own
	Keep         int      // frames of history, which the debugger needs; 0 for none

	Scripts []string             // of debugger commands, which a trace may not replace
	Output  io.Writer            // for the debugger
	Tell    func(message string) // of trouble that does not end the run; may be nil
	Event   func(hw.Event)       // sees each event as it happens; may be nil
}

// FirmwareFiles names sources or ROM images; an empty name means the built-in one.
type FirmwareFiles struct {
	DSP, DataROM, Host string
}

// Load reads and, if need be, assembles the files.
func (f FirmwareFiles) Load() (emu7720.Firmware, error) {
	firmware, err := emu7720.BuiltIn()
	if err != nil {
		return firmware, fmt.Errorf("built-in firmware: %w", err)
	}
	var dspErr, hostErr error
	if f.DSP != "" {
		firmware.DSP, dspErr = rom.Load(asm.DSP, f.DSP, f.DataROM)
	} else if f.DataROM != "" {
		dspErr = fmt.Errorf("%s: a data ROM needs its program ROM; give that with --firmware", f.DataROM)
	}
	if f.Host != "" {
		firmware.Host, hostErr = rom.Load(asm.Z80, f.Host, "")
	}
	return firmware, errors.Join(dspErr, hostErr)
}

// Inputs returns the files that the bench reads, which no output may replace.
func (o Options) Inputs() []string {
	return append([]string{o.Audio, o.Firmware.DSP, o.Firmware.DataROM, o.Firmware.Host, o.Truth, o.Record}, o.Scripts...)
}
