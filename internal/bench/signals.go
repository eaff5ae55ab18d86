package bench

import (
	"context"
	"errors"
	"slices"
	"strings"

	"lab7720/hw/serial"
	"lab7720/internal/bench/check"
	"lab7720/internal/bench/logs"
	"lab7720/internal/bench/profile/builtin"
	"lab7720/internal/bench/signal"
)

// findSignals spells the files' signals as the firmware does. A device's are
// left as they are, for it names them only as they come.
func (b *Bench) findSignals(files []signal.File) (_ []signal.File, err error) {
	if b.about.Firmware.DSP == nil {
		return files, nil
	}
	files = slices.Clone(files)
	for i := range files {
		files[i].Signal, err = signal.Find(files[i].Signal, b.about.Target.Signals)
		if err != nil {
			return nil, err
		}
	}
	return files, nil
}

// RunWriting is Run that also writes Options.Signals. If the run ends early, none is written.
func (b *Bench) RunWriting(ctx context.Context, each func(*Row) error) error {
	if len(b.options.Signals) == 0 {
		return b.Run(ctx, each)
	}
	files, err := b.findSignals(b.options.Signals)
	if err != nil {
		return err
	}
	outputs, err := signal.Create(files, &b.about.Target, b.options.Output, b.options.Tell)
	if err != nil {
		return err
	}
	defer outputs.Abort()
	b.replayMarks()
	err = b.Run(ctx, func(row *Row) error {
		if err := outputs.Add(&row.Result); err != nil {
			return err
		}
		return each(row)
	})
	if b.endedEarly {
		if paths := slices.DeleteFunc(signal.Paths(files), func(path string) bool { return path == "-" }); len(paths) > 0 {
			b.options.Tell("not written, since the run ended early: " + strings.Join(paths, ", "))
		}
		return err
	}
	if failure := outputs.Commit(); failure != nil {
		return failure
	}
	return err
}

// expectValues makes the user's values the reference.
func (b *Bench) expectValues() error {
	o := b.options
	switch {
	case o.Reference != "" && !strings.EqualFold(o.Reference, builtin.NoReference):
		return errors.New("--expect takes the place of a reference, so leave --reference out")
	case b.about.Replay && o.Keep > 0:
		return errors.New("a replay in the console shows the checks that were recorded; use compare --expect on the log, or add --rerun")
	}
	files, err := b.findSignals(o.Expect)
	if err != nil {
		return err
	}
	rules := signal.Rules{Tolerance: o.Tolerance, Warn: o.Tell}
	rules.Fields = o.Port.Protocol == serial.Text || b.about.Replay && b.about.Firmware.DSP == nil
	rules.Sparse = !rules.Fields && b.about.Firmware.DSP == nil
	b.expectation.judge, err = signal.NewJudge(files, rules, b.about.Target, len(b.heard))
	if err != nil {
		return err
	}
	b.reference.judge, b.about.Reference = &b.expectation.judge, check.Expected
	b.replayMarks()
	b.fitProfile()
	return nil
}

// expectRecorded repeats a log's checks against the user's values, and reports whether it has any.
func (b *Bench) expectRecorded() bool {
	r, replayed := b.target.(*replay)
	if !replayed || !b.options.Check || b.options.Reference != "" || logs.Reference(r.Log()) != check.Expected {
		return false
	}
	if b.about.Reference != check.Expected { // else the replay has only skipped
		b.expectation.recorded = logs.Findings(r.Log())
	}
	b.reference.judge, b.about.Reference = r.Judge(), check.Expected
	b.fitProfile()
	return true
}

// expectation is what a check against the user's values knows beyond its rows.
// The zero value expects nothing.
type expectation struct {
	judge    signal.Judge
	recorded []check.Finding // of a replay
}

func (b *Bench) findings() []check.Finding {
	findings := b.expectation.judge.Findings(b.ended)
	for i := range findings {
		if _, unknown := signal.Find(findings[i].Signal, b.about.Target.Signals); unknown != nil && findings[i].Reached == 0 {
			findings[i].Trouble = unknown.Error()
		}
	}
	return append(findings, b.expectation.recorded...)
}

// replayMarks makes a replay run its board alongside, for logs do not hold marks.
func (b *Bench) replayMarks() {
	if r, replayed := b.target.(*replay); replayed {
		first, _ := r.Log().Span()
		r.SkipTo(first, first)
	}
}

// recordFindings ends a log with the findings as they stand, since no more of the run will be in it.
func (b *Bench) recordFindings() {
	findings := b.findings()
	for i := range findings {
		findings[i].Ended = true
	}
	b.recorder.Findings(b.released, findings)
}
