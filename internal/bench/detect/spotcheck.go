package detect

import (
	"fmt"
	"slices"

	"lab7720/algos/pitch"
	"lab7720/algos/viterbi"
	"lab7720/internal/dsp/vec"
)

// WarnOfRange returns a detector's stand-in, which warns of the first note above
// its range and the first below. config holds that range, with nothing left open.
func WarnOfRange(detector pitch.Detector, name string, config pitch.Config, warn func(string)) pitch.Detector {
	if assessor, ok := detector.(pitch.Assessor); ok {
		return &watched{assessor, RangeWatch{MaxHz: config.MaxHz, Found: func(o Outside) { warn(o.Describe(name, config)) }}}
	}
	check := &spotCheck{Detector: detector, config: config, anyChecks: firstChecks, highChecks: firstChecks}
	check.watch = RangeWatch{MaxHz: config.MaxHz, Found: func(o Outside) {
		warn(fmt.Sprintf("%s, so it may read as another note; viterbi follows it, given %s", o.place(name, config), o.Flag()))
	}}
	return check
}

type watched struct {
	pitch.Assessor
	watch RangeWatch
}

func (w *watched) Push(samples []float32) []pitch.Frame { return w.seen(w.Assessor.Push(samples)) }

func (w *watched) Flush() []pitch.Frame { return w.seen(w.Assessor.Flush()) }

func (w *watched) seen(frames []pitch.Frame) []pitch.Frame {
	w.watch.Watch(frames, w.Assessments())
	return frames
}

const (
	spotSeconds = 0.25
	// Each allowance of checks starts at firstChecks, and grows by one in so many seconds.
	firstChecks   = 8
	secondsACheck = 120
)

// spotCheck is for a detector that cannot tell a note outside its range. It has
// viterbi listen to some spots of steady sound: to all would take many times as
// long as the detector itself. Spots that repeat faster than the range allows
// have an allowance of their own, so that a late high note is still found.
type spotCheck struct {
	pitch.Detector
	config pitch.Config
	watch  RangeWatch

	spot                  []float32
	spots                 int
	loudest               float32
	anyChecks, highChecks float64
	products              []float32
}

func (s *spotCheck) Push(samples []float32) []pitch.Frame {
	size := int(spotSeconds * float64(s.config.Rate))
	for rest := samples; len(rest) > 0; {
		count := min(len(rest), size-len(s.spot))
		s.spot, rest = append(s.spot, rest[:count]...), rest[count:]
		if len(s.spot) == size {
			s.consider()
			s.spot, s.spots = s.spot[:0], s.spots+1
		}
	}
	return s.Detector.Push(samples)
}

func (s *spotCheck) consider() {
	s.anyChecks += spotSeconds / secondsACheck
	s.highChecks += spotSeconds / secondsACheck
	switch {
	case !s.steady():
	case s.anyChecks >= 1:
		s.anyChecks--
		s.check()
	case s.highChecks >= 1 && s.repeatsFast():
		s.highChecks--
		s.check()
	}
}

// steady reports whether the spot holds its level within 8 dB, and is no pause.
func (s *spotCheck) steady() bool {
	var energies [4]float32
	for i := range energies {
		part := s.spot[i*len(s.spot)/4 : (i+1)*len(s.spot)/4]
		energies[i] = vec.Dot(part, part)
	}
	least, most := slices.Min(energies[:]), slices.Max(energies[:])
	s.loudest = max(0.9*s.loudest, most)
	return least > most/6 && least > s.loudest/100 && least > 1e-6*float32(len(s.spot))
}

// repeatsFast reports whether the middle of the spot has a period above the range.
func (s *spotCheck) repeatsFast() bool {
	lags := int(float64(s.config.Rate)/s.config.MaxHz) + 2
	s.products = slices.Grow(s.products[:0], lags)[:lags]
	middle := s.spot[len(s.spot)/2:]
	vec.Correlate(s.products, middle[:s.config.Rate/50], middle)
	for lag := 2; lag < lags-1; lag++ {
		if top := s.products[lag]; top > 0.8*s.products[0] && top > s.products[lag-1] && top >= s.products[lag+1] {
			return true
		}
	}
	return false
}

func (s *spotCheck) check() {
	detector, err := viterbi.New(s.config)
	if err != nil { // the range holds no pitch at all
		return
	}
	judge := detector.(pitch.Assessor)
	s.watch.start = Outside{}
	// Small blocks keep the buffers small, which every check allocates anew.
	for block := range slices.Chunk(s.spot, s.config.Rate/100) {
		frames := judge.Push(block)
		for i := range frames {
			frames[i].Time += float64(s.spots) * spotSeconds
		}
		s.watch.Watch(frames, judge.Assessments())
	}
}
