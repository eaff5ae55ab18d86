package bench

import (
	"errors"
	"fmt"
	"path/filepath"
	"slices"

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

// addBaseline makes the baseline the last of a panel's detectors.
func (b *Bench) addBaseline(options *detect.Options) (err error) {
	if !b.options.Baseline.Given() {
		return nil
	}
	if b.about.Target.NoPitch {
		return errors.New("--baseline compares pitch, and this target gives none; write a signal with run --signal, and check the other firmware with --expect")
	}
	if b.options.Baseline.Bare() {
		return fmt.Errorf("--baseline compares pitch, and %s is for the bare chip, which gives none", b.options.Baseline.DSP)
	}
	b.baseline.firmware, err = b.options.Baseline.Load()
	if err != nil {
		return fmt.Errorf("--baseline: %w", err)
	}
	b.options.Detectors = append(slices.Clone(b.options.Detectors), baseline.Name)
	options.Follower = func() (detect.Follower, error) { return baseline.NewBoard(b.baseline.firmware, &b.baseline.totals) }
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

// finishContest gives a comparison its contest, if there is a baseline.
func (b *Bench) finishContest(c *Comparison, contest *baseline.Contest) {
	column, found := c.About.BaselineColumn()
	if !found {
		return
	}
	name := c.About.Target.Name
	if dsp := c.About.Firmware.DSP; dsp != nil {
		name = filepath.Base(dsp.Name)
	}
	contest.Target = baseline.Side{Name: name, Score: c.Methods[0].Score, Counts: c.Verdict.Counts, Memory: c.About.Target.Memory}
	contest.Baseline = baseline.Side{Name: filepath.Base(b.baseline.firmware.DSP.Name), Score: c.Methods[1+column].Score,
		Counts: b.baseline.totals.Verdict(check.Scope{}).Counts, Memory: b.baseline.firmware.Info().Memory}
	contest.Files = []baseline.File{{Name: c.About.Source, Target: contest.Target.Score, Baseline: contest.Baseline.Score}}
	c.Contest = contest
}
