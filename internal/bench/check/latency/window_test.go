package latency

import (
	"math"
	"testing"

	"lab7720/algos/pitch"
)

func TestALongRunIsScoredWholeInBoundedMemory(t *testing.T) {
	hz := func(seconds float64) float64 {
		if math.Sin(9*seconds)+math.Sin(5.3*seconds) < 0 {
			return 0
		}
		return 150 + 40*math.Sin(2.1*seconds)
	}
	w := Window{Track: Track{Timed: true}}
	const points = 5 * settled
	for i := range points {
		seconds := 0.016 * float64(i)
		w.AddReading(pitch.Frame{Time: seconds, Hz: hz(seconds - 0.16)})
		w.AddStandard(pitch.Frame{Time: seconds, Hz: hz(seconds)}, Track.Find)
	}
	all, found := w.Result(true, Track.Find)
	if all.Frames != points-10 || all.FFE() > 0 || found.Seconds != 0.16 || len(w.Readings) > 3*settled {
		t.Errorf("FFE %.2f in %d frames with %+v, keeping %d", all.FFE(), all.Frames, found, len(w.Readings))
	}
}
