// Package frontend is the board's analogue side: the 100-3400 Hz band-pass and
// the 8 kHz mu-law codec. It turns audio at any rate into the codes that the
// Z-80 reads.
package frontend

import (
	"math"
	"slices"

	"lab7720/internal/dsp/resample"
	"lab7720/internal/mulaw"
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
var gain, feedback1, feedback2 = func() (float64, float64, float64) {
	const (
		angle = math.Pi * highPassHz / Rate
		k     = angle + angle*angle*angle/3 // tan(angle), to a part in a million
		scale = 1 / (1 + math.Sqrt2*k + k*k)
	)
	return scale, 2 * (1 - k*k) * scale, -(1 - math.Sqrt2*k + k*k) * scale
}()

// Encoder converts one stream. Code i describes the instant i/Rate, and the
// size of the pushed blocks never changes the codes.
type Encoder struct {
	lowPass        *resample.Resampler
	x1, x2, y1, y2 float64 // the high-pass's last inputs and outputs
	codes          []byte
}

// New returns an encoder for finite samples at rate Hz, full scale 1.
func New(rate int) *Encoder {
	nyquist := float64(min(rate, Rate)) / 2
	band := resample.Band{Pass: nyquist * lowPassHz / (Rate / 2), Stop: nyquist, Attenuation: attenuationDB}
	return &Encoder{lowPass: resample.NewBand(rate, Rate, band)}
}

// Length returns how many codes Push and Flush give in all for n samples.
func (e *Encoder) Length(n int64) int64 { return e.lowPass.Length(n) }

// Push takes samples and returns the codes that they complete, valid until the
// next call. What exceeds full scale after the band-pass is clipped.
func (e *Encoder) Push(samples []float32) []byte { return e.encode(e.lowPass.Push(samples)) }

// Flush returns the last codes and readies the encoder for a new stream.
func (e *Encoder) Flush() []byte {
	codes := e.encode(e.lowPass.Flush())
	e.x1, e.x2, e.y1, e.y2 = 0, 0, 0, 0
	return codes
}

func (e *Encoder) encode(samples []float32) []byte {
	e.codes = slices.Grow(e.codes[:0], len(samples))[:len(samples)]
	codes := e.codes
	b, a1, a2 := gain*fullScale, feedback1, feedback2
	x1, x2, y1, y2 := e.x1, e.x2, e.y1, e.y2
	for i, sample := range samples {
		x := float64(sample)
		// The conversions forbid fused multiply-adds, which round differently.
		y := float64(b*((x-x1)-(x1-x2))) + denormalGuard + float64(a2*y2) + float64(a1*y1)
		x1, x2, y1, y2 = x, x1, y, y1
		level := min(max(int64(y), -fullScale), fullScale-1)
		codes[i] = codeOf[level+fullScale]
	}
	e.x1, e.x2, e.y1, e.y2 = x1, x2, y1, y2
	return codes
}
