// Package frontend is the board's analogue side: the 100-3400 Hz band-pass and
// the 8 kHz mu-law codec. It turns audio at any rate into the codes that the
// Z-80 reads.
package frontend

import (
	"math"
	"slices"

	"lab7720/internal/dsp/mulaw"
	"lab7720/internal/dsp/resample"
	"lab7720/internal/dsp/vec"
)

// Rate is the codec's sample rate in Hz.
const Rate = 8000

const (
	highPassHz    = 100
	lowPassHz     = 3400
	attenuationDB = 60 // well under mu-law's own noise, which is 38 dB down

	fullScale = 1 << 13 // of the codec's 14-bit input
	// denormalGuard keeps the high-pass from decaying, in silence, into numbers
	// so small that processors slow down on them.
	denormalGuard = 1e-20
)

// codeOf maps the codec's input, offset by fullScale, to its code.
var codeOf = func() (table [2 * fullScale]byte) {
	for i := range table {
		table[i] = mulaw.Encode(int16((i - fullScale) * 4))
	}
	return table
}()

// The high-pass is a second-order Butterworth filter, by the bilinear transform.
// Both its polynomials are multiplied by the denominator with z negated. An
// output then needs only those two and four samples back, so a processor can
// work on two at once.
var feed, feedback2, feedback4 = func() ([feedTaps]float32, float64, float64) {
	const (
		angle  = math.Pi * highPassHz / Rate
		k      = angle + angle*angle*angle/3 // tan(angle), to a part in a million
		scale  = 1 / (1 + math.Sqrt2*k + k*k)
		a1, a2 = 2 * (1 - k*k) * scale, -(1 - math.Sqrt2*k + k*k) * scale
		gain   = scale * fullScale
	)
	// (1 - 2/z + 1/z²)(1 + a1/z - a2/z²), oldest sample first
	return [...]float32{gain * -a2, gain * (a1 + 2*a2), gain * (1 - 2*a1 - a2), gain * (a1 - 2), gain}, a1*a1 + 2*a2, -a2 * a2
}()

const feedTaps = 5

// Encoder converts one stream. Code i describes the instant i/Rate, and the
// size of the pushed blocks never changes the codes.
type Encoder struct {
	lowPass *resample.Resampler
	inputs  []float32  // of the high-pass, after the last few of the block before
	fed     []float32  // by its numerator
	outputs [4]float64 // its last, newest first
	codes   []byte
}

// New returns an encoder for finite samples at rate Hz, full scale 1.
func New(rate int) *Encoder {
	nyquist := float64(min(rate, Rate)) / 2
	band := resample.Band{Pass: nyquist * lowPassHz / (Rate / 2), Stop: nyquist, Attenuation: attenuationDB}
	return &Encoder{lowPass: resample.NewBand(rate, Rate, band), inputs: make([]float32, feedTaps-1)}
}

// Length returns how many codes Push and Flush give in all for n samples.
func (e *Encoder) Length(n int64) int64 { return e.lowPass.Length(n) }

// Push takes samples and returns the codes that they complete, valid until the
// next call. What exceeds full scale after the band-pass is clipped.
func (e *Encoder) Push(samples []float32) []byte { return e.encode(e.lowPass.Push(samples)) }

// Flush returns the last codes and readies the encoder for a new stream.
func (e *Encoder) Flush() []byte {
	codes := e.encode(e.lowPass.Flush())
	clear(e.inputs)
	clear(e.outputs[:])
	return codes
}

func (e *Encoder) encode(samples []float32) []byte {
	e.inputs = append(e.inputs, samples...)
	e.fed = slices.Grow(e.fed[:0], len(samples))[:len(samples)]
	vec.Correlate(e.fed, feed[:], e.inputs)
	e.inputs = slices.Delete(e.inputs, 0, len(samples))

	e.codes = slices.Grow(e.codes[:0], len(samples))[:len(samples)]
	feedBack(e.codes, e.fed, &e.outputs)
	return e.codes
}

// feedBack completes the high-pass and codes its outputs. Even and odd samples
// do not depend on each other.
func feedBack(codes []byte, fed []float32, last *[4]float64) {
	a2, a4 := feedback2, feedback4
	next := func(x float32, y2, y4 float64) float64 {
		// The conversions forbid fused multiply-adds, which round differently.
		return float64(x) + denormalGuard + float64(a4*y4) + float64(a2*y2)
	}
	y1, y2, y3, y4 := last[0], last[1], last[2], last[3]
	codes = codes[:len(fed)]
	i := 0
	for ; i < len(fed)-3; i += 4 { // four at a time need no moves between registers
		x, out := (*[4]float32)(fed[i:i+4]), (*[4]byte)(codes[i:i+4])
		y4, y3 = next(x[0], y2, y4), next(x[1], y1, y3)
		y2, y1 = next(x[2], y4, y2), next(x[3], y3, y1)
		out[0], out[1], out[2], out[3] = code(y4), code(y3), code(y2), code(y1)
	}
	for ; i < len(fed); i++ {
		y1, y2, y3, y4 = next(fed[i], y2, y4), y1, y2, y3
		codes[i] = code(y1)
	}
	*last = [...]float64{y1, y2, y3, y4}
}

func code(level float64) byte {
	if index := uint64(int64(level) + fullScale); index < uint64(len(codeOf)) {
		return codeOf[index]
	} else if level < 0 {
		return codeOf[0]
	}
	return codeOf[len(codeOf)-1]
}
