package pitchcsv

import (
	"testing"

	"lab7720/algos/pitch"
	"lab7720/hw"
)

func TestLines(t *testing.T) {
	got := AppendResult(nil, hw.Result{Frame: 87, Hz: hw.PeriodHz(48), Period: 48, RawPeriod: 96, Cycles: 31204}, hw.FrameTime(87))
	got = AppendResult(got, hw.Result{Frame: 1, RawPeriod: hw.Overflowed}, 0.016)
	got = AppendMarks(AppendFrames(got, []pitch.Frame{{Time: 3600.005, Hz: 99.999}}), []float64{0.000125})
	want := "87,1.392,166.67,1,48,96,31204\n1,0.016,0.00,0,0,255,0\n3600.0050,100.00\n0.000125\n"
	if string(got) != want {
		t.Errorf("got %q, want %q", got, want)
	}
}
