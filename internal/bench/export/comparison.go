package export

import (
	"encoding/json"
	"io"
	"math"

	"lab7720/hw"
	"lab7720/internal/bench"
)

// Report is one file's comparison, or several files' pooled.
type Report struct {
	File            string      `json:"file,omitempty"`
	Target          string      `json:"target,omitempty"`
	Frames          int64       `json:"frames"`
	Checked         int64       `json:"checked"`
	Mismatches      int64       `json:"mismatches"`
	Overruns        int64       `json:"overruns"`
	Faults          int64       `json:"faults"`
	WorstCycles     int         `json:"worst_cycles"`
	DelayFrames     int         `json:"delay_frames"`
	DelayMS         float64     `json:"delay_ms"`
	FirstDivergence *divergence `json:"first_divergence"`
	ScoredAgainst   string      `json:"scored_against"`
	Methods         []method    `json:"methods"`
	Files           []Report    `json:"files,omitempty"`
}

type divergence struct {
	Frame  int64   `json:"frame"`
	Time   float64 `json:"time_s"`
	Stage  string  `json:"stage"`
	Index  int     `json:"index"`
	Got    int     `json:"got"`
	Want   int     `json:"want"`
	Source string  `json:"source,omitempty"`
	Line   int     `json:"line,omitempty"`
	Text   string  `json:"text"`
}

type method struct {
	Name   string   `json:"name"`
	Frames int64    `json:"frames"`
	GPE    *float64 `json:"gpe_pct"`
	VDE    *float64 `json:"vde_pct"`
	FFE    *float64 `json:"ffe_pct"`
	Cents  *float64 `json:"fine_cents"`
	RPA    *float64 `json:"rpa_pct"`
	Cost   *float64 `json:"cost_us_per_frame"`
}

// NewReport describes a comparison.
func NewReport(file string, c *bench.Comparison) Report {
	r := Report{
		File: file, Target: c.Target.Name, Frames: c.Frames, Checked: c.Checked, Mismatches: c.Mismatches.Count,
		Overruns: c.Overruns.Count, Faults: c.Faults.Count, WorstCycles: c.WorstCycles, ScoredAgainst: c.Standard,
		DelayFrames: c.DelayFrames, DelayMS: math.Round(1000 * hw.FrameTime(int64(c.DelayFrames))),
	}
	if c.Differs() && file != "" {
		r.FirstDivergence = newDivergence(c)
	}
	for _, m := range c.Methods {
		s, cost := m.Score, m.Microseconds(c.Frames)
		r.Methods = append(r.Methods, method{m.Name, s.Frames,
			measure(s.GPE()), measure(s.VDE()), measure(s.FFE()), measure(s.Cents()), measure(s.RPA()), measure(cost)})
	}
	return r
}

func newDivergence(c *bench.Comparison) *divergence {
	row, dsp := &c.FirstMismatch, c.Firmware.DSP
	d := &divergence{Frame: row.Frame, Time: hw.FrameTime(row.Frame), Text: bench.Explain(row, dsp)}
	switch marked := row.Divergence; {
	case marked != nil:
		d.Stage, d.Index, d.Got, d.Want = marked.Stage, marked.Index, marked.Got, marked.Want
		if dsp != nil {
			d.Source, d.Line = dsp.Name, dsp.Line(marked.Address)
		}
	case row.RawPeriod != row.ExpectedRaw:
		d.Stage, d.Got, d.Want = "raw_period", row.RawPeriod, row.ExpectedRaw
	default:
		d.Stage, d.Got, d.Want = "smoothing", row.Period, row.ExpectedPeriod
	}
	return d
}

// WriteJSON writes the report as one object.
func (r Report) WriteJSON(out io.Writer) error {
	encoder := json.NewEncoder(controlEscaper{out})
	encoder.SetIndent("", "  ")
	return encoder.Encode(r)
}
