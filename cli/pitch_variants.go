package cli

import (
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"lab7720/algos/area"
	"lab7720/algos/pitch"
	"lab7720/algos/tracer"
)

// variantFlags are the options that only one detector has.
type variantFlags struct {
	frontEnd  string
	tracer    tracer.Options
	marks     bool
	published bool
}

func (f *variantFlags) register(cmd *cobra.Command) {
	flags := cmd.Flags()
	flags.StringVar(&f.frontEnd, "front-end", tracer.LowPass.String(), "for tracer: `NAME` is none, lowpass, rectifier or envelope")
	flags.BoolVar(&f.tracer.NoOctaveBands, "no-octave-bands", false, "for tracer: take the highest peak of the whole range")
	flags.BoolVar(&f.tracer.NoHighNoteCheck, "no-high-note-check", false, "for tracer: do not measure high notes again at a longer lag")
	flags.BoolVar(&f.published, "as-published", false, "for area and tracer: the method exactly as its paper has it")
	flags.BoolVar(&f.marks, "marks", false, "for area: print the pitch marks, as time_s")
}

// apply sets a job's detector up as the flags say.
func (f *variantFlags) apply(cmd *cobra.Command, job *pitchJob) (err error) {
	for _, flag := range [][2]string{{"front-end", "tracer"}, {"no-octave-bands", "tracer"}, {"no-high-note-check", "tracer"}, {"marks", "area"}} {
		if name, owner := flag[0], flag[1]; cmd.Flags().Changed(name) && job.algorithm.Name != owner {
			return fmt.Errorf("--%s goes with --algo %s", name, owner)
		}
	}
	switch job.algorithm.Name {
	case "tracer":
		f.tracer.AsPublished = f.published
		f.tracer.FrontEnd, err = tracer.ParseFrontEnd(f.frontEnd)
		job.algorithm.New = func(config pitch.Config) (pitch.Detector, error) { return tracer.NewWith(config, f.tracer) }
	case "area":
		job.marks = f.marks
		job.algorithm.New = func(config pitch.Config) (pitch.Detector, error) {
			return area.NewWith(config, area.Options{AsPublished: f.published})
		}
	default:
		if f.published {
			err = errors.New("--as-published goes with --algo area or tracer")
		}
	}
	return err
}
