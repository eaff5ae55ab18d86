package cli

import (
	"encoding/json"
	"fmt"
	"io"

	"lab7720/internal/bench/check/stretchscore"
)

func printStretchScore(out io.Writer, s stretchscore.Score, asJSON bool) error {
	if asJSON {
		encoder := json.NewEncoder(out)
		encoder.SetIndent("", "  ")
		return encoder.Encode(s.Rounded())
	}
	s = s.Rounded()
	_, err := fmt.Fprintf(out, `penalty             %.2f
  mel distance      %.2f dB
  pitch kept        %.1f %% of voiced frames
  periodicity loss  %.3f
  clicks            %d
drift               %.1f ms
length error        %.2f ms
`, s.Penalty, s.MelDB, 100*s.PitchKept, s.PeriodicityLoss, s.Clicks, s.DriftMs, s.LengthErrorMs)
	return err
}
