package latency

import (
	"testing"

	"lab7720/algos/pitch"
)

func TestTheSureScoreLeavesOutEveryDoubtedPointOfALongRun(t *testing.T) {
	const points = 6 * settled
	var w Window
	prompt := func(Track, []pitch.Frame) Latency { return Latency{} }
	for i := range points {
		standard := pitch.Frame{Time: float64(i) * 0.016, Hz: 100}
		reading := standard
		if i%4 == 1 {
			w.Doubt(standard.Time)
			reading.Hz = 200
		}
		w.AddReading(reading)
		w.AddStandard(standard, prompt)
	}
	all, found := w.Result(false, prompt)
	if sure := w.SureScore(false, found); all.FFE() != 25 || sure.FFE() != 0 || sure.Frames != points*3/4 {
		t.Errorf("all: %+v; where sure: %+v", all, sure)
	}
}
