// Package siftfixed states in plain Go the 16-bit arithmetic of the board's SIFT
// firmware. It shares no code with the emulator, so agreement between the two,
// value for value, is evidence that both are right.
package siftfixed

import (
	"lab7720/algos/internal/framed"
	"lab7720/algos/internal/smooth"
	"lab7720/algos/pitch"
	"lab7720/internal/dsp/mulaw"
)

const (
	// FrameSamples is the number of new 8 kHz samples in each frame.
	FrameSamples = framed.Samples
	// Delay is the number of frames by which smoothed periods follow raw ones.
	Delay = smooth.Delay
	// Overflowed is the raw period of a frame whose K1 or K2 did not fit.
	Overflowed = 0xFF
)

// New returns a tracker behind the board's band-pass and codec.
func New(config pitch.Config) (pitch.Detector, error) {
	tracker := NewTracker()
	return framed.New(config, func(codes *[FrameSamples]byte) float64 {
		_, smoothed := tracker.Push(codes)
		return float64(smoothed)
	})
}

// Tracker works on the codec's mu-law bytes, as the board does.
type Tracker struct {
	window   [windowSize]byte
	last     analysis
	voicing  voicing
	smoother smooth.Smoother[int]
}

// NewTracker returns a tracker that has heard only silence.
func NewTracker() *Tracker {
	t := &Tracker{voicing: voicing{loudest: loudestStart, threshold: thresholdStart}}
	for i := range t.window {
		t.window[i] = mulaw.Silence
	}
	return t
}

// Push analyses a frame together with the one before. It returns the frame's
// raw period and the smoothed period of the frame Delay earlier; 0 is unvoiced.
func (t *Tracker) Push(codes *[FrameSamples]byte) (raw, smoothed int) {
	copy(t.window[:], t.window[FrameSamples:])
	copy(t.window[FrameSamples:], codes[:])
	a := &t.last
	*a = analysis{}
	a.prefilter(&t.window)
	a.scale()
	if !a.reflect() {
		a.answer, t.voicing.voiced = Overflowed, 0
		return Overflowed, t.smoother.Push(0)
	}
	a.whiten()
	a.autocorrelate()
	a.pickPeak()
	a.interpolate()
	t.voicing.decide(a)
	return int(a.answer), t.smoother.Push(int(a.answer))
}

// Stage is one step's output, named as the firmware source marks it.
type Stage struct {
	Name   string
	Values []int16
}

// Stages returns the last frame's intermediate values in the order they were
// made. After an overflow it leaves out the steps that were skipped.
func (t *Tracker) Stages() []Stage {
	a := t.last
	stages := []Stage{
		{"decimated", a.decimated[:]},
		{"crossings", []int16{a.crossings}},
		{"energy", []int16{a.energy}},
		{"scaled", a.scaled[:]},
		{"k1", a.reflection[:1]},
		{"k2", a.reflection[1:]},
		{"residual", a.residual[:]},
		{"windowed", a.windowed[:]},
		{"power", []int16{a.power}},
		{"acf", a.acf[firstLag-1:]},
		{"peak", []int16{a.lag}},
		{"period", []int16{a.period}},
		{"strength", []int16{a.strength}},
		{"score", []int16{a.score}},
	}
	if a.answer == Overflowed {
		const beforeK1 = 4
		stages = stages[:beforeK1+a.reflections]
	}
	return append(stages, Stage{"voicing", []int16{a.answer}})
}
