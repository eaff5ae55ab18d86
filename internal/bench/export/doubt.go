package export

import (
	"fmt"

	"lab7720/internal/bench"
	"lab7720/internal/bench/detect"
)

// doubt is there when the standard is a detector that gives a confidence.
type doubt struct {
	Below   float64  `json:"confidence_below"`
	Frames  int64    `json:"frames"`
	Percent *float64 `json:"pct"`
	Rest    method   `json:"target_on_rest"`
}

func newDoubt(c *bench.Comparison) *doubt {
	if c.Doubt.Frames == 0 {
		return nil
	}
	s := c.Doubt.Sure
	return &doubt{detect.SureEnough, c.Doubt.Doubted, measure(c.Doubt.Percent()), method{
		Name: c.Methods[0].Name, Frames: s.Frames,
		GPE: measure(s.GPE()), VDE: measure(s.VDE()), FFE: measure(s.FFE()), Cents: measure(s.Cents()), RPA: measure(s.RPA()),
	}}
}

// DoubtLine says how much of the audio the standard doubted.
func DoubtLine(c *bench.Comparison) string {
	return fmt.Sprintf("%s doubted %.1f %% of the audio (confidence under %g); on the rest:", c.Standard, c.Doubt.Percent(), detect.SureEnough)
}
