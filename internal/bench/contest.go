package bench

import (
	"errors"
	"fmt"
	"path/filepath"
	"slices"

	"lab7720/hw"
	"lab7720/hw/emu7720"
	"lab7720/internal/bench/baseline"
	"lab7720/internal/bench/check"
	"lab7720/internal/bench/detect"
)

// baselineRun is the second firmware of Options.Baseline.
type baselineRun struct {
	firmware emu7720.Firmware
	totals   check.Totals
}

// join makes the baseline the last of a panel's detectors.
func (r *baselineRun) join(panel *detect.Options, o *Options, target hw.Info) (err error) {
	if !o.Baseline.Given() {
		return nil
	}
	if target.NoPitch {
		return errors.New("--baseline compares pitch, and this target gives none; write a signal with run --signal, and check the other firmware with --expect")
	}
	if o.Baseline.Bare() {
		return fmt.Errorf("--baseline compares pitch, and %s is for the bare chip, which gives none", o.Baseline.DSP)
	}
	r.firmware, err = o.Baseline.Load()
	if err != nil {
		return fmt.Errorf("--baseline: %w", err)
	}
	o.Detectors = append(slices.Clone(o.Detectors), baseline.Name)
	panel.Follower = func() (detect.Follower, error) { return baseline.NewBoard(r.firmware, &r.totals) }
	return nil
}

// BaselineColumn returns the baseline's place among the detectors, if there is one.
func (a *About) BaselineColumn() (column int, found bool) {
	column = slices.Index(a.Detectors, baseline.Name)
	return column, column >= 0
}

// contestRows returns the function that adds a row to a contest.
func (a *About) contestRows(contest *baseline.Contest) func(*Row) {
	column, found := a.BaselineColumn()
	_, standard := a.Standard()
	return func(row *Row) {
		if found && row.HasAudio {
			contest.Add(row.Time, standard(row), row.Hz, row.Detected[column])
		}
	}
}

// finish gives a comparison its contest, if there is a baseline.
func (r *baselineRun) finish(c *Comparison, contest *baseline.Contest) {
	column, found := c.About.BaselineColumn()
	if !found {
		return
	}
	name := c.About.Target.Name
	if dsp := c.About.Firmware.DSP; dsp != nil {
		name = filepath.Base(dsp.Name)
	}
	contest.Target = baseline.Side{Name: name, Score: c.Methods[0].Score, Counts: c.Verdict.Counts, Memory: c.About.Target.Memory}
	contest.Baseline = baseline.Side{Name: filepath.Base(r.firmware.DSP.Name), Score: c.Methods[1+column].Score,
		Counts: r.totals.Verdict(check.Scope{}).Counts, Memory: r.firmware.Info().Memory}
	contest.Files = []baseline.File{{Name: c.About.Source, Target: contest.Target.Score, Baseline: contest.Baseline.Score}}
	c.Contest = contest
}
