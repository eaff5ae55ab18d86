package tuning

import (
	"math"
	"testing"
)

func TestNoteNames(t *testing.T) {
	for name, want := range map[string]int{"A4": 49, "a#4": 50, "Bb4": 50, "B♭ 4": 50, "b4": 51, "C2": 16, "": 0, "H3": -1, "C7": -1} {
		if key, found := ParseNote(name); found != (want >= 0) || found && key != want {
			t.Errorf("%q is key %d, %v", name, key, found)
		}
	}
}

func TestShareCountsVoicedFramesWithinTheTolerance(t *testing.T) {
	sharp := func(cents float64) float64 { return 440 * math.Exp2(cents/1200) }
	contour := []float64{0, sharp(0), sharp(20), sharp(-30), sharp(105), 0}
	for aim, want := range map[Aim]float64{{0, 25}: 0.75, {0, 10}: 0.5, {49, 25}: 0.5, {49, 50}: 0.75, {50, 25}: 0.25, {37, 50}: 0} {
		var tally Tally
		for _, hz := range contour {
			tally.Add(aim, hz)
		}
		if tally.Share() != want {
			t.Errorf("%+v: a share of %g, want %g", aim, tally.Share(), want)
		}
	}
	if got := (Aim{Key: 50}).Cents(440); math.Abs(got+100) > 1e-6 {
		t.Errorf("A4 is %g cents from A#4", got)
	}
	if share := (Tally{}).Share(); share != 0 {
		t.Errorf("silence has a share of %g", share)
	}
}
