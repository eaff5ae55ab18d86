package export

import (
	"errors"
	"math"

	"lab7720/hw"
	"lab7720/internal/bench"
	"lab7720/internal/dsp/mulaw"
	"lab7720/internal/dsp/vocoder"
)

// maxBridged is the longest stretch between rows, in frames, through which the
// last one's sound is held. A device that prints its pitch may skip that many.
const maxBridged = 8

// Vocoding speaks what a target heard at the pitch that it gave, at vocoder.Rate.
// It goes by the rows' times, so lost frames become silence.
type Vocoding struct {
	vocoder *vocoder.Vocoder
	write   func([]float32) error
	next    int64 // the frame that is due, counted by time
	samples [vocoder.Hop]float32
	hz      float64
	heard   bool
}

// NewVocoding starts at a time in seconds.
func NewVocoding(start float64, write func([]float32) error) *Vocoding {
	return &Vocoding{vocoder: vocoder.New(), write: write, next: frameAt(start)}
}

func frameAt(seconds float64) int64 { return int64(math.Round(seconds / hw.FrameTime(1))) }

// Add takes a row.
func (v *Vocoding) Add(row *bench.Row) error {
	frame := frameAt(row.Time)
	if !row.HasAudio || frame < v.next {
		return nil
	}
	if frame-v.next > maxBridged {
		v.samples, v.hz = [vocoder.Hop]float32{}, 0
	}
	for ; v.next <= frame; v.next++ {
		if v.next == frame {
			mulaw.AppendSamples(v.samples[:0], row.Audio[:])
			v.hz, v.heard = row.Hz, true
		}
		if err := v.write(v.vocoder.Push(&v.samples, v.hz)); err != nil {
			return err
		}
	}
	return nil
}

// Finish writes the last samples.
func (v *Vocoding) Finish() error {
	if !v.heard {
		return errNothingHeard
	}
	return v.write(v.vocoder.Flush(v.hz))
}

var errNothingHeard = errors.New("there is no speech to resynthesise, since the target has heard none that the bench knows of")
