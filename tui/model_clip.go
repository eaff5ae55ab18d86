package tui

import (
	"errors"
	"math"
	"slices"
	"time"

	"lab7720/algos/model"
	"lab7720/hw"
	"lab7720/internal/bench"
	"lab7720/internal/dsp/resample"
	"lab7720/internal/dsp/vec"
)

const (
	// modelPageFrames are analysed at a time, so that the view opens as fast
	// anywhere in a clip.
	modelPageFrames = 200
	// modelLeadIn frames before a page let the filters settle.
	modelLeadIn = 10

	modelFrameSeconds = float64(model.FrameSamples) / model.Rate
)

// modelClip is the audio of the Model view, at the model's rate.
type modelClip struct {
	samples []float32
	start   float64 // in the run, in seconds
	cut     bool    // the file goes on
}

// modelPage holds the methods that have been run on a page so far.
type modelPage struct {
	first int // frame
	fits  map[model.Method]modelFit
}

type modelFit struct {
	results []model.Result
	summary model.Summary
}

func modelPageStart(frame int) int { return frame - frame%modelPageFrames }

// loadModelClip reads to well beyond the cursor's time, within a limit.
func loadModelClip(live *bench.Live, seconds float64) (modelClip, error) {
	const beyond, longest = 2 * time.Minute, 5 * time.Minute
	status := live.Status()
	read, err := live.Clip(min(time.Duration(seconds*float64(time.Second))+beyond, longest))
	if err != nil {
		return modelClip{}, err
	}
	resampler := resample.New(read.Rate, model.Rate)
	clip := modelClip{cut: read.Cut && status.Rereadable}
	for block := range slices.Chunk(read.Samples, 1<<14) {
		clip.samples = append(clip.samples, resampler.Push(block)...)
	}
	if clip.samples = append(clip.samples, resampler.Flush()...); len(clip.samples) == 0 {
		return clip, errors.New("there is no audio to model")
	}
	if !status.Rereadable { // the clip ends with the newest frame
		clip.start = max(hw.FrameTime(status.Last+1)-float64(len(clip.samples))/model.Rate, 0)
	}
	return clip, nil
}

func (c modelClip) frames() int {
	return (len(c.samples) + model.FrameSamples - 1) / model.FrameSamples
}

// time is that of a frame's start.
func (c modelClip) time(frame int) float64 { return c.start + float64(frame)*modelFrameSeconds }

func (c modelClip) frameAt(seconds float64) int {
	return min(max(int((seconds-c.start)/modelFrameSeconds), 0), c.frames()-1)
}

// analyse runs a method on the page that starts at a frame of the clip.
func (c modelClip) analyse(method model.Method, first int) (fit modelFit) {
	m, _ := model.New(method, model.Rate) // both are the model's own
	from, to := max(first-modelLeadIn, 0), first+modelPageFrames+1
	results := m.Push(c.samples[from*model.FrameSamples : min(to*model.FrameSamples, len(c.samples))])
	results = append(results, m.Flush()...)[first-from:]
	fit.results = results[:min(len(results), modelPageFrames)]
	fit.summary.Add(fit.results)
	return fit
}

// voicedNear looks for a voiced frame in the page of the given one, and then in
// the pages around it. Failing that it returns the given one.
func (c modelClip) voicedNear(frame int) int {
	for _, pages := range []int{0, 1, -1, 2, -2, 3, -3} {
		if first := modelPageStart(frame) + pages*modelPageFrames; first >= 0 && first < c.frames() {
			if i := modelClearest(c.analyse(model.Damped, first).results, frame-first); i >= 0 {
				return first + i
			}
		}
	}
	return frame
}

// modelClearest picks a voiced frame that is near, loud and periodic, or gives -1.
func modelClearest(results []model.Result, near int) int {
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
