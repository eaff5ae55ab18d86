package cli

import (
	"strings"

	"github.com/spf13/cobra"

	"lab7720/internal/bench/input"
)

// degradeFlag may be given again and again, or as a list.
type degradeFlag struct {
	degradation *input.Degradation
	typed       []string
}

func (f *degradeFlag) String() string { return strings.Join(f.typed, ",") }
func (f *degradeFlag) Type() string   { return "string" }

func (f *degradeFlag) Set(list string) error {
	f.typed = append(f.typed, list)
	for text := range strings.SplitSeq(list, ",") {
		if err := f.degradation.Add(text); err != nil {
			return err
		}
	}
	return nil
}

func registerDegrade(cmd *cobra.Command, degradation *input.Degradation) {
	cmd.Flags().Var(&degradeFlag{degradation: degradation}, "degrade",
		"make the audio worse, by a `LIST` of telephone and NOISE=SNR_DB; a noise is white, pink, hum50, hum60 or a file")
	cmd.Flags().Uint64Var(&degradation.Seed, "seed", 1, "the `NUMBER` that decides the noise of --degrade")
}
