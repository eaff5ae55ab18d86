package input

import (
	"cmp"
	"context"
	"errors"
	"io"
	"math"
	"slices"

	"lab7720/hw"
	"lab7720/internal/audio"
	"lab7720/internal/dsp/resample"
)

// OpenPCM opens audio for a target with no codec, at a rate or, for 0, at its own.
// Nothing is filtered unless the rates differ. Close it when done.
func OpenPCM(options Options, rate int) (in *Input, chosenRate int, err error) {
	recording, err := openRecording(options)
	if err != nil {
		return nil, 0, err
	}
	rate = cmp.Or(rate, recording.Rate())
	source := &pcmSource{audio: recording, resampler: resample.New(recording.Rate(), rate), block: make([]float32, 4096)}
	length := int64(-1)
	if samples := recording.Length(); samples >= 0 {
		length = (source.resampler.Length(samples) + hw.FrameSamples - 1) / hw.FrameSamples
	}
	return recording.input(source, length), rate, nil
}

// pcmSource rounds audio to 16 bits.
type pcmSource struct {
	audio     audio.Source
	resampler *resample.Resampler
	block     []float32
	ready     []float32 // resampled and not yet handed out
	err       error     // what follows those
}

func (s *pcmSource) ReadPCM(context.Context) (*hw.PCM, error) {
	frame := new(hw.PCM)
	for frame.Count < hw.FrameSamples && (len(s.ready) > 0 || s.err == nil) {
		if len(s.ready) == 0 {
			s.refill()
		}
		n := min(len(s.ready), hw.FrameSamples-frame.Count)
		for i, sample := range s.ready[:n] {
			frame.Samples[frame.Count+i] = int16(min(max(math.RoundToEven(float64(sample)*(1<<15)), math.MinInt16), math.MaxInt16))
		}
		s.ready, frame.Count = s.ready[n:], frame.Count+n
	}
	if frame.Count == 0 {
		return nil, s.err
	}
	return frame, nil
}

func (s *pcmSource) refill() {
	var n int
	n, s.err = s.audio.Read(s.block)
	s.ready = s.resampler.Push(s.block[:n])
	if errors.Is(s.err, io.EOF) {
		last := slices.Clone(s.ready)
		s.ready = append(last, s.resampler.Flush()...)
	}
}

func (s *pcmSource) ReadFrame(ctx context.Context) (hw.Frame, error) {
	frame, err := s.ReadPCM(ctx)
	if err != nil {
		return hw.Frame{}, err
	}
	return frame.Codes(), nil
}
