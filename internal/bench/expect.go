package bench

import (
	"errors"
	"slices"
	"strings"

	"lab7720/hw/serial"
	"lab7720/internal/bench/check"
	"lab7720/internal/bench/logs"
	"lab7720/internal/bench/profile/builtin"
	"lab7720/internal/bench/signal"
	"lab7720/internal/bench/target"
)

// findSignals spells the files' signals as the firmware does. A device's are
// left as they are, for it names them only as they come.
func (r *referee) findSignals(files []signal.File) (_ []signal.File, err error) {
	if r.about.Firmware.DSP == nil {
		return files, nil
	}
	files = slices.Clone(files)
	for i := range files {
		files[i].Signal, err = signal.Find(files[i].Signal, r.about.Target.Signals)
		if err != nil {
			return nil, err
		}
	}
	return files, nil
}

// expectValues makes the user's values the reference.
func (r *referee) expectValues() error {
	o := r.options
	switch {
	case o.Reference != "" && !strings.EqualFold(o.Reference, builtin.NoReference):
		return errors.New("--expect takes the place of a reference, so leave --reference out")
	case r.about.Replay && o.Keep > 0:
		return errors.New("a replay in the console shows the checks that were recorded; use compare --expect on the log, or add --rerun")
	}
	files, err := r.findSignals(o.Expect)
	if err != nil {
		return err
	}
	rules := signal.Rules{Tolerance: o.Tolerance, Warn: o.Tell}
	rules.Fields = o.Port.Protocol == serial.Text || r.about.Replay && r.about.Firmware.DSP == nil
	rules.Sparse = !rules.Fields && r.about.Firmware.DSP == nil
	r.expected, err = signal.NewJudge(files, rules, r.about.Target, len(r.heard))
	if err != nil {
		return err
	}
	r.judge, r.about.Reference = &r.expected, check.Expected
	r.replayMarks()
	r.fitProfile()
	return nil
}

// expectRecorded repeats a log's checks against the user's values, and reports whether it has any.
func (r *referee) expectRecorded() bool {
	replay, replayed := r.target.(*target.Replay)
	if !replayed || !r.options.Check || r.options.Reference != "" || logs.Reference(replay.Log()) != check.Expected {
		return false
	}
	if r.about.Reference != check.Expected { // else the replay has only skipped
		r.recorded = logs.Findings(replay.Log())
	}
	r.judge, r.about.Reference = replay.Judge(), check.Expected
	r.fitProfile()
	return true
}

func (r *referee) findings(ended bool) []check.Finding {
	findings := r.expected.Findings(ended)
	for i := range findings {
		if _, unknown := signal.Find(findings[i].Signal, r.about.Target.Signals); unknown != nil && findings[i].Reached == 0 {
			findings[i].Trouble = unknown.Error()
		}
	}
	return append(findings, r.recorded...)
}

// replayMarks makes a replay run its board alongside, for logs do not hold marks.
func (r *referee) replayMarks() {
	if replay, replayed := r.target.(*target.Replay); replayed {
		first, _ := replay.Log().Span()
		replay.SkipTo(first, first)
	}
}
