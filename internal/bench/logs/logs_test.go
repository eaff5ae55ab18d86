package logs

import (
	"context"
	"path/filepath"
	"strings"
	"testing"

	"lab7720/hw"
	"lab7720/hw/emu7720"
	"lab7720/internal/bench/check"
	"lab7720/internal/bench/loader"
	"lab7720/internal/debugger/timeline"
	"lab7720/sessions"
)

const frames = 20

type hum struct{}

func (hum) ReadFrame(context.Context) (codes hw.Frame, err error) {
	for i := range codes {
		codes[i] = byte(i * 4)
	}
	return codes, nil
}

// forged records a short run of the emulator, after a change to each batch.
func forged(t *testing.T, change func(*hw.Batch)) *sessions.Log {
	t.Helper()
	must := func(err error) {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
	}
	firmware, err := emu7720.BuiltIn()
	must(err)
	line, err := timeline.New(firmware, hum{}, timeline.ShortHistory)
	must(err)
	var recorder Recorder
	path := filepath.Join(t.TempDir(), "a.lab")
	must(recorder.Start(path, sessions.Header{}))
	recorder.Checkpoints(line.Checkpoints())
	for !line.Settled(frames - 1) {
		batch, err := line.Next(context.Background())
		must(err)
		change(&batch)
		for i := range batch.Audio {
			recorder.Audio(&batch.Audio[i])
		}
		for _, result := range batch.Results {
			recorder.Row(&sessions.Row{Result: result})
		}
	}
	must(recorder.Stop())
	log, err := sessions.Open(path)
	must(err)
	t.Cleanup(func() { log.Close() })
	return log
}

func TestVerifyAndDiffSeeEveryField(t *testing.T) {
	honest := forged(t, func(*hw.Batch) {})
	for field, change := range map[string]func(*hw.Result){
		"":           func(*hw.Result) {},
		"raw_period": func(r *hw.Result) { r.RawPeriod++ },
		"period":     func(r *hw.Result) { r.Period++ },
		"f0_hz":      func(r *hw.Result) { r.Hz++ },
		"cycles":     func(r *hw.Result) { r.Cycles++ },
		"fault":      func(r *hw.Result) { r.Fault = "x" },
		"overrun":    func(r *hw.Result) { r.Overrun = true },
	} {
		log := forged(t, func(batch *hw.Batch) {
			if len(batch.Results) > 0 && batch.Results[0].Frame == 7 {
				change(&batch.Results[0])
			}
		})
		verified, err := Verify(context.Background(), log, loader.Files{}, func(int64) {})
		diffed, diffErr := Diff(context.Background(), log, honest, true)
		for _, v := range []check.Verdict{verified, diffed} {
			found := v.Outcome == check.Fail && v.Mismatches == check.Tally{Count: 1, First: 7} && strings.HasPrefix(v.Difference, field)
			if err != nil || diffErr != nil || field == "" && v.Outcome != check.Pass || field != "" && !found {
				t.Errorf("%q against %s: %s, %q, %v, %v", field, v.Reference, v.Outcome, v.Difference, err, diffErr)
			}
		}
		if v, _ := Diff(context.Background(), log, honest, false); field == "cycles" && v.Outcome != check.Pass {
			t.Error("the cycles were not ignored")
		}
	}
}

func TestOtherAudioFailsADiffAndMissingAudioLeavesVerifyIncomplete(t *testing.T) {
	at := func(frame int64, change func(*hw.Batch)) *sessions.Log {
		return forged(t, func(batch *hw.Batch) {
			if batch.Audio[0].Frame == frame {
				change(batch)
			}
		})
	}
	other, holed := at(9, func(b *hw.Batch) { b.Audio[0].Codes[0]++ }), at(15, func(b *hw.Batch) { b.Audio = nil })
	if v, err := Diff(context.Background(), other, holed, true); err != nil || v.Outcome != check.Fail || !strings.HasSuffix(v.Failures[0], "frame 9") {
		t.Errorf("diff: %s, %q, %v", v.Outcome, v.Failures, err)
	}
	if v, err := Verify(context.Background(), holed, loader.Files{}, func(int64) {}); err != nil || v.Outcome != check.Incomplete || v.Checked != 12 {
		t.Errorf("verify: %s, %d checked, %v", v.Outcome, v.Checked, err)
	}
}
