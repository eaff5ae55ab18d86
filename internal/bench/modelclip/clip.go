// Package modelclip fits the sinusoidal models to audio in memory, a page of
// frames at a time.
package modelclip

import (
	"errors"
	"math"
	"slices"

	"lab7720/algos/model"
	"lab7720/internal/dsp/resample"
	"lab7720/internal/dsp/vec"
)

const (
	// PageFrames are analysed at a time, so that a frame is reached as fast
	// anywhere in a clip.
	PageFrames = 200
	// leadIn frames before a page let the filters settle.
	leadIn = 10

	frameSeconds = float64(model.FrameSamples) / model.Rate
)

// Clip is some audio at the model's rate.
type Clip struct {
	samples []float32
	Start   float64 // in the run, in seconds
	Cut     bool    // the file goes on
}

// New resamples some audio to the model's rate.
func New(samples []float32, rate int) (clip Clip, err error) {
	resampler := resample.New(rate, model.Rate)
	for block := range slices.Chunk(samples, 1<<14) {
		clip.samples = append(clip.samples, resampler.Push(block)...)
	}
	clip.samples = append(clip.samples, resampler.Flush()...)
	if len(clip.samples) == 0 {
		return clip, errors.New("there is no audio to model")
	}
	return clip, nil
}

// Seconds returns the clip's length.
func (c Clip) Seconds() float64 { return float64(len(c.samples)) / model.Rate }

// Fit is one method's analysis of a page.
type Fit struct {
	Results []model.Result
	Summary model.Summary
}

// NextVoiced returns the middle of the next run of voiced frames in a direction,
// counted in the page, or else the first frame beyond the page.
func (f Fit) NextVoiced(from, direction int) int {
	pass := func(i int, voiced bool) int {
		for i >= 0 && i < len(f.Results) && f.Results[i].Voiced == voiced {
			i += direction
		}
		return i
	}
	start := pass(pass(from, true), false)
	return start + (pass(start, true)-start)/2
}

// PageStart returns the first frame of a frame's page.
func PageStart(frame int) int { return frame - frame%PageFrames }

// Frames counts the frames, of which the last may be short.
func (c Clip) Frames() int {
	return (len(c.samples) + model.FrameSamples - 1) / model.FrameSamples
}

// Time is that of a frame's start.
func (c Clip) Time(frame int) float64 { return c.Start + float64(frame)*frameSeconds }

// FrameAt returns the frame nearest a time in the run.
func (c Clip) FrameAt(seconds float64) int {
	return min(max(int((seconds-c.Start)/frameSeconds), 0), c.Frames()-1)
}

// Analyse runs a method on the page that starts at a frame of the clip.
func (c Clip) Analyse(method model.Method, first int) (fit Fit) {
	m, _ := model.New(method, model.Rate) // both are the model's own
	from, to := max(first-leadIn, 0), first+PageFrames+1
	results := m.Push(c.samples[from*model.FrameSamples : min(to*model.FrameSamples, len(c.samples))])
	results = append(results, m.Flush()...)[first-from:]
	fit.Results = results[:min(len(results), PageFrames)]
	fit.Summary.Add(fit.Results)
	return fit
}

// VoicedNear looks for a voiced frame in the page of the given one, and then in
// the pages around it. Failing that it returns the given one.
func (c Clip) VoicedNear(frame int) int {
	for _, pages := range []int{0, 1, -1, 2, -2, 3, -3} {
		if first := PageStart(frame) + pages*PageFrames; first >= 0 && first < c.Frames() {
			if i := clearest(c.Analyse(model.Damped, first).Results, frame-first); i >= 0 {
				return first + i
			}
		}
	}
	return frame
}

// clearest picks a voiced frame that is near, loud and periodic, or gives -1.
func clearest(results []model.Result, near int) int {
	const decibelsPerFrame, decibelsPerPeriodicity = 0.5, 60
	best, bestMerit := -1, math.Inf(-1)
	for i := range results {
		r := &results[i]
		merit := 10*math.Log10(float64(vec.Dot(r.Input, r.Input))) + decibelsPerPeriodicity*r.Periodicity -
			decibelsPerFrame*math.Abs(float64(i-near))
		if r.Voiced && merit > bestMerit {
			best, bestMerit = i, merit
		}
	}
	return best
}
