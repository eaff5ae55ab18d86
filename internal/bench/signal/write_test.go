package signal

import (
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"lab7720/hw"
	"lab7720/internal/bench/check"
)

func TestTheRateIsMeasured(t *testing.T) {
	bare := hw.Info{NoPitch: true, Timing: hw.Timing{SampleRate: 48000, FrameSamples: 128}}
	for name, c := range map[string]struct {
		target hw.Info
		counts []int
		rate   float64
		steady bool
	}{
		"one a frame":          {hw.Info{}, []int{1, 1, 1}, 62.5, true},
		"a block a frame":      {hw.Info{}, []int{33}, 2062.5, true},
		"in some frames":       {hw.Info{}, []int{0, 28, 0, 28, 28}, 1750, false},
		"a short last frame":   {bare, []int{127, 5}, 48000, true},
		"one in three":         {bare, []int{42, 43, 43, 42, 43, 43, 7}, 16000, true},
		"two for each":         {bare, []int{250, 256, 256, 100}, 96000, true},
		"speech with a pause":  {bare, []int{0, 20, 128, 128, 60, 0, 128, 128, 128}, 48000, false},
		"longer than measured": {bare, slices.Repeat([]int{64}, 200), 24000, true},
	} {
		m := NewMeter(c.target)
		for _, count := range c.counts {
			m.Add(new(hw.Result), count)
		}
		if m.Rate() != c.rate || m.Steady() != c.steady {
			t.Errorf("%s: %g Hz, steady %t", name, m.Rate(), m.Steady())
		}
	}
	m := NewMeter(hw.Info{})
	for line := range time.Duration(100) {
		m.Add(&hw.Result{Timed: true, At: time.Second + line*50*time.Millisecond}, 1)
	}
	if math.Abs(m.Rate()-20) > 1e-9 || !m.Steady() {
		t.Errorf("lines with their own times: %g Hz, steady %t", m.Rate(), m.Steady())
	}
}

// write returns the warnings too.
func write(t *testing.T, file File, results ...*hw.Result) (warnings string, err error) {
	t.Helper()
	outputs, err := Create([]File{file}, &hw.Info{Signals: []string{"y", "so"}}, nil, func(text string) { warnings += text })
	if err != nil {
		t.Fatal(err)
	}
	defer outputs.Abort()
	for _, result := range results {
		if err := outputs.Add(result); err != nil {
			return warnings, err
		}
	}
	err = outputs.Commit()
	return warnings, err
}

func TestWhatIsWrittenPassesItsOwnCheckAndNoOtherRate(t *testing.T) {
	var pairs, singles []*hw.Result
	for frame := range int64(2 * rateFrames) {
		pairs = append(pairs, resultOf(frame, math.MinInt16, math.MaxInt16-int16(frame)))
		singles = append(singles, resultOf(2*frame, math.MinInt16), resultOf(2*frame+1, math.MaxInt16-int16(frame)))
	}
	for name, regrouped := range map[string]check.Outcome{"y.WAV": check.Fail, "y.csv": check.Pass} {
		file := File{Signal: "y", Path: filepath.Join(t.TempDir(), name)}
		if warnings, err := write(t, file, pairs...); err != nil || warnings != "" {
			t.Fatal(err, warnings)
		}
		if v := verdictOn(judgeOf(t, file, Rules{}), true, pairs...); v.Outcome != check.Pass {
			t.Errorf("%s: %s %v", name, v.Difference, v.Failures)
		}
		v := verdictOn(judgeOf(t, file, Rules{}), true, singles...)
		if v.Outcome != regrouped || regrouped == check.Fail && !strings.Contains(v.Failures[0], "at 125 Hz, but y runs at 62.5 Hz") {
			t.Errorf("%s at half the rate: %s %v", name, v.Outcome, v.Failures)
		}
	}
}

func field(frame int64, value float64) *hw.Result {
	return &hw.Result{Frame: frame, Detail: &hw.Detail{Fields: []hw.Field{{Name: "y", Value: value}}}}
}

func TestCSVKeepsFramesAndFractionsWhereWAVWarns(t *testing.T) {
	folder, results := t.TempDir(), []*hw.Result{resultOf(0, 1, -2), {Frame: 1}, field(5, 220.5)}
	_, err := write(t, File{Signal: "y", Path: folder + "/y.csv"}, results...)
	if text, _ := os.ReadFile(folder + "/y.csv"); err != nil || string(text) != "frame,index,value\n0,0,1\n0,1,-2\n5,0,220.5\n" {
		t.Errorf("%q, %v", text, err)
	}
	warnings, err := write(t, File{Signal: "y", Path: folder + "/y.wav"}, results...)
	if err != nil || !strings.Contains(warnings, "steady rate") || !strings.Contains(warnings, "rounded") {
		t.Errorf("%q, %v", warnings, err)
	}
}

func TestAFailureLeavesNoFile(t *testing.T) {
	folder := t.TempDir()
	for want, file := range map[string]File{
		"40000 in frame 0, which is past 16 bits": {Signal: "y", Path: folder + "/y.wav"},
		"so had no values":                        {Signal: "so", Path: folder + "/so.csv"},
		`"x"; the choices are y, so`:              {Signal: "x", Path: folder + "/x.wav"},
	} {
		if _, err := write(t, file, field(0, 40000)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%v, want %q", err, want)
		}
	}
	if left, _ := os.ReadDir(folder); len(left) > 0 {
		t.Errorf("left behind: %v", left)
	}
}
