// Package framed puts a SIFT tracker behind the board's band-pass and codec, so
// that it hears what the board hears, in the same frames.
package framed

import (
	"lab7720/algos/internal/smooth"
	"lab7720/algos/pitch"
	"lab7720/internal/dsp/frontend"
	"lab7720/internal/dsp/mulaw"
)

// Samples is the number of new samples in a frame.
const Samples = 128

// Track takes a frame and returns the period of the one smooth.Delay earlier.
type Track func(codes *[Samples]byte) (period float64)

// Detector is a pitch.Detector.
type Detector struct {
	config  pitch.Config
	encoder *frontend.Encoder
	track   Track
	frame   [Samples]byte
	filled  int
	tracked int
	out     []pitch.Frame
}

// New returns a detector. SIFT always searches 67 to 400 Hz; a result outside
// a narrower range counts as unvoiced.
func New(config pitch.Config, track Track) (pitch.Detector, error) {
	config, err := config.Resolve(pitch.LowestHz, pitch.HighestHz)
	if err != nil {
		return nil, err
	}
	return &Detector{config: config, encoder: frontend.New(config.Rate), track: track}, nil
}

// Push takes audio at the configured rate.
func (d *Detector) Push(samples []float32) []pitch.Frame { return d.PushCodes(d.encoder.Push(samples)) }

// PushCodes takes audio that has already been through a codec, instead of Push.
func (d *Detector) PushCodes(codes []byte) []pitch.Frame {
	d.out = d.out[:0]
	d.take(codes)
	return d.out
}

// Flush completes the last frame with silence and drains the smoother.
func (d *Detector) Flush() []pitch.Frame {
	d.PushCodes(d.encoder.Flush())
	silence := []byte{mulaw.Silence}
	for range (Samples-d.filled)%Samples + smooth.Delay*Samples {
		d.take(silence)
	}
	return d.out
}

func (d *Detector) take(codes []byte) {
	for len(codes) > 0 {
		n := copy(d.frame[d.filled:], codes)
		codes, d.filled = codes[n:], d.filled+n
		if d.filled == Samples {
			d.filled = 0
			d.emit(d.track(&d.frame))
		}
	}
}

func (d *Detector) emit(period float64) {
	index := d.tracked - smooth.Delay
	d.tracked++
	if index < 0 {
		return
	}
	frame := pitch.Frame{Time: float64(index*Samples) / frontend.Rate}
	if hz := frontend.Rate / period; hz >= d.config.MinHz && hz <= d.config.MaxHz {
		frame.Hz = hz
	}
	d.out = append(d.out, frame)
}
