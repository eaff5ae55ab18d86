package input

import (
	"context"
	"io"

	"lab7720/hw"
	"lab7720/internal/audio"
	"lab7720/internal/dsp/frontend"
)

// codecSource takes audio through the board's band-pass and codec.
type codecSource struct {
	audio   audio.Source
	encoder *frontend.Encoder
	samples []float32
	codes   []byte // encoded and not yet handed out
	err     error  // what follows the codes
}

func newCodecSource(source audio.Source) *codecSource {
	return &codecSource{audio: source, encoder: frontend.New(source.Rate()), samples: make([]float32, 4096)}
}

// length returns the number of frames to come, or -1 if that is not known.
func (s *codecSource) length() int64 {
	if s.audio.Length() < 0 {
		return -1
	}
	return (s.encoder.Length(s.audio.Length()) + hw.FrameSamples - 1) / hw.FrameSamples
}

func (s *codecSource) ReadFrame(context.Context) (hw.Frame, error) {
	var frame hw.Frame
	for filled := 0; filled < len(frame); {
		if len(s.codes) == 0 && s.err != nil {
			if filled == 0 {
				return frame, s.err
			}
			silence := hw.SilentFrame()
			copy(frame[filled:], silence[:])
			break
		}
		if len(s.codes) == 0 {
			s.refill()
		}
		n := copy(frame[filled:], s.codes)
		s.codes, filled = s.codes[n:], filled+n
	}
	return frame, nil
}

func (s *codecSource) refill() {
	var n int
	n, s.err = s.audio.Read(s.samples)
	s.codes = s.encoder.Push(s.samples[:n])
	if s.err == io.EOF {
		last := append([]byte(nil), s.codes...)
		s.codes = append(last, s.encoder.Flush()...)
	}
}
