package cli

import (
	"github.com/spf13/cobra"

	"lab7720/internal/audio"
)

func newConvertCommand() *cobra.Command {
	var flags audioFlags
	cmd := &cobra.Command{
		Use:   "convert IN OUT.wav",
		Short: "Convert any readable audio to WAV",
		Long: `Convert any readable audio to WAV at its own sample rate, 16-bit unless --bits
says otherwise.

Every channel is kept unless --channel picks one. IN may be - for standard
input, and OUT.wav may be - for standard output.`,
		Example: `  lab7720 convert interview.flac interview.wav
  lab7720 convert --channel 2 call.sph caller.wav
  lab7720 convert --raw-format s16be --raw-rate 20000 dump.bin dump.wav`,
		Args: takes(2, 2, "two files, IN and OUT.wav"),
		RunE: func(cmd *cobra.Command, args []string) error {
			if args[0] == "" {
				return errNoInputName
			}
			in, err := audio.Open(args[0], flags.options(cmd))
			if err != nil {
				return err
			}
			defer in.Close()
			return rewriteAudio(cmd, in, unchanged{}, args[0], args[1])
		},
	}
	addBitsFlag(cmd)
	flags.register(cmd)
	return cmd
}

type unchanged struct{}

func (unchanged) Push(samples []float32) []float32 { return samples }
func (unchanged) Flush() []float32                 { return nil }
