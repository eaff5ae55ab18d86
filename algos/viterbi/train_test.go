package viterbi

import (
	"math"
	"math/rand/v2"

	"lab7720/algos/pitch"
	"lab7720/internal/bench/check/score"
	"lab7720/internal/dsp/neural"
	"lab7720/internal/dsp/vec"
	"lab7720/internal/testkit/soundscape"
)

// Both networks' inputs depend on the scorer, so the fit goes in rounds. Each runs
// the detector as it stands over new clips, and learns from the last few rounds.
const (
	roundFrames = 20000
	keptFrames  = 5 * roundFrames
	scorerBatch = 64  // frames
	judgeBatch  = 128 // likewise
	roundSteps  = 500
	topRate     = 0.003
	weightDecay = 0.03
	exactWeight = 2 // of a frame of synthetic notes, in which any error is plain to see
)

type scorerExample struct {
	features [candidateCount * featureCount]float32
	right    [candidateCount]bool
	voicing  float32
	weight   float32
}

type judgeExample struct {
	inputs  [judgeInputs]float32
	voicing float32
	right   float32
	weight  float32
}

// examples keeps the latest keptFrames.
type examples[T any] struct {
	kept  []T
	count int
}

func (e *examples[T]) add() *T {
	if e.kept == nil {
		e.kept = make([]T, keptFrames)
	}
	e.count++
	return &e.kept[(e.count-1)%keptFrames]
}

func (e *examples[T]) draw(random *rand.Rand) *T {
	return &e.kept[random.IntN(min(e.count, keptFrames))]
}

type fitter struct {
	random         *rand.Rand
	model          *model
	scorer, judge  *neural.Trainer
	scorerExamples examples[scorerExample]
	judgeExamples  examples[judgeExample]
}

// train returns a model that is not yet calibrated.
func train(maker *soundscape.Maker, rounds int) *model {
	random := seeded(1)
	m := &model{neural.Random(scorerShape, random), neural.Random(judgeShape, random), calibration{slope: 1}}
	f := &fitter{
		random: random, model: m,
		scorer: m.scorer.NewTrainer(scorerBatch * candidateCount), judge: m.judge.NewTrainer(judgeBatch),
	}
	for round := range rounds {
		for f.judgeExamples.count < (round+1)*roundFrames {
			f.listen(maker.Next())
		}
		left := 1 - float32(round)/float32(rounds)
		for range roundSteps {
			// The scorer settles first, so that the judge ends on the inputs it will meet.
			f.stepScorer(topRate * max(left-0.04, 0))
			f.stepJudge(topRate / 2 * left)
		}
	}
	return m
}

// listen runs the detector over a clip, and keeps each frame as an example.
func (f *fitter) listen(clip soundscape.Clip) {
	d := newDetector(pitch.Config{Rate: rate, MinHz: pitch.LowestHz, MaxHz: rate}, f.model)
	d.bands.push(clip.Samples)
	weight := float32(1)
	if clip.Exact {
		weight = exactWeight
	}
	for frame, label := range clip.Labels {
		d.bands.pad()
		d.analyse()
		if !label.Unknown && !d.repeated {
			example := f.scorerExamples.add()
			copy(example.features[:], d.scorer.Layers[0])
			example.right, example.voicing, example.weight = rightCandidates(d.path.column(0), label.Hz), label.Voicing, weight
		}
		if frame >= delay && !clip.Labels[frame-delay].Unknown {
			label, example := clip.Labels[frame-delay], f.judgeExamples.add()
			d.path.describePath(example.inputs[:])
			example.voicing, example.right, example.weight = label.Voicing, 1, weight
			if score.Wrong(float64(label.Hz), float64(rate/d.path.best[delay].lag)) {
				example.right = 0
			}
		}
		d.bands.advance()
	}
}

// rightCandidates marks the nearest to a pitch, and any almost as near.
func rightCandidates(c *column, hz float32) (right [candidateCount]bool) {
	const farthest, almost = 0.22, 0.04 // octaves
	if hz == 0 {
		return right
	}
	octave, nearest := log2(rate/hz), float32(farthest-almost)
	for _, n := range c.nodes {
		nearest = min(nearest, abs(n.octave-octave))
	}
	for i, n := range c.nodes {
		right[i] = abs(n.octave-octave) < nearest+almost
	}
	return right
}

// stepScorer lowers the cross-entropy of the choice among the candidates and no pitch.
func (f *fitter) stepScorer(rate float32) {
	var batch [scorerBatch]*scorerExample
	for i := range batch {
		batch[i] = f.scorerExamples.draw(f.random)
		copy(f.scorer.Layers[0][i*len(batch[i].features):], batch[i].features[:])
	}
	odds, slopes := f.scorer.Run(), f.scorer.Slopes()
	for i, example := range batch {
		var weights [candidateCount]float32
		all, right := float32(1), float32(math.SmallestNonzeroFloat32)
		for j := range weights {
			weights[j] = exp(max(odds[(i*candidateCount+j)*vec.Tile], -20))
			all += weights[j]
			if example.right[j] {
				right += weights[j]
			}
		}
		for j, weight := range weights {
			slope := weight / all
			if example.right[j] {
				slope -= example.voicing * weight / right
			}
			slopes[(i*candidateCount+j)*vec.Tile] = significant(example.weight * slope)
		}
	}
	f.scorer.Step(rate, weightDecay)
}

func (f *fitter) stepJudge(rate float32) {
	var batch [judgeBatch]*judgeExample
	for i := range batch {
		batch[i] = f.judgeExamples.draw(f.random)
		copy(f.judge.Layers[0][i*judgeInputs:], batch[i].inputs[:])
	}
	odds, slopes := f.judge.Run(), f.judge.Slopes()
	for i, example := range batch {
		at := i * vec.Tile
		slopes[at] = significant(example.weight * (chance(odds[at]) - example.voicing))
		slopes[at+1] = significant(example.weight * example.voicing * (chance(odds[at+1]) - example.right))
	}
	f.judge.Step(rate, weightDecay)
}

// significant drops a slope so small that its square would be denormal, and slow.
func significant(slope float32) float32 {
	if abs(slope) < 1e-7 {
		return 0
	}
	return slope
}
