// Package tracer follows the pitch of singing, after the pitch tracer of Jung,
// Choi and Cho: a front end, an autocorrelation searched octave by octave, and a
// second look at high notes. It also names the piano key of a pitch.
package tracer

import (
	"fmt"
	"slices"

	"lab7720/algos/pitch"
	"lab7720/internal/dsp/resample"
	"lab7720/internal/dsp/vec"
)

const (
	rate      = 22050 // of the analysis
	window    = 2048
	hop       = 256
	papersHop = window / 2
	span      = window + 2*margin

	// maxPush bounds the buffers, however long a block the caller brings.
	maxPush = 4096
)

var ones = slices.Repeat([]float32{1}, window)

// Options picks among the paper's variants. The zero value is the most accurate.
type Options struct {
	FrontEnd        FrontEnd
	NoOctaveBands   bool // take the highest peak of the whole range
	NoHighNoteCheck bool // do not measure a short period again at a multiple of it
	// AsPublished takes the paper's hop, its plain autocorrelation with no taper, and whole lags.
	AsPublished bool
}

type detector struct {
	config     pitch.Config
	options    Options
	hop        int
	resampler  *resample.Resampler
	shape      shaper
	gate       gate
	correlator correlator
	search     search

	history  []float32 // from the start of the next frame's span
	shaped   [window]float32
	analysed int64 // frames
	out      []pitch.Frame
}

// New returns a detector that gives a frame every 11.6 ms and looks about 50 ms
// ahead. Its own range is 63 to 1020 Hz, which holds the keys C2 to B5.
func New(config pitch.Config) (pitch.Detector, error) { return NewWith(config, Options{}) }

// NewWith is New with a choice of variant.
func NewWith(config pitch.Config, options Options) (pitch.Detector, error) {
	config, err := config.Resolve(63, 1020)
	if err != nil {
		return nil, err
	}
	if !options.FrontEnd.exists() {
		return nil, fmt.Errorf("there is no front end number %d", options.FrontEnd)
	}
	search, step := newSearch(config), hop
	if options.AsPublished {
		search.wholeLags, step = true, papersHop
	}
	return &detector{
		config:     config,
		options:    options,
		hop:        step,
		gate:       newGate(step),
		resampler:  resample.New(config.Rate, rate),
		shape:      options.FrontEnd.shaper(config.MaxHz, search.whole.first, step),
		correlator: newCorrelator(search.whole.last, !options.AsPublished),
		search:     search,
		history:    make([]float32, span/2), // centres the first frame on the first sample
	}, nil
}

func (d *detector) Push(samples []float32) []pitch.Frame {
	d.out = d.out[:0]
	for block := range slices.Chunk(samples, maxPush) {
		d.take(d.resampler.Push(block))
	}
	return d.out
}

func (d *detector) Flush() []pitch.Frame {
	d.out = d.out[:0]
	d.take(d.resampler.Flush())
	d.take(make([]float32, span/2-1))
	return d.out
}

func (d *detector) take(samples []float32) {
	d.history = append(d.history, samples...)
	rest := d.history
	for ; len(rest) >= span; rest = rest[d.hop:] {
		d.out = append(d.out, pitch.Frame{Time: float64(d.analysed*int64(d.hop)) / rate, Hz: d.analyse(rest[:span])})
		d.analysed++
	}
	d.history = d.history[:copy(d.history, rest)]
}

// analyse returns the pitch at the middle of a span, or 0.
func (d *detector) analyse(sound []float32) float64 {
	shaped := d.shape(sound)
	vec.Mix(d.shaped[:], shaped, ones, 1, -mean(shaped))
	if !d.gate.passes(&d.shaped) {
		return 0
	}
	acf := d.correlator.correlate(&d.shaped)
	var found peak
	if d.options.NoOctaveBands {
		found = d.search.highest(acf, d.search.whole)
	} else {
		found = d.search.byOctaves(acf)
	}
	if found.height < d.options.FrontEnd.voicedFrom() || !found.standsOut(acf) {
		return 0
	}
	if !d.options.NoHighNoteCheck {
		found.lag = d.search.checkHighNote(acf, found.lag)
	}
	return min(max(rate/found.lag, d.config.MinHz), d.config.MaxHz)
}

// mean keeps four sums, so that no addition waits for the one before.
func mean(samples []float32) float32 {
	var s0, s1, s2, s3 float64
	rest := samples
	for ; len(rest) >= 4; rest = rest[4:] {
		s0, s1, s2, s3 = s0+float64(rest[0]), s1+float64(rest[1]), s2+float64(rest[2]), s3+float64(rest[3])
	}
	for _, sample := range rest {
		s0 += float64(sample)
	}
	return float32((s0 + s1 + s2 + s3) / float64(len(samples)))
}
