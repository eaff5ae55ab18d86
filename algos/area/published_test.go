package area

import (
	"math"
	"testing"

	"lab7720/algos/pitch"
	"lab7720/internal/testkit/corpus"
)

// Each period of 100 Hz has a lobe, and half way on an echo of it.
func TestAsPublishedAnyLobeWithHalfTheAreaStartsAPeriod(t *testing.T) {
	for _, c := range []struct {
		options  Options
		echo, hz float64
	}{{Options{AsPublished: true}, 0.4, 100}, {Options{AsPublished: true}, 0.7, 200}, {Options{}, 0.7, 100}} {
		samples := make([]float32, 8000)
		for i := range samples {
			samples[i] = float32(0.5 * math.Sin(2*math.Pi*float64(i)/40) * [...]float64{1, c.echo}[i/40%2])
		}
		frames := corpus.Track(t, func(config pitch.Config) (pitch.Detector, error) { return NewWith(config, c.options) }, pitch.Config{Rate: 8000}, samples)
		if got := frames[len(frames)/2].Hz; math.Abs(got/c.hz-1) > 0.05 {
			t.Errorf("%+v: got %v Hz", c, got)
		}
	}
}
