// Package viterbi is the bench's reference pitch tracker, for when no true pitch
// is at hand. A small network scores each frame's candidate periods, a path
// search picks among them, and a second network judges the voicing along the
// path. It gives a frame every 5 ms and looks at most 100 ms ahead.
package viterbi

import (
	"slices"

	"lab7720/algos/pitch"
	"lab7720/internal/dsp/neural"
)

const (
	rate      = 8000    // of the analysis
	hop       = 80      // samples from one analysed frame to the next
	frameStep = hop / 2 // and between output frames; every other one is interpolated

	// delay is how many later frames are analysed before a frame is decided.
	delay = 5
	// maxPush bounds the buffers, however long a block the caller brings.
	maxPush = 2048

	// rangeMargin lets a voice at the very limit of the range waver across it.
	rangeMargin = 1.015
)

type detector struct {
	config        pitch.Config
	calibration   calibration
	bands         *bands
	aliases       aliasGuard
	spectrum      *spectrum
	picker        picker
	scene         scene
	scorer, judge *neural.Pass
	path          path

	analysed    int     // frames
	energy      float32 // of the newest
	repeated    bool    // its scores are those of the frame before
	last        estimate
	given       int // output frames
	out         []pitch.Frame
	assessments []pitch.Assessment
}

// New returns a detector, which is also a pitch.Assessor. Its own range is 50 to
// 500 Hz. A note outside the range is unvoiced.
func New(config pitch.Config) (pitch.Detector, error) {
	config, err := config.Resolve(50, 500)
	if err != nil {
		return nil, err
	}
	return newDetector(config, fitted()), nil
}

func newDetector(config pitch.Config, m *model) *detector {
	return &detector{
		config:      config,
		calibration: m.calibration,
		bands:       newBands(config.Rate),
		aliases:     aliasGuard{from: config.Rate},
		spectrum:    newSpectrum(),
		scorer:      m.scorer.NewPass(candidateCount),
		judge:       m.judge.NewPass(1),
	}
}

func (d *detector) Push(samples []float32) []pitch.Frame {
	d.out, d.assessments = d.out[:0], d.assessments[:0]
	for block := range slices.Chunk(samples, maxPush) {
		d.bands.push(block)
		d.aliases.push(block)
		for d.bands.ready() {
			d.step()
		}
	}
	return d.out
}

func (d *detector) Flush() []pitch.Frame {
	d.out, d.assessments = d.out[:0], d.assessments[:0]
	due := d.bands.flush() - d.given
	for len(d.out) < due {
		d.bands.pad()
		d.step()
	}
	d.out, d.assessments = d.out[:due], d.assessments[:due]
	return d.out
}

func (d *detector) Assessments() []pitch.Assessment { return d.assessments }

// step analyses one frame and decides the one that is delay earlier.
func (d *detector) step() {
	d.analyse()
	if d.analysed > delay {
		now := d.estimate()
		if d.given > 0 {
			d.give(midway(d.last, now))
		}
		d.give(now)
		d.last = now
	}
	d.bands.advance()
}

func (d *detector) inRange(hz float32) bool {
	return float64(hz)*rangeMargin >= d.config.MinHz && float64(hz) <= d.config.MaxHz*rangeMargin
}

// give adds an output frame.
func (d *detector) give(e estimate) {
	voiced, confidence := e.decide()
	frame := pitch.Frame{Time: float64(d.given) * frameStep / rate}
	assessment := pitch.Assessment{Confidence: float64(d.calibration.apply(confidence))}
	switch {
	case voiced && d.inRange(e.hz):
		frame.Hz = min(max(float64(e.hz), d.config.MinHz), d.config.MaxHz)
	case voiced:
		assessment.OutsideHz = float64(e.hz)
	}
	d.out, d.assessments = append(d.out, frame), append(d.assessments, assessment)
	d.given++
}
