package cli

import (
	"errors"

	"github.com/spf13/cobra"

	"lab7720/internal/audio/sound"
)

func newDevicesCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "devices",
		Short: "List the microphones and loudspeakers",
		Long: `List the inputs and outputs of PulseAudio or PipeWire, with a * before the two
that would be used. --mic-device and --speaker, or else PULSE_SOURCE and
PULSE_SINK, take a number, a name, or a part of a name or description.`,
		Example: "  lab7720 devices\n  lab7720 --mic-device usb",
		Args:    takes(0, 0, "no arguments"),
		RunE: func(cmd *cobra.Command, _ []string) error {
			devices, err := sound.Devices()
			width := 0
			for _, device := range devices {
				width = max(width, len(device.Name))
			}
			for _, device := range devices {
				mark, description := " ", device.Description
				if device.Chosen {
					mark = "*"
				}
				if device.Default {
					description += " (default)"
				}
				say(cmd.OutOrStdout(), "%s %-6s %3d  %-*s  %s", mark, device.Direction, device.Index, width, device.Name, description)
			}
			return err
		},
	}
}

// deviceFlag chooses a sound device for the whole process.
type deviceFlag struct {
	direction sound.Direction
	name      string
	implied   *bool // set with it; may be nil
}

func (f *deviceFlag) String() string { return f.name }
func (f *deviceFlag) Type() string   { return "string" }

func (f *deviceFlag) Set(name string) error {
	if name == "" {
		return errors.New("name one of those that `lab7720 devices` lists")
	}
	f.name = name
	if f.implied != nil {
		*f.implied = true
	}
	return sound.Choose(f.direction, name)
}

func registerMicDevice(cmd *cobra.Command, mic *bool) {
	cmd.Flags().Var(&deviceFlag{direction: sound.Input, implied: mic}, "mic-device",
		"listen to the input of this `NAME`, as lab7720 devices lists it (implies --mic; default $PULSE_SOURCE)")
}

func registerSpeaker(cmd *cobra.Command) {
	cmd.Flags().Var(&deviceFlag{direction: sound.Output}, "speaker", "play on the output of this `NAME`, as lab7720 devices lists it (default $PULSE_SINK)")
}
