package cli

import (
	"fmt"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"lab7720/hw"
	"lab7720/internal/bench"
	"lab7720/internal/bench/loader"
	"lab7720/internal/bench/profile/builtin"
)

// benchFlags are shared by the commands that put a target on the bench.
type benchFlags struct {
	audio  audioFlags
	bench  bench.Options
	frames uint32
}

func (f *benchFlags) register(cmd *cobra.Command) {
	f.audio.register(cmd)
	registerPort(cmd, &f.bench.Port)
	registerFirmware(cmd, &f.bench.Firmware)
	registerBoard(cmd, &f.bench.Firmware)
	f.registerReference(cmd)
	flags := cmd.Flags()
	flags.BoolVar(&f.bench.Mic, "mic", false, "listen to the microphone, through PulseAudio or PipeWire")
	registerMicDevice(cmd, &f.bench.Mic)
	flags.StringVar(&f.bench.Record, "record", "", "record the session in a new `LOG`")
	flags.Uint32Var(&f.frames, "frames", 0, "stop after `N` frames")
}

// registerReplay is for the commands that would otherwise replay a log.
func (f *benchFlags) registerReplay(cmd *cobra.Command) {
	cmd.Flags().BoolVar(&f.bench.Rerun, "rerun", false, "take only a log's audio, and run it anew (implied by --firmware and --port)")
}

// registerReference is for the commands that check results, or record the checks.
func (f *benchFlags) registerReference(cmd *cobra.Command) {
	names := append(builtin.References(), builtin.NoReference)
	cmd.Flags().Var(&parsedFlag{parse: func(name string) error {
		f.bench.Reference = name
		_, err := builtin.ByReference(name)
		return err
	}}, "reference", "the `NAME` of what the target must equal: "+strings.Join(names, ", ")+" (default: its own)")
	_ = cmd.RegisterFlagCompletionFunc("reference", cobra.FixedCompletions(names, cobra.ShellCompDirectiveNoFileComp))
}

// registerScores is for the commands that run detectors beside the target.
func (f *benchFlags) registerScores(cmd *cobra.Command) {
	cmd.Flags().StringVar(&f.bench.Baseline.DSP, "baseline", "", "run a second `FIRMWARE` on the same audio, and say which is better (implies --reference none)")
	registerRange(cmd, &f.bench.MinHz, &f.bench.MaxHz)
	registerDegrade(cmd, &f.bench.Degrade)
	registerTruth(cmd, &f.bench)
	registerDelay(cmd, &f.bench.Delay)
}

// firmwareFlag warns when it is given twice, which looks like a way to compare two programs.
type firmwareFlag struct {
	name *string
	cmd  *cobra.Command
}

func (f *firmwareFlag) String() string { return *f.name }
func (f *firmwareFlag) Type() string   { return "string" }

func (f *firmwareFlag) Set(name string) error {
	if *f.name != "" && *f.name != name {
		tell(f.cmd.ErrOrStderr(), fmt.Sprintf("warning: --firmware is given twice, so only %s runs; compare --baseline %s runs both", name, *f.name))
	}
	*f.name = name
	return nil
}

func registerFirmware(cmd *cobra.Command, files *loader.Files) {
	flags := cmd.Flags()
	flags.Var(&firmwareFlag{&files.DSP, cmd}, "firmware", "the 7720's source or ROM image `FILE`, or a built-in: "+
		strings.Join(builtin.Names(), ", ")+" (default "+builtin.Default().Name+")")
	flags.StringVar(&files.DataROM, "data-rom", "", "the 7720's data ROM, if it is a `FILE` of its own")
	flags.StringVar(&files.Host, "host-firmware", "", "the Z-80's source or ROM image `FILE` (default: built in)")
	registerSource(cmd, &files.Source)
	files.Warn = func(warnings []string) { tellEach(cmd, warnings) }
}

// options returns the bench's options for AUDIO, the first of args if any.
func (f *benchFlags) options(cmd *cobra.Command, args []string) bench.Options {
	options := f.bench
	options.AudioOptions, options.Frames = f.audio.options(cmd), int64(f.frames)
	options.Program, options.Settings = "lab7720 "+version, map[string]string{"command": cmd.Name()}
	cmd.Flags().Visit(func(flag *pflag.Flag) {
		if value := flag.Value.String(); value != "" {
			options.Settings[flag.Name] = value
		}
	})
	options.Output = cmd.OutOrStdout()
	options.Tell = func(message string) { tell(cmd.ErrOrStderr(), message) }
	options.Event = func(event hw.Event) {
		switch {
		case event.Kind == hw.EventLink, event.Kind == hw.EventGap, event.Kind == hw.EventClock && options.Port.Name != "":
			tell(cmd.ErrOrStderr(), fmt.Sprintf("frame %d: %s", event.Frame, event.Text))
		case options.Port.Send != "" && (event.Kind == hw.EventSent || event.Kind == hw.EventSaid):
			tell(cmd.ErrOrStderr(), fmt.Sprintf("frame %d: %s: %s", event.Frame, event.Kind, event.Text))
		}
	}
	if _, builtIn := options.Baseline.BuiltIn(); options.Baseline.Given() && !builtIn { // a built-in keeps its own host
		options.Baseline = options.Baseline.Beside(options.Firmware)
	}
	if len(args) > 0 {
		options.Audio = args[0]
	}
	return options
}
