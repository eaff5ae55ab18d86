package signal

import (
	"math"
	"strings"
	"testing"

	"lab7720/hw"
	"lab7720/internal/bench/check"
	"lab7720/sessions"
)

func resultOf(frame int64, values ...int16) *hw.Result {
	mark := hw.Mark{Name: "y", Values: values}
	for i := range values {
		mark.Addresses = append(mark.Addresses, uint16(100+i))
	}
	return &hw.Result{Frame: frame, Detail: &hw.Detail{Marks: []hw.Mark{mark}}}
}

func judgeOf(t *testing.T, file File, rules Rules) *Judge {
	t.Helper()
	j, err := NewJudge([]File{file}, rules, hw.Info{}, 16)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = j.Close() })
	return &j
}

// verdictOn runs results past a judge. whole says that they reach the end of the audio.
func verdictOn(j *Judge, whole bool, results ...*hw.Result) check.Verdict {
	var totals check.Totals
	for _, result := range results {
		row := sessions.Row{Result: *result}
		var skip check.Skip
		row.Check, skip = j.Check(result)
		totals.Add(&row, skip)
	}
	if whole {
		j.Flush()
	}
	return totals.Verdict(check.Scope{Reference: check.Expected, Findings: j.Findings(true)})
}

func TestOnlyTheSameValuesAtTheSameLengthPass(t *testing.T) {
	for _, c := range []struct {
		file      string
		tolerance float64
		whole     bool
		outcome   check.Outcome
		says      string
	}{
		{"3 4 -5 6", 0, true, check.Pass, ""},
		{"3 4 -5 7", 0, true, check.Fail, "y[1] is 6, y.txt has 7 at index 3"},
		{"3 4 -5 7", 1, true, check.Pass, ""},
		{"3 4 -5 7.25", 1, true, check.Fail, "y[1] is 6, y.txt has 7.25"},
		{"3 4 -5", 9, true, check.Fail, "y[1] lies past the end of y.txt"},
		{"3 4 -5 6 0", 9, true, check.Fail, "y has 4 values, and y.txt holds 5"},
		{"3 4 -5 6 0", 9, false, check.Incomplete, "stopped after 4 values"},
		{"3 4 -5\n6 0 0", 9, true, check.Fail, "(2 rows of 3, read row by row)"},
	} {
		v := verdictOn(judgeOf(t, fileOf(t, c.file), Rules{Tolerance: c.tolerance}), c.whole, resultOf(0, 3, 4), resultOf(1, -5, 6))
		if said := v.Difference + strings.Join(append(v.Failures, v.Doubts...), ""); v.Outcome != c.outcome || !strings.Contains(said, c.says) {
			t.Errorf("%q within %g: %s, %q", c.file, c.tolerance, v.Outcome, said)
		}
	}
}

func TestTheLargestErrorAndTheSNR(t *testing.T) {
	v := verdictOn(judgeOf(t, fileOf(t, "300 -400 0"), Rules{}), true, resultOf(0, 303), resultOf(1, -400, -4))
	f := v.Findings[0]
	if f.Wrong != 2 || f.Largest != (check.Pair{Frame: 1, Index: 1, Place: 2, Got: -4}) || math.Abs(f.SNR()-40) > 1e-9 {
		t.Errorf("%+v, SNR %g", f, f.SNR())
	}
	if d := v.FirstMismatch.Divergence; d.Stage != "y" || d.Address != 100 || d.Got != 303 || d.Want != 300 {
		t.Errorf("%+v", d)
	}
}

func TestNoDelayExcusesADifference(t *testing.T) {
	var results []*hw.Result
	var file string
	for frame := range int64(100) {
		result := resultOf(frame, int16(frame%10))
		result.Period, result.RawPeriod = 40+int(frame%10), 40+int(frame%10)
		results, file = append(results, result), file+string(rune('0'+(frame+1)%10))+"\n"
	}
	if v := verdictOn(judgeOf(t, fileOf(t, file), Rules{}), true, results...); v.Outcome != check.Fail || v.Delay != 0 || v.Mismatches.Count != 100 {
		t.Errorf("%s with a delay of %d", v.Outcome, v.Delay)
	}
}

func TestARewindForgetsLaterErrors(t *testing.T) {
	j := judgeOf(t, fileOf(t, "1 2 3 4"), Rules{})
	verdictOn(j, true, resultOf(0, 1), resultOf(1, 9, 9), resultOf(2, 9, 9))
	j.Rewind(1)
	if v := verdictOn(j, true, resultOf(1, 2), resultOf(2, 3, 4)); v.Outcome != check.Pass || v.Findings[0].Compared != 4 || v.Findings[0].Noise != 0 {
		t.Errorf("%+v", v.Findings)
	}
}

func TestFramesWithoutSignalsKeepTheRestInPlaceButDoNotPass(t *testing.T) {
	for name, content := range map[string]string{"by count": "1 2 3 4 5 6 7 8", "by frame": "frame,y\n0,1\n0,2\n1,0\n2,5\n2,6\n3,0\n"} {
		j := judgeOf(t, fileOf(t, content), Rules{Sparse: true})
		v := verdictOn(j, true, resultOf(0, 1, 2), &hw.Result{Frame: 1}, resultOf(2, 5, 6), &hw.Result{Frame: 3})
		if v.Outcome != check.Incomplete || v.Checked != 2 || v.Findings[0].Compared != 4 {
			t.Errorf("%s: %s, %+v", name, v.Outcome, v.Findings)
		}
	}
}

func TestAFieldIsComparedWithItsFractions(t *testing.T) {
	result := &hw.Result{Detail: &hw.Detail{Fields: []hw.Field{{Name: "Y", Value: 0.4}}}}
	for tolerance, want := range map[float64]check.Outcome{0: check.Fail, 0.1: check.Pass} {
		if v := verdictOn(judgeOf(t, fileOf(t, "0.3"), Rules{Fields: true, Tolerance: tolerance}), true, result); v.Outcome != want {
			t.Errorf("within %g: %s", tolerance, v.Outcome)
		}
	}
}
