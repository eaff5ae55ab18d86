package export

import (
	"encoding/json"
	"image/png"
	"slices"
	"strings"
	"testing"

	"lab7720/hw"
	"lab7720/internal/bench"
	"lab7720/internal/bench/check"
	"lab7720/sessions"
)

func verdictOn(rows ...sessions.Row) check.Verdict {
	var totals check.Totals
	for i := range rows {
		totals.Add(&rows[i], check.Settling)
	}
	return totals.Verdict(check.Scope{Reference: "model", Timing: hw.Timing{SampleRate: 1000, FrameSamples: 500, Budget: 90}})
}

var (
	right     = sessions.Row{Result: hw.Result{Frame: 0, Cycles: 80}, Check: sessions.Check{Checked: true}}
	unchecked = sessions.Row{Result: hw.Result{Frame: 1}}
	wrong     = sessions.Row{Result: hw.Result{Frame: 3, RawPeriod: 5, Fault: "bad"}, Check: sessions.Check{Checked: true, ExpectedRaw: 6}}
)

func TestAVerdictInWordsUsesItsOwnTimingAndReference(t *testing.T) {
	v := verdictOn(right, unchecked, wrong)
	want := []string{
		"differs from model in 1 of 2 frames",
		"first difference in frame 3 (1.500 s): raw period is 5, model has 6",
		"in time: the worst frame, 0, took 80 of 90 cycles",
		"firmware fault in 1 of 3 frames, first in frame 3: bad",
		"not checked: 1 frames that got no result",
		"not checked: 1 frames that " + check.Settling.String(),
		"verdict: fail, with 2 of 4 frames checked",
	}
	if got := VerdictLines(&v); !slices.Equal(got, want) {
		t.Errorf("got\n%s", strings.Join(got, "\n"))
	}
}

func TestTheJSONReportPresentsTheVerdict(t *testing.T) {
	for outcome, v := range map[string]check.Verdict{"pass": verdictOn(right), "incomplete": verdictOn(right, unchecked), "fail": verdictOn(wrong)} {
		var text strings.Builder
		if err := NewReport("a\u009b\u202e.wav", &bench.Comparison{Verdict: v}).WriteJSON(&text); err != nil {
			t.Fatal(err)
		}
		var got struct {
			Verdict         string
			Unchecked       int64
			FirstDivergence *struct{ Stage string } `json:"first_divergence"`
		}
		err := json.Unmarshal([]byte(text.String()), &got)
		if err != nil || got.Verdict != outcome || got.Unchecked != v.Frames-v.Checked || (got.FirstDivergence != nil) != (outcome == "fail") {
			t.Errorf("%s: got %s, %v", outcome, &text, err)
		}
		if strings.ContainsAny(text.String(), "\u009b\u202e") {
			t.Error("a control character is not escaped")
		}
	}
}

func TestContoursHaveAColumnAndAColourForAnyNumberOfDetectors(t *testing.T) {
	about := bench.About{Detectors: strings.Fields("a b c d e f g h-i"), Target: hw.Info{Timing: hw.BoardTiming()}}
	about.Truth = func(seconds float64) float64 { return 100 * seconds }
	contours := NewContours(about)
	contours.Add(&bench.Row{Row: wrong, Time: 1.5, Detected: []float64{1, 2, 3, 4, 5, 6, 7, 8}})
	var table, picture strings.Builder
	want := "frame,time_s,f0_hz,a_hz,b_hz,c_hz,d_hz,e_hz,f_hz,g_hz,h_i_hz,truth_hz,trouble\n3,1.500,0.00,1.00,2.00,3.00,4.00,5.00,6.00,7.00,8.00,150.00,1\n"
	if err := contours.WriteCSV(&table); err != nil || table.String() != want {
		t.Errorf("got %s, %v", &table, err)
	}
	if err := contours.WritePNG(&picture); err != nil {
		t.Fatal(err)
	}
	if _, err := png.Decode(strings.NewReader(picture.String())); err != nil {
		t.Error(err)
	}
}
