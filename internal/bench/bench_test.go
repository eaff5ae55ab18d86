package bench

import (
	"bytes"
	"context"
	"errors"
	"slices"
	"testing"

	"lab7720/hw"
	"lab7720/internal/audio"
	"lab7720/internal/audio/synth"
	"lab7720/internal/bench/check"
	"lab7720/internal/bench/profile/builtin"
	"lab7720/internal/bench/target"
	"lab7720/internal/dsp/frontend"
)

// tampered passes on a target's batches through a change.
type tampered struct {
	target.Target
	change func(*hw.Batch) error
}

func (t tampered) Next(ctx context.Context) (hw.Batch, error) {
	batch, err := t.Target.Next(ctx)
	if err == nil {
		err = t.change(&batch)
	}
	return batch, err
}

func compare(t *testing.T, options Options, change func(*hw.Batch) error) (Comparison, error) {
	t.Helper()
	options.Check = true
	b, err := Open(options)
	if err != nil {
		t.Fatal(err)
	}
	defer b.Close()
	b.target = tampered{b.target, change}
	return b.Compare(context.Background(), func(*Row) error { return nil })
}

func TestAGapInADevicesAudioCausesNoFalseMismatch(t *testing.T) {
	samples, rate, _ := synth.Demo()
	codes := bytes.Repeat(frontend.New(rate).Push(samples), 2)
	options := Options{Audio: "-", AudioOptions: audio.Options{RawFormat: "ulaw", Stdin: bytes.NewReader(codes)}, Detectors: []string{"viterbi"}}
	lost := func(frame int64) bool { return frame >= 100 && frame < 250 }
	c, err := compare(t, options, func(batch *hw.Batch) error {
		batch.Audio = slices.DeleteFunc(batch.Audio, func(a hw.Audio) bool { return lost(a.Frame) })
		batch.Results = slices.DeleteFunc(batch.Results, func(r hw.Result) bool { return lost(r.Frame) })
		return nil
	})
	v, program := c.Verdict, builtin.Default()
	if err != nil || v.Outcome != check.Incomplete || v.Missing != 150 || v.Checked != 1125-150-program.Delay-program.Settle || c.Methods[0].Score.FFE() > 5 {
		t.Errorf("got %+v, FFE %v, %v", v, c.Methods[0].Score.FFE(), err)
	}
}

func TestARunThatBreaksOffIsIncomplete(t *testing.T) {
	unplugged := errors.New("unplugged")
	c, err := compare(t, Options{}, func(batch *hw.Batch) error {
		if len(batch.Audio) > 0 && batch.Audio[0].Frame == 555 {
			return unplugged
		}
		return nil
	})
	if v := c.Verdict; err != unplugged || v.Outcome != check.Incomplete || v.Checked < 545 || v.All() != 563 {
		t.Errorf("got %s, %d of %d, %v", v.Outcome, v.Checked, v.All(), err)
	}
}

func TestAnyNumberOfDetectorsCanRun(t *testing.T) {
	c, err := compare(t, Options{Frames: 60, Detectors: slices.Repeat([]string{"area"}, 12)}, func(*hw.Batch) error { return nil })
	if err != nil || len(c.Methods) != 13 || c.Methods[12].Score != c.Methods[1].Score || c.Methods[12].Score.Frames != 60 {
		t.Errorf("got %+v, %v", c.Methods, err)
	}
}
