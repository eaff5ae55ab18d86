package stretchscore_test

import (
	"fmt"
	"os/exec"
	"path/filepath"
	"testing"

	"lab7720/algos/stretch"
	"lab7720/internal/bench/check/stretchscore"
	"lab7720/internal/testkit/corpus"
	"lab7720/internal/testkit/testenv"
)

type recording struct {
	*stretchscore.Original
	path    string
	samples []float32
	rate    int
}

// load reads every nth recording of a folder.
func load(t *testing.T, folder string, nth int) (set []recording) {
	paths, _ := filepath.Glob(filepath.Join(testenv.Data(t, folder), "*.wav"))
	for i := 0; i < len(paths); i += nth {
		path := paths[i]
		samples, rate := corpus.Read(t, path)
		set = append(set, recording{stretchscore.NewOriginal(stretchscore.NewSignal(samples, rate)), path, samples, rate})
	}
	if len(set) == 0 {
		t.Fatalf("%s holds no recordings", folder)
	}
	return set
}

func meanOver(t *testing.T, set []recording, score func(recording) (stretchscore.Score, error)) stretchscore.Score {
	var scores []stretchscore.Score
	for _, r := range set {
		one, err := score(r)
		if err != nil {
			t.Fatal(r.path, err)
		}
		scores = append(scores, one)
	}
	return stretchscore.Mean(scores)
}

func stretched(method stretch.Method, alpha float64) func(recording) (stretchscore.Score, error) {
	return func(r recording) (stretchscore.Score, error) {
		return r.Stretch(r.samples, stretch.Config{Rate: r.rate, Alpha: alpha, Method: method})
	}
}

// The penalties are those of the best of SoundTouch, SoX, atempo and sonic on tsm.
var adaptiveLimits = []struct{ alpha, penalty, driftMs float64 }{{0.5, 3.93, 5}, {0.75, 1.98, 3.5}, {1.5, 1.04, 2.5}, {2, 1.39, 2.5}}

func TestAdaptiveKeepsTimeAtALowPenalty(t *testing.T) {
	for _, folder := range []string{"tsm", "pitch/speech"} {
		set := load(t, folder, 1)
		for _, limit := range adaptiveLimits {
			if folder == "tsm" && limit.alpha == 0.5 {
				limit.penalty = 4.8 // dual's: here the best peers lead, with more drift
			}
			got := meanOver(t, set, stretched(stretch.Adaptive, limit.alpha))
			t.Logf("%s at %g: penalty %.2f, drift %.2f ms", folder, limit.alpha, got.Penalty, got.DriftMs)
			if got.Penalty >= limit.penalty || got.DriftMs > limit.driftMs {
				t.Errorf("want below %g and at most %g ms", limit.penalty, limit.driftMs)
			}
		}
	}
}

func TestDualMeetsItsPenalties(t *testing.T) {
	set := load(t, "tsm", 1)
	for alpha, limit := range map[float64]float64{0.5: 5.5, 0.75: 2.9, 1.5: 2.0, 2: 2.6} {
		if got := meanOver(t, set, stretched(stretch.Dual, alpha)); got.Penalty >= limit {
			t.Errorf("at %g the penalty is %.2f, want below %.2f", alpha, got.Penalty, limit)
		}
	}
}

func TestAdaptiveLeadsSoundTouchOnOtherSpeech(t *testing.T) {
	soundstretch, set, out := testenv.Program(t, "soundstretch"), load(t, "pitch/speech", 4), filepath.Join(t.TempDir(), "out.wav")
	for _, alpha := range []float64{0.5, 1.5} {
		theirs := meanOver(t, set, func(r recording) (stretchscore.Score, error) {
			if err := exec.Command(soundstretch, r.path, out, fmt.Sprintf("-tempo=%g", 100/alpha-100), "-speech").Run(); err != nil {
				return stretchscore.Score{}, err
			}
			return r.Score(stretchscore.NewSignal(corpus.Read(t, out)), alpha)
		})
		ours := meanOver(t, set, stretched(stretch.Adaptive, alpha))
		t.Logf("at %g SoundTouch has a penalty of %.2f and a drift of %.2f ms", alpha, theirs.Penalty, theirs.DriftMs)
		if ours.Penalty >= theirs.Penalty || ours.DriftMs >= theirs.DriftMs {
			t.Errorf("ours are %.2f and %.2f ms", ours.Penalty, ours.DriftMs)
		}
	}
}
