package stretchscore

import (
	"errors"
	"math"

	"lab7720/internal/dsp/resample"
)

// MaxSeconds is the longest signal that a Recorder keeps.
const MaxSeconds = 20 * 60

// ErrTooLong is the error of a signal that passes MaxSeconds.
var ErrTooLong = errors.New("at most 20 minutes of input and of output can be scored")

// fullScale gives the measures' floors their size, which is in 16-bit counts.
const fullScale = 1 << 15

// Signal is audio as it is judged: one channel at 8 kHz.
type Signal struct {
	samples []float32
	seconds float64 // the exact length, before resampling
}

// NewSignal converts mono samples, full scale 1.
func NewSignal(samples []float32, sampleRate int) Signal {
	r := NewRecorder(sampleRate, 1)
	r.record(samples)
	return r.Finish()
}

// cut fills dst with the samples around a centre, and with silence beyond the ends.
func (s Signal) cut(dst []float32, centre int) []float32 {
	clear(dst)
	from := centre - len(dst)/2
	if from < len(s.samples) {
		copy(dst[max(-from, 0):], s.samples[max(from, 0):])
	}
	return dst
}

// Recorder makes a Signal of a stream.
type Recorder struct {
	rate, channels int
	resampler      *resample.Resampler
	frames         int
	mono, samples  []float32
}

// NewRecorder returns a recorder for interleaved samples, full scale 1.
func NewRecorder(sampleRate, channels int) *Recorder {
	r := &Recorder{rate: sampleRate, channels: channels}
	if sampleRate > rate {
		r.resampler = resample.NewBand(sampleRate, rate, resample.Band{Pass: 3900, Stop: 4100, Attenuation: 80})
	} else {
		r.resampler = resample.New(sampleRate, rate)
	}
	return r
}

// Write takes whole frames.
func (r *Recorder) Write(samples []float32) error {
	if r.frames+len(samples)/r.channels > MaxSeconds*r.rate {
		return ErrTooLong
	}
	r.record(samples)
	return nil
}

func (r *Recorder) record(samples []float32) {
	r.mono = r.mono[:0]
	for ; len(samples) >= r.channels; samples = samples[r.channels:] {
		var sum float32
		for _, sample := range samples[:r.channels] {
			sum += sample
		}
		r.mono = append(r.mono, sum*fullScale/float32(r.channels))
	}
	r.frames += len(r.mono)
	r.samples = append(r.samples, r.resampler.Push(r.mono)...)
}

// Finish returns all that was written, and spends the recorder.
func (r *Recorder) Finish() Signal {
	samples, seconds := append(r.samples, r.resampler.Flush()...), float64(r.frames)/float64(r.rate)
	return Signal{samples[:min(len(samples), int(math.RoundToEven(seconds*rate)))], seconds}
}
