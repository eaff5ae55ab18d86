package cli

import (
	"fmt"
	"io"

	"github.com/spf13/cobra"

	"lab7720/internal/audio"
)

func newConvertCommand() *cobra.Command {
	var flags audioFlags
	cmd := &cobra.Command{
		Use:   "convert IN OUT.wav",
		Short: "Convert any readable audio to 16-bit WAV",
		Long: `Convert any readable audio to 16-bit WAV at its own sample rate.

Every channel is kept unless --channel picks one. IN may be - for standard
input, and OUT.wav may be - for standard output.`,
		Example: `  lab7720 convert interview.flac interview.wav
  lab7720 convert --channel 2 call.sph caller.wav
  lab7720 convert --raw-format s16be --raw-rate 20000 dump.bin dump.wav`,
		Args: func(_ *cobra.Command, args []string) error {
			if len(args) != 2 || args[0] == "" {
				return fmt.Errorf("convert needs an input and an output, as in: lab7720 convert IN OUT.wav")
			}
			return nil
		},
		RunE: func(cmd *cobra.Command, args []string) error {
			return convertAudio(args[0], args[1], flags.options(cmd), cmd.OutOrStdout())
		},
	}
	flags.register(cmd)
	return cmd
}

func convertAudio(from, to string, options audio.Options, stdout io.Writer) error {
	in, err := audio.Open(from, options)
	if err != nil {
		return err
	}
	defer in.Close()
	var out *audio.Writer
	if to == "-" {
		out, err = audio.StreamWAV(stdout, in.Rate(), in.Channels())
	} else {
		out, err = audio.CreateWAV(to, in.Rate(), in.Channels(), from)
	}
	if err != nil {
		return err
	}
	defer out.Abort()
	for block := make([]float32, 1<<14); err == nil; {
		var n int
		if n, err = in.Read(block); err == nil {
			err = out.Write(block[:n])
		}
	}
	if err != io.EOF {
		return err
	}
	if clipped := out.Clipped(); clipped > 0 {
		options.Warn(fmt.Sprintf("%s: clipped %d of its samples at full scale", to, clipped))
	}
	return out.Commit()
}
