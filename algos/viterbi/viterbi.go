// Package viterbi is the bench's reference pitch tracker, for when no true pitch
// is at hand. Peaks of a normalised correlation are the candidates, a path search
// picks among them, and a small fitted model decides the voicing. It gives a
// frame every 5 ms and looks at most 100 ms ahead.
package viterbi

import (
	"slices"

	"lab7720/algos/pitch"
)

const (
	rate = 8000 // of the analysis
	hop  = 40   // samples a frame

	// delay is how many later frames are analysed before a frame is decided.
	delay = 10
	// maxPush bounds the buffers, however long a block the caller brings.
	maxPush = 2048
)

type detector struct {
	config           pitch.Config
	bands            *bands
	correlator       *correlator
	picker           picker
	path             path
	featureExtractor featureExtractor
	features         features
	voicing          voicing

	analysed int // frames
	out      []pitch.Frame
}

// New returns a detector. Its own range is 50 to 500 Hz.
func New(config pitch.Config) (pitch.Detector, error) {
	config, err := config.Resolve(50, 500)
	if err != nil {
		return nil, err
	}
	picker := newPicker(config)
	correlator := newCorrelator(picker.longest + 2)
	return &detector{
		config:     config,
		bands:      newBands(config, correlator.behind(), correlator.ahead*hop),
		correlator: correlator,
		picker:     picker,
	}, nil
}

func (d *detector) Push(samples []float32) []pitch.Frame {
	d.out = d.out[:0]
	for block := range slices.Chunk(samples, maxPush) {
		d.bands.push(block)
		for d.bands.ready() {
			d.step()
		}
	}
	return d.out
}

func (d *detector) Flush() []pitch.Frame {
	d.out = d.out[:0]
	frames := d.bands.flush()
	for frames > 0 && d.analysed < frames+delay {
		d.bands.pad()
		d.step()
	}
	return d.out
}

// step analyses one frame and decides the one that is delay earlier.
func (d *detector) step() {
	d.picker.pick(d.path.open(), d.correlator.next(d.bands))
	end, jump := d.path.extend()
	d.featureExtractor.describe(&d.features, d.bands, end, jump)
	d.voicing.push(&d.features)
	d.bands.advance()
	d.analysed++
	if d.analysed <= delay {
		return
	}
	frame := pitch.Frame{Time: float64(d.analysed-1-delay) * hop / rate}
	lag, voiced := d.path.decide(), d.voicing.decide()
	if voiced && lag > 0 {
		frame.Hz = min(max(rate/float64(lag), d.config.MinHz), d.config.MaxHz)
	}
	d.out = append(d.out, frame)
}
