// Package stretchscore judges a time-scale modification of speech without a
// listener. Every 10 ms of the output is paired with the place in the input that
// sounds most like it, near the ideal linear warp, and the two are compared.
// Nothing above 4 kHz is judged.
package stretchscore

import (
	"errors"
	"math"
	"slices"
)

// All lengths are in samples at rate.
const (
	rate    = 8000
	hop     = 80  // between judged frames of the output
	window  = 256 // of every comparison
	lagStep = 20  // between the places in the input that a frame can be paired with
	reach   = 16  // steps that it may sit off the ideal warp: 40 ms

	activeDB       = 35   // frames this far below the loudest are pauses
	floorDB        = 60   // bands count no lower than this below the loudest
	voicedPeak     = 0.8  // the least periodicity of a voiced frame
	pitchTolerance = 0.05 // of a period that counts as kept
	minSeconds     = 0.1
)

// Errors of input that cannot be scored.
var (
	ErrTooShort = errors.New("a score needs at least 0.1 s of input and of output")
	ErrNoVoice  = errors.New("no voiced speech of the input lines up with the output")
)

// Score holds the measures. All but PitchKept are 0 at best. Penalty leaves out
// drift and length, so read the three together.
type Score struct {
	LengthErrorMs   float64 `json:"length_error_ms"`
	Penalty         float64 `json:"penalty"`          // MelDB + 20(1 - PitchKept) + 10 PeriodicityLoss + clicks a second
	DriftMs         float64 `json:"drift_ms"`         // RMS of the lag from the ideal warp, about its median
	MelDB           float64 `json:"mel_db"`           // RMS distance over the mel bands, level included
	PitchKept       float64 `json:"pitch_kept"`       // share of voiced frames
	PeriodicityLoss float64 `json:"periodicity_loss"` // mean fall of their autocorrelation peak
	Clicks          int     `json:"clicks"`
}

// Rounded keeps the digits that mean something.
func (s Score) Rounded() Score {
	round := func(value, scale float64) float64 { return math.Round(value*scale)/scale + 0 } // adding 0 mends -0
	return Score{round(s.LengthErrorMs, 100), round(s.Penalty, 100), round(s.DriftMs, 10), round(s.MelDB, 100),
		round(s.PitchKept, 1000), round(s.PeriodicityLoss, 1000), s.Clicks}
}

// Mean averages the scores of several files, but gives the worst length error
// and the total of the clicks.
func Mean(scores []Score) (mean Score) {
	n := float64(len(scores))
	for _, s := range scores {
		if math.Abs(s.LengthErrorMs) > math.Abs(mean.LengthErrorMs) {
			mean.LengthErrorMs = s.LengthErrorMs
		}
		mean.Penalty += s.Penalty / n
		mean.DriftMs += s.DriftMs / n
		mean.MelDB += s.MelDB / n
		mean.PitchKept += s.PitchKept / n
		mean.PeriodicityLoss += s.PeriodicityLoss / n
		mean.Clicks += s.Clicks
	}
	return mean
}

// Original is an input, analysed once for any number of outputs. It is safe for
// concurrent use.
type Original struct {
	Signal
	levels  []levels // every lagStep
	loudest float32  // of any band
	peak    float32  // of the samples
}

// NewOriginal analyses an input.
func NewOriginal(input Signal) *Original {
	o := &Original{Signal: input, loudest: float32(math.Inf(-1)), peak: peak(input.samples)}
	o.levels = melLevels(input, lagStep, (len(input.samples)+lagStep-1)/lagStep)
	for i := range o.levels {
		o.loudest = max(o.loudest, o.levels[i].highest())
	}
	raiseTo(o.levels, o.loudest-floorDB)
	return o
}

func (o *Original) loud(l *levels) bool { return l.highest() > o.loudest-activeDB }

// Score judges an output that should be alpha times as long as the input.
func (o *Original) Score(output Signal, alpha float64) (Score, error) {
	if min(o.seconds, output.seconds) < minSeconds {
		return Score{}, ErrTooShort
	}
	length := int(math.RoundToEven(float64(len(o.samples)) * alpha))
	heard := melLevels(output, hop, (length+hop-1)/hop)
	raiseTo(heard, o.loudest-floorDB)

	s := Score{LengthErrorMs: 1000 * (output.seconds - alpha*o.seconds)}
	var lags []float64 // of the active frames
	var voiced, kept int
	var clicking bool
	for i, pair := range o.align(heard, alpha) {
		if o.loud(&o.levels[pair.ideal]) || o.loud(&heard[i]) {
			s.MelDB += heard[i].distance(&o.levels[pair.match])
			lags = append(lags, 1000*float64(pair.lag*lagStep)/rate)
		}
		clicked := clicking
		clicking = o.hasClick(pair.match*lagStep, output, i*hop)
		if clicking && !clicked {
			s.Clicks++
		}
		if !o.loud(&o.levels[pair.match]) {
			continue
		}
		periodBefore, peakBefore := o.periodAt(pair.match * lagStep)
		if peakBefore < voicedPeak {
			continue
		}
		period, peak := output.periodAt(i * hop)
		voiced++
		if math.Abs(period/periodBefore-1) <= pitchTolerance {
			kept++
		}
		s.PeriodicityLoss += max(peakBefore-peak, 0)
	}
	if voiced == 0 || len(lags) == 0 {
		return Score{}, ErrNoVoice
	}
	s.MelDB /= float64(len(lags))
	s.DriftMs = spreadAboutMedian(lags)
	s.PitchKept = float64(kept) / float64(voiced)
	s.PeriodicityLoss /= float64(voiced)
	s.Penalty = s.MelDB + 20*(1-s.PitchKept) + 10*s.PeriodicityLoss + float64(s.Clicks)/(alpha*o.seconds)
	return s, nil
}

func spreadAboutMedian(values []float64) float64 {
	slices.Sort(values)
	median := (values[(len(values)-1)/2] + values[len(values)/2]) / 2
	var sum float64
	for _, value := range values {
		sum += (value - median) * (value - median)
	}
	return math.Sqrt(sum / float64(len(values)))
}
