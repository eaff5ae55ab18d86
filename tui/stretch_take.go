package tui

import (
	"cmp"
	"math"
	"slices"

	"lab7720/algos/pitch"
	"lab7720/algos/stretch"
	"lab7720/algos/viterbi"
)

// stretchSound is a clip with all that is drawn of it. It never changes.
type stretchSound struct {
	rate     int
	samples  []float32
	envelope []stretchRange // a value for each envelopeStep samples
	peak     float64
	contour  []pitch.Frame
}

type stretchRange struct{ low, high float32 }

func newStretchSound(samples []float32, rate int) (*stretchSound, error) {
	detector, err := viterbi.New(pitch.Config{Rate: rate})
	if err != nil {
		return nil, err
	}
	s := &stretchSound{rate: rate, samples: samples, contour: slices.Clone(detector.Push(samples))}
	s.contour = append(s.contour, detector.Flush()...)
	for block := range slices.Chunk(samples, s.envelopeStep()) {
		r := stretchRange{slices.Min(block), slices.Max(block)}
		s.envelope, s.peak = append(s.envelope, r), max(s.peak, float64(r.high), float64(-r.low))
	}
	return s, nil
}

func (s *stretchSound) envelopeStep() int { return s.rate / 1000 }

func (s *stretchSound) seconds() float64 { return s.time(int64(len(s.samples))) }

func (s *stretchSound) time(sample int64) float64 { return float64(sample) / float64(s.rate) }

// extent returns the lowest and highest sample between two times, if there are any.
func (s *stretchSound) extent(start, end float64) (r stretchRange, found bool) {
	from, to := int(math.Floor(start*float64(s.rate))), int(math.Floor(end*float64(s.rate)))
	if from, to = max(from, 0), min(to+1, len(s.samples)); from >= to {
		return r, false
	}
	step := s.envelopeStep()
	if to-from < 4*step {
		return stretchRange{slices.Min(s.samples[from:to]), slices.Max(s.samples[from:to])}, true
	}
	r = s.envelope[from/step]
	for _, next := range s.envelope[from/step : to/step] {
		r = stretchRange{min(r.low, next.low), max(r.high, next.high)}
	}
	return r, true
}

// frameAt returns the index of the first frame of the contour at or after a time.
func (s *stretchSound) frameAt(time float64) int {
	i, _ := slices.BinarySearchFunc(s.contour, time, func(f pitch.Frame, t float64) int { return cmp.Compare(f.Time, t) })
	return i
}

func (s *stretchSound) hz(time float64) float64 {
	if i := s.frameAt(time); i < len(s.contour) {
		return s.contour[i].Hz
	}
	return 0
}

// stretchSettings is what the user chooses.
type stretchSettings struct {
	alpha  float64
	method stretch.Method
}

func (s stretchSettings) apply(input *stretchSound) (samples []float32, splices []stretch.Splice, err error) {
	stretcher, err := stretch.New(stretch.Config{Rate: input.rate, Alpha: s.alpha, Method: s.method})
	if err != nil {
		return nil, nil, err
	}
	samples, splices = slices.Clone(stretcher.Push(input.samples)), stretcher.Splices()
	samples = append(samples, stretcher.Flush()...)
	return samples, append(splices, stretcher.Splices()...), nil
}

// stretchTake is a whole clip stretched one way, so that what is drawn, heard
// and saved is the same.
type stretchTake struct {
	stretchSettings
	input, output *stretchSound
	splices       []stretch.Splice
}

func newStretchTake(input *stretchSound, settings stretchSettings) (*stretchTake, error) {
	samples, splices, err := settings.apply(input)
	if err != nil {
		return nil, err
	}
	output, err := newStretchSound(samples, input.rate)
	return &stretchTake{settings, input, output, splices}, err
}

// spliceAt returns the index of the first splice after a time in the output.
func (t *stretchTake) spliceAt(time float64) int {
	after := int64(math.Round(time*float64(t.output.rate))) + 1
	i, _ := slices.BinarySearchFunc(t.splices, after, func(s stretch.Splice, at int64) int { return cmp.Compare(s.Output, at) })
	return i
}
