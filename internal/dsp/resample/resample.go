// Package resample changes the sample rate of a stream with a polyphase bank of
// Kaiser-windowed sinc filters. The filter's delay is taken out: output sample i
// describes the instant i/to. The size of the pushed blocks never changes the
// output.
package resample

import (
	"slices"

	"lab7720/internal/dsp/vec"
)

// Resampler converts one channel. It is not safe for concurrent use.
type Resampler struct {
	up, down int // to/from in lowest terms
	bank     bank

	history []float32 // input, from the first sample that the next output needs
	phase   int       // the next output's offset from its input sample, in 1/up samples
	output  []float32
}

// New returns a resampler that keeps 90 % of the band that both rates can hold,
// with aliases and images 100 dB down. Equal rates pass samples through.
func New(from, to int) *Resampler {
	if from == to {
		return &Resampler{up: 1, down: 1}
	}
	nyquist := float64(min(from, to)) / 2
	return NewBand(from, to, Band{Pass: 0.9 * nyquist, Stop: nyquist, Attenuation: 100})
}

// NewBand returns a resampler with a chosen low-pass filter; at equal rates it
// only filters. Its cost grows with Attenuation/(Stop-Pass). It panics unless
// the rates are positive, 0 <= Pass < Stop and Pass+Stop <= from.
func NewBand(from, to int, band Band) *Resampler {
	if from <= 0 || to <= 0 || !(0 <= band.Pass && band.Pass < band.Stop && band.Pass+band.Stop <= float64(from)) {
		panic("resample: impossible rates or band")
	}
	common := gcd(from, to)
	r := &Resampler{up: to / common, down: from / common}
	r.bank = design(band, from, r.up, r.down)
	r.reset()
	return r
}

// Length returns how many samples Push and Flush give in all for n of input:
// n*to/from, rounded up.
func (r *Resampler) Length(n int64) int64 {
	up, down := int64(r.up), int64(r.down)
	return n/down*up + (n%down*up+down-1)/down
}

// Push takes input and returns the output that it completes. The result is
// valid until the next call, and is input itself when samples pass through.
func (r *Resampler) Push(input []float32) []float32 {
	if r.passesThrough() {
		return input
	}
	r.history = append(r.history, input...)
	up, down := int64(r.up), int64(r.down)
	starts := int64(len(r.history) - r.bank.taps + 1) // where a whole filter fits
	count := int(max(0, starts*up-int64(r.phase)+down-1) / down)
	r.output = slices.Grow(r.output[:0], count)[:count]
	if count == 0 {
		return r.output
	}
	switch {
	case r.up == r.down:
		vec.Correlate(r.output, r.bank.weights, r.history)
	case r.bank.exact:
		vec.Polyphase(r.output, r.history, r.bank.weights, r.bank.taps, r.phase, r.down)
	default:
		r.interpolate()
	}
	end := int64(r.phase) + int64(count)*down
	r.history = r.history[:copy(r.history, r.history[end/up:])]
	r.phase = int(end % up)
	return r.output
}

// Flush returns the last of the output, as if silence followed, and readies the
// resampler for a new stream.
func (r *Resampler) Flush() []float32 {
	if r.passesThrough() {
		return nil
	}
	r.history = append(r.history, make([]float32, r.bank.taps/2)...)
	output := r.Push(nil)
	r.reset()
	return output
}

func (r *Resampler) passesThrough() bool { return r.bank.taps == 0 }

// reset puts the filter's centre on the first sample to come.
func (r *Resampler) reset() {
	r.history = append(r.history[:0], make([]float32, r.bank.taps/2-1)...)
	r.phase = 0
}

// interpolate fills the output by blending the two filters nearest each phase.
func (r *Resampler) interpolate() {
	at, phase := 0, r.phase
	whole, part := r.down/r.up, r.down%r.up
	rowsPerPhase := float64(r.bank.phases) / float64(r.up)
	for i := range r.output {
		position := float64(float64(phase) * rowsPerPhase)
		row := int(position)
		before := vec.Dot(r.bank.filter(row), r.history[at:])
		after := vec.Dot(r.bank.filter(row+1), r.history[at:])
		r.output[i] = before + float32(float32(position-float64(row))*(after-before))
		at += whole
		phase += part
		if phase >= r.up {
			phase -= r.up
			at++
		}
	}
}

func gcd(a, b int) int {
	for b != 0 {
		a, b = b, a%b
	}
	return a
}
