package cli

import (
	"github.com/spf13/cobra"

	"lab7720/internal/audio/synth"
)

func newDemoCommand() *cobra.Command {
	var rough bool
	cmd := &cobra.Command{
		Use:   "demo OUT.wav",
		Short: "Write the demo, or a rough one that sets off the smoother",
		Long: `Write the built-in demo as WAV: nine seconds of two synthetic voices.

The board's smoother finds nothing to correct in it. --rough puts a short knock in
each vowel, so that the raw and smoothed periods differ. OUT.wav may be - for
standard output.`,
		Example: `  lab7720 demo --rough rough.wav && lab7720 rough.wav
  lab7720 demo --rough - | lab7720 run -`,
		Args: takes(1, 1, "one file, OUT.wav"),
		RunE: func(cmd *cobra.Command, args []string) error {
			samples, rate, _ := synth.Demo()
			if rough {
				samples, rate = synth.RoughDemo()
			}
			out, err := createWAV(cmd, args[0], rate, 1, "")
			if err != nil {
				return err
			}
			defer out.Abort()
			if err := out.Write(samples); err != nil {
				return err
			}
			return out.Commit()
		},
	}
	addBitsFlag(cmd)
	cmd.Flags().BoolVar(&rough, "rough", false, "add knocks, which give the smoother work")
	return cmd
}
