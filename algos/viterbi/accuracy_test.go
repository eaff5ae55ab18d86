package viterbi

import (
	"flag"
	"math"
	"slices"
	"testing"

	"lab7720/algos/pitch"
	"lab7720/internal/bench/check/score"
	"lab7720/internal/testkit/corpus"
)

// answer is how one frame with a known pitch turned out.
type answer struct {
	confidence float32
	right      bool
}

// results pools the scores of each trial in each of its conditions.
type results struct {
	trials  []trial
	scores  [][]score.Score
	answers []answer
}

func newResults(trials []trial) *results {
	r := &results{trials: trials}
	for _, trial := range trials {
		r.scores = append(r.scores, make([]score.Score, len(trial.conditions)))
	}
	return r
}

// add scores a model on the chosen recordings.
func (r *results) add(m *model, chosen func(corpus.Recording) bool) {
	for i, trial := range r.trials {
		for _, recording := range trial.recordings {
			if !chosen(recording) {
				continue
			}
			for j, condition := range trial.conditions {
				heard := condition.applied(recording)
				frames, assessments := assess(m, trial.limits, heard.Samples)
				r.scores[i][j].Pool(score.Tracks(heard.Truth, frames))
				for _, truth := range heard.Truth {
					at := min(int(math.Round(truth.Time*rate/frameStep)), len(frames)-1)
					r.answers = append(r.answers, answer{float32(assessments[at].Confidence), !score.Wrong(truth.Hz, frames[at].Hz)})
				}
			}
		}
	}
}

func assess(m *model, limits pitch.Config, samples []float32) ([]pitch.Frame, []pitch.Assessment) {
	limits.Rate = rate
	d := newDetector(limits, m)
	frames, assessments := slices.Clone(d.Push(samples)), slices.Clone(d.Assessments())
	frames = append(frames, d.Flush()...)
	return frames, append(assessments, d.Assessments()...)
}

// bin sums the answers from one confidence up to the next bin's.
type bin struct{ from, count, confidence, right float64 }

func binned(answers []answer, line calibration) []bin {
	bins := []bin{{from: 0}, {from: 0.6}, {from: 0.7}, {from: 0.8}, {from: 0.9}, {from: 0.97}}
	for _, a := range answers {
		confidence, at := float64(line.apply(a.confidence)), len(bins)-1
		for confidence < bins[at].from {
			at--
		}
		bins[at].count++
		bins[at].confidence += confidence
		if a.right {
			bins[at].right++
		}
	}
	return bins
}

var allConditions = flag.Bool("all", false, "test the accuracy in every condition")

// usualConditions are one of each kind, which keeps the test to a few seconds.
var usualConditions = []string{
	"speech, clean", "speech, babble 5 dB", "speech, street 5 dB", "speech, living room", "speech, telephone",
	"speech, hum 50 Hz", "FDA, white 0 dB", "singing, white 13 dB",
}

func TestAccuracyAndConfidenceOnRecordings(t *testing.T) {
	chosen := trials(t)
	if !*allConditions {
		for i := range chosen {
			chosen[i].conditions = slices.DeleteFunc(chosen[i].conditions, func(c condition) bool {
				return !slices.Contains(usualConditions, chosen[i].name+", "+c.name)
			})
		}
	}
	r := newResults(chosen)
	r.add(fitted(), func(corpus.Recording) bool { return true })
	t.Logf("\n%s%s", r, reliability(r.answers, calibration{slope: 1}))
	for i, trial := range r.trials {
		for j, condition := range trial.conditions {
			if ffe := r.scores[i][j].FFE(); !(ffe <= condition.limit) {
				t.Errorf("%s, %s: an FFE of %.2f %% is over %g", trial.name, condition.name, ffe, condition.limit)
			}
		}
	}
	for _, b := range binned(r.answers, calibration{slope: 1}) {
		if !(math.Abs(b.confidence-b.right) <= 0.1*b.count) {
			t.Errorf("a confidence of %.2f was right %.2f of the time", b.confidence/b.count, b.right/b.count)
		}
	}
}
