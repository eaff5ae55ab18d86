package export

import (
	"cmp"
	"io"
	"math"
	"slices"

	"lab7720/internal/bench"
	"lab7720/internal/bench/check"
	"lab7720/internal/bench/profile/builtin"
)

// Report is one file's comparison, or several files' pooled.
type Report struct {
	File            string         `json:"file,omitempty"`
	Target          string         `json:"target,omitempty"`
	Verdict         check.Outcome  `json:"verdict"`
	Reference       string         `json:"reference"`
	Frames          int64          `json:"frames"`
	Checked         int64          `json:"checked"`
	Unchecked       int64          `json:"unchecked"`
	Missing         int64          `json:"missing"`
	Reasons         []string       `json:"reasons"`
	Mismatches      int64          `json:"mismatches"`
	Overruns        int64          `json:"overruns"`
	Faults          int64          `json:"faults"`
	WorstCycles     int            `json:"worst_cycles"`
	DelayFrames     int            `json:"delay_frames"`
	DelayMS         float64        `json:"delay_ms"`
	JitterMS        float64        `json:"jitter_ms"`
	DelayFrom       string         `json:"delay_from"`
	Seconds         float64        `json:"duration_s"`
	Clock           string         `json:"time_rule,omitempty"`
	FirstDivergence *divergence    `json:"first_divergence"`
	ScoredAgainst   string         `json:"scored_against"`
	Methods         []method       `json:"methods"`
	Doubted         *doubt         `json:"doubted,omitempty"`
	Degraded        string         `json:"degraded,omitempty"`
	Baseline        *contest       `json:"baseline,omitempty"`
	Signals         []signalReport `json:"signals,omitempty"`
	Files           []Report       `json:"files,omitempty"`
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
	v := &c.Verdict
	r := Report{
		File: file, Target: c.About.Target.Name, Verdict: v.Outcome, Reference: cmp.Or(v.Reference, builtin.NoReference),
		Frames: v.Frames, Checked: v.Checked, Unchecked: v.Frames - v.Checked, Missing: v.Missing,
		Reasons:    slices.Concat(v.Failures, v.Doubts, uncheckedLines(v)),
		Mismatches: v.Mismatches.Count, Overruns: v.Overruns.Count, Faults: v.Faults.Count, WorstCycles: v.WorstCycles,
		ScoredAgainst: c.Standard, DelayFrames: c.DelayFrames(), DelayMS: math.Round(1000 * c.Latency.Seconds),
		JitterMS: hundredths(1000 * c.Latency.Jitter), DelayFrom: delaySource(c.Latency), Clock: c.About.Clock, Seconds: math.Round(1000*v.Seconds) / 1000,
	}
	r.Baseline, r.Doubted, r.Degraded = newContest(c.Contest), newDoubt(c), c.About.Degraded
	if r.Reasons == nil {
		r.Reasons = []string{}
	}
	r.Signals = signalReports(v)
	if v.Difference != "" {
		r.FirstDivergence = newDivergence(v)
	}
	if c.Standard == "" && v.Timing.PerSample() { // there is no pitch to score
		r.Methods = []method{}
		return r
	}
	for _, m := range c.Methods {
		s, cost := m.Score, m.Microseconds(v.Frames)
		r.Methods = append(r.Methods, method{m.Name, s.Frames,
			measure(s.GPE()), measure(s.VDE()), measure(s.FFE()), measure(s.Cents()), measure(s.RPA()), measure(cost)})
	}
	return r
}

func newDivergence(v *check.Verdict) *divergence {
	row, dsp := &v.FirstMismatch, v.Program
	d := &divergence{Frame: row.Frame, Time: v.Timing.Time(&row.Result), Text: v.Difference}
	switch marked := row.Divergence; {
	case marked != nil:
		d.Stage, d.Index, d.Got, d.Want = marked.Stage, marked.Index, marked.Got, marked.Want
		if dsp != nil {
			written, _ := dsp.Origin(marked.Address)
			d.Source, d.Line = cmp.Or(written.File, dsp.Name), written.Line
		}
	case row.RawPeriod != row.ExpectedRaw:
		d.Stage, d.Got, d.Want = "raw_period", row.RawPeriod, row.ExpectedRaw
	default:
		d.Stage, d.Got, d.Want = "smoothing", row.Period, row.ExpectedPeriod
	}
	return d
}

// WriteJSON writes the report as one object.
func (r Report) WriteJSON(out io.Writer) error { return WriteJSON(out, r) }
