package viterbi

import (
	"math"
	"slices"
	"sync"

	"lab7720/internal/dsp/resample"
	"lab7720/internal/dsp/vec"
)

// band names one filtered copy of the input.
type band int

const (
	voice  band = iota // the first few harmonics, which outlast the rest in hiss
	middle             // the first formant, clear of rumble
	high               // the upper formants
	whole              // all but DC and rumble
	bandCount
)

// The filters' corners.
const (
	rumbleHz = 50
	tiltHz   = 250 // the voice band falls from here, so that no formant rules it
	middleHz = 450
	highHz   = 1100
	topHz    = 2800 // inside a telephone's band
)

// The samples that a frame needs on either side of its centre.
const (
	ahead  = fftSize / 2
	behind = delay*hop + longestLag + 3*hop
)

const (
	halfTaps = 16
	// maxSample is the largest sample that is believed. Its fourth power must fit a float32.
	maxSample = 1e6
	// denormalGuard keeps the high-pass and the squares of its output from
	// decaying into numbers so small that processors slow down on them.
	denormalGuard = 1e-15
)

// bands holds the input at the analysis rate, filtered, around the current frame.
type bands struct {
	offset    float32   // the first sample
	centred   []float32 // the latest input, less the offset
	resampler *resample.Resampler
	highPass  highPass
	filters   [whole][]float32
	pending   []float32 // high-passed, and still needed by the filters
	samples   [bandCount][]float32
	centre    int // of the current frame, in samples
	length    int // of the stream so far
}

func newBands(from int) *bands {
	b := &bands{
		resampler: newResampler(from),
		highPass:  newHighPass(rumbleHz),
		pending:   make([]float32, halfTaps),
		centre:    behind,
		filters:   bandFilters(),
	}
	for i := range b.samples {
		b.samples[i] = make([]float32, behind)
	}
	return b
}

var bandFilters = sync.OnceValue(func() [whole][]float32 {
	return [...][]float32{
		voice:  designFilter(func(hz float64) float64 { return lowPass(hz, tiltHz, 1) * lowPass(hz, highHz, 4) }),
		middle: designFilter(func(hz float64) float64 { return lowPass(middleHz, hz, 6) * lowPass(hz, highHz, 4) }),
		high:   designFilter(func(hz float64) float64 { return lowPass(highHz, hz, 8) * lowPass(hz, topHz, 12) }),
	}
})

// newResampler lets aliases fall only above the bands, so its filter is short.
func newResampler(from int) *resample.Resampler {
	if from == rate {
		return resample.New(from, rate)
	}
	nyquist := min(from, rate) / 2
	width := nyquist / 4
	return resample.NewBand(from, rate, resample.Band{Pass: float64(nyquist - width), Stop: float64(nyquist + width), Attenuation: 50})
}

// lowPass is the gain of a Butterworth filter.
func lowPass(hz, cutoff, order float64) float64 {
	return 1 / math.Sqrt(1+math.Pow(hz/cutoff, 2*order))
}

// designFilter returns a linear-phase filter that follows a gain, smoothed.
func designFilter(gain func(hz float64) float64) []float32 {
	const points = 64
	filter := make([]float32, 2*halfTaps+1)
	for point := range points {
		fraction := (float64(point) + 0.5) / points
		level := gain(fraction*rate/2) / points
		for i := range filter {
			t := float64(i - halfTaps)
			filter[i] += float32(level * math.Cos(math.Pi*fraction*t) * math.Cos(math.Pi/2*t/(halfTaps+1)))
		}
	}
	return filter
}

// push takes at least one sample. Counting from the first keeps a DC offset
// from starting the stream with a thump.
func (b *bands) push(input []float32) {
	if b.centred == nil && abs(input[0]) < maxSample {
		b.offset = input[0]
	}
	b.centred = slices.Grow(b.centred[:0], len(input))[:len(input)]
	centred, offset := b.centred, b.offset
	for i, sample := range input {
		centred[i] = sample - offset
	}
	b.take(b.resampler.Push(centred))
}

func (b *bands) take(samples []float32) {
	b.length += len(samples)
	b.pending = b.highPass.appendFiltered(b.pending, samples)
	b.split()
}

// split moves what is pending into the bands, and drops what no frame needs.
func (b *bands) split() {
	count := len(b.pending) - 2*halfTaps
	if count <= 0 {
		return
	}
	for i, samples := range b.samples {
		kept := copy(samples, samples[b.centre-behind:])
		b.samples[i] = slices.Grow(samples[:kept], count)[:kept+count]
		if band(i) == whole {
			copy(b.samples[i][kept:], b.pending[halfTaps:])
		} else {
			vec.Correlate(b.samples[i][kept:], b.filters[i], b.pending)
		}
	}
	b.centre = behind
	b.pending = b.pending[:copy(b.pending, b.pending[count:])]
}

// flush ends the input and returns the number of output frames in all of it.
func (b *bands) flush() int {
	b.take(b.resampler.Flush())
	return (b.length + frameStep - 1) / frameStep
}

// pad adds silence until the current frame is ready.
func (b *bands) pad() {
	for !b.ready() {
		b.pending = append(b.pending, make([]float32, hop)...)
		b.split()
	}
}

func (b *bands) ready() bool { return b.centre+ahead <= len(b.samples[voice]) }

func (b *bands) advance() { b.centre += hop }

// span returns length samples, from an offset to the current frame's centre.
func (b *bands) span(which band, offset, length int) []float32 {
	return b.samples[which][b.centre+offset : b.centre+offset+length]
}

// highPass is a second-order Butterworth filter against DC and rumble.
type highPass struct {
	gain, a1, a2   float64
	x1, x2, y1, y2 float64
}

func newHighPass(hz float64) highPass {
	k := math.Tan(math.Pi * hz / rate)
	gain := 1 / (1 + math.Sqrt2*k + k*k)
	return highPass{gain: gain, a1: 2 * (1 - k*k) * gain, a2: -(1 - math.Sqrt2*k + k*k) * gain}
}

func (h *highPass) appendFiltered(dst, samples []float32) []float32 {
	dst = slices.Grow(dst, len(samples))
	out := dst[len(dst):][:len(samples)]
	gain, a1, a2 := h.gain, h.a1, h.a2
	x1, x2, y1, y2 := h.x1, h.x2, h.y1, h.y2
	for i, sample := range samples {
		x := float64(sample)
		if !(x*x < maxSample*maxSample) {
			x = 0 // or one bad value would stay in the filter for good
		}
		y := gain*((x-x1)-(x1-x2)) + denormalGuard + a2*y2 + a1*y1
		x1, x2, y1, y2 = x, x1, y, y1
		out[i] = float32(y)
	}
	h.x1, h.x2, h.y1, h.y2 = x1, x2, y1, y2
	return dst[:len(dst)+len(samples)]
}
