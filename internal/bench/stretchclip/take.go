// Package stretchclip time-scales audio in memory, and plays it while the
// settings change.
package stretchclip

import (
	"cmp"
	"math"
	"slices"

	"lab7720/algos/pitch"
	"lab7720/algos/stretch"
	"lab7720/algos/viterbi"
	"lab7720/internal/audio"
)

// Sound is a clip with all that is drawn of it. It never changes.
type Sound struct {
	Rate     int
	samples  []float32
	envelope []Range // a value for each envelopeStep samples
	Peak     float64
	Contour  []pitch.Frame
}

// Range is the lowest and highest of some samples.
type Range struct{ Low, High float32 }

// NewSound finds the envelope and the pitch of some samples.
func NewSound(samples []float32, rate int) (*Sound, error) {
	detector, err := viterbi.New(pitch.Config{Rate: rate})
	if err != nil {
		return nil, err
	}
	s := &Sound{Rate: rate, samples: samples, Contour: slices.Clone(detector.Push(samples))}
	s.Contour = append(s.Contour, detector.Flush()...)
	for block := range slices.Chunk(samples, s.envelopeStep()) {
		r := Range{slices.Min(block), slices.Max(block)}
		s.envelope, s.Peak = append(s.envelope, r), max(s.Peak, float64(r.High), float64(-r.Low))
	}
	return s, nil
}

func (s *Sound) envelopeStep() int { return s.Rate / 1000 }

// Seconds returns the length.
func (s *Sound) Seconds() float64 { return s.Time(int64(len(s.samples))) }

// Time returns that of a sample, in seconds.
func (s *Sound) Time(sample int64) float64 { return float64(sample) / float64(s.Rate) }

// Extent returns the lowest and highest sample between two times, if there are any.
func (s *Sound) Extent(start, end float64) (r Range, found bool) {
	from, to := int(math.Floor(start*float64(s.Rate))), int(math.Floor(end*float64(s.Rate)))
	from, to = max(from, 0), min(to+1, len(s.samples))
	if from >= to {
		return r, false
	}
	step := s.envelopeStep()
	if to-from < 4*step {
		return Range{slices.Min(s.samples[from:to]), slices.Max(s.samples[from:to])}, true
	}
	r = s.envelope[from/step]
	for _, next := range s.envelope[from/step : to/step] {
		r = Range{min(r.Low, next.Low), max(r.High, next.High)}
	}
	return r, true
}

// FrameAt returns the index of the first frame of the contour at or after a time.
func (s *Sound) FrameAt(time float64) int {
	i, _ := slices.BinarySearchFunc(s.Contour, time, func(f pitch.Frame, t float64) int { return cmp.Compare(f.Time, t) })
	return i
}

// Hz returns the pitch at a time; 0 is unvoiced.
func (s *Sound) Hz(time float64) float64 {
	if i := s.FrameAt(time); i < len(s.Contour) {
		return s.Contour[i].Hz
	}
	return 0
}

// Settings is what the user chooses.
type Settings struct {
	Alpha  float64
	Method stretch.Method
}

func (s Settings) apply(input *Sound) (samples []float32, splices []stretch.Splice, err error) {
	stretcher, err := stretch.New(stretch.Config{Rate: input.Rate, Alpha: s.Alpha, Method: s.Method})
	if err != nil {
		return nil, nil, err
	}
	samples, splices = slices.Clone(stretcher.Push(input.samples)), stretcher.Splices()
	samples = append(samples, stretcher.Flush()...)
	return samples, append(splices, stretcher.Splices()...), nil
}

// Take is a whole clip stretched one way, so that what is drawn, heard
// and saved is the same.
type Take struct {
	Settings
	Input, Output *Sound
	Splices       []stretch.Splice
}

// NewTake stretches a sound.
func NewTake(input *Sound, settings Settings) (*Take, error) {
	samples, splices, err := settings.apply(input)
	if err != nil {
		return nil, err
	}
	output, err := NewSound(samples, input.Rate)
	return &Take{settings, input, output, splices}, err
}

// SpliceAt returns the index of the first splice after a time in the output.
func (t *Take) SpliceAt(time float64) int {
	after := int64(math.Round(time*float64(t.Output.Rate))) + 1
	i, _ := slices.BinarySearchFunc(t.Splices, after, func(s stretch.Splice, at int64) int { return cmp.Compare(s.Output, at) })
	return i
}

// WriteWAV stretches a sound into a file, which may be none of the protected ones.
func (s Settings) WriteWAV(input *Sound, path string, protected ...string) error {
	samples, _, err := s.apply(input)
	if err != nil {
		return err
	}
	out, err := audio.CreateWAV(path, input.Rate, 1, protected...)
	if err != nil {
		return err
	}
	defer out.Abort()
	if err := out.Write(samples); err != nil {
		return err
	}
	return out.Commit()
}
