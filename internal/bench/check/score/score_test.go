package score

import (
	"math"
	"testing"

	"lab7720/algos/pitch"
)

func TestMeasures(t *testing.T) {
	truth := []pitch.Frame{{Time: 0, Hz: 100}, {Time: 0.008, Hz: 100}, {Time: 0.016, Hz: 100}, {Time: 0.03, Hz: 100}, {Time: 9}}
	s := Tracks(truth, []pitch.Frame{{Time: 0, Hz: 100 * math.Pow(2, 1.0/120)}, {Time: 0.016, Hz: 200}, {Time: 0.032}})
	got := []float64{s.GPE(), s.VDE(), s.FFE(), s.Cents(), s.RPA()}
	for i, want := range []float64{100.0 / 3, 20, 40, 10, 50} {
		if !(math.Abs(got[i]-want) < 1e-9) {
			t.Errorf("measure %d is %v, want %v", i, got[i], want)
		}
	}
}

func TestATruthWithNoVoicingCountsForPitchAlone(t *testing.T) {
	var s, whole Score
	for _, estimate := range []float64{0, 0, 100, 200} {
		s.Add(100, estimate)
	}
	s = s.PitchOnly()
	if s.GPE() != 50 || s.Cents() != 0 || !math.IsNaN(s.VDE()) || !math.IsNaN(s.FFE()) || !math.IsNaN(s.RPA()) {
		t.Errorf("got %+v", s)
	}
	whole.Add(100, 100)
	whole.Add(0, 100)
	whole.Pool(s)
	if whole.VDE() != 50 || whole.FFE() != 50 || whole.RPA() != 100 || whole.GPE() != 100.0/3 {
		t.Errorf("pooled, got %+v", whole)
	}
}
