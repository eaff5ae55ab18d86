package bench

import (
	"io"
	"slices"
	"time"

	"lab7720/hw"
	"lab7720/internal/audio"
	"lab7720/internal/bench/input"
	"lab7720/internal/bench/loader"
	"lab7720/internal/bench/profile/builtin"
	"lab7720/internal/bench/signal"
	"lab7720/internal/bench/target"
	"lab7720/internal/bench/truth"
)

// Options says what to put on the bench.
type Options struct {
	Audio        string // a path, "-" for standard input, or "" for the demo
	AudioOptions audio.Options
	Degrade      input.Degradation // of the audio, for the target and the detectors alike
	Firmware     loader.Files
	// Baseline is a second firmware to run on the same audio. It implies no reference.
	Baseline loader.Files
	Port     target.PortOptions
	Mic      bool // listen to the microphone instead of Audio
	// Rerun takes only the audio of a log, as naming firmware or a port also does.
	// Otherwise a log is replayed.
	Rerun        bool
	Record       string            // a log to write
	Program      string            // its recorder's name and version
	Settings     map[string]string // the user's flags, for its header
	Truth        string            // a file with the true pitch
	TruthOptions truth.Options
	Frames       int64 // stop after this many results; 0 for all

	Delay *time.Duration // the target's latency; nil to find it

	Detail       bool     // ask the target for registers, stages and marks
	Check        bool     // compare each result with the reference
	Reference    string   // its name; "" for the target's own
	Detectors    []string // to run beside the target
	MinHz, MaxHz float64  // their range; 0 for their own
	Keep         int      // frames of history, which the debugger needs; 0 for none

	Signals   []signal.File // for RunWriting to write
	Expect    []signal.File // the user's values, which take the reference's place
	Tolerance float64       // in counts, for those

	Scripts []string                // of debugger commands, which a trace may not replace
	Output  io.Writer               // for the debugger
	Tell    func(message string)    // of trouble that does not end the run; may be nil
	Note    func(file, note string) // of what was assumed about a file; by default it is told
	Event   func(hw.Event)          // sees each event as it happens; may be nil
}

// Input returns the options that name the audio.
func (o Options) Input() input.Options {
	return input.Options{Path: o.Audio, Mic: o.Mic, Format: o.AudioOptions, Degrade: o.Degrade}
}

// target returns the options that choose the target.
func (o *Options) target() target.Options {
	checked := o.Reference != "" && o.Reference != builtin.NoReference
	return target.Options{
		Input: o.Input(), Firmware: &o.Firmware, Port: o.Port, Rerun: o.Rerun, Frames: o.Frames, Detail: o.Detail, Tell: o.Tell,
		Interactive: o.Keep > 0, Recorded: o.Record != "",
		Scoring: target.Scoring{Scored: len(o.Detectors) > 0 || o.Truth != "", Checked: checked, Delay: o.Delay},
	}
}

// Inputs returns the files that the bench reads or records to, which no output may replace.
func (o Options) Inputs() []string {
	return slices.Concat([]string{o.Audio, o.Truth, o.Record}, o.Firmware.Paths(), o.Baseline.Paths(), o.Degrade.Paths(), o.Scripts, signal.Paths(o.Expect))
}

// complete fills in what was left out, and what a log needs.
func (o Options) complete() Options {
	if o.Record != "" {
		o.Detail, o.Check = true, true
	}
	if o.Baseline.Given() && o.Reference == "" {
		o.Reference = builtin.NoReference
	}
	o.Detail = o.Detail || len(o.Signals) > 0 || len(o.Expect) > 0
	if o.Output == nil {
		o.Output = io.Discard
	}
	if o.Tell == nil {
		o.Tell = func(string) {}
	}
	if tell := o.Tell; o.Note == nil {
		o.Note = func(file, note string) { tell(file + ": " + note) }
	}
	if o.Event == nil {
		o.Event = func(hw.Event) {}
	}
	return o
}
