package bench

import (
	"context"
	"io"
	"os"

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

// readAhead is how many frames a waitingSource holds: about a minute, so that a
// pause in the console does not stall the program that feeds it.
const readAhead = 4096

// waitingSource reads a pipe or a microphone in the background, so that waiting
// for it can be interrupted.
type waitingSource struct {
	frames chan hw.Frame
	err    error // set before frames is closed
	stop   context.CancelFunc
}

func newWaitingSource(source hw.Source) *waitingSource {
	ctx, stop := context.WithCancel(context.Background())
	s := &waitingSource{frames: make(chan hw.Frame, readAhead), stop: stop}
	go func() {
		defer close(s.frames)
		for {
			var frame hw.Frame
			if frame, s.err = source.ReadFrame(ctx); s.err != nil {
				return
			}
			select {
			case s.frames <- frame:
			case <-ctx.Done():
				s.err = io.EOF
				return
			}
		}
	}()
	return s
}

func (s *waitingSource) ReadFrame(ctx context.Context) (hw.Frame, error) {
	select {
	case frame, open := <-s.frames:
		if !open {
			return frame, s.err
		}
		return frame, nil
	case <-ctx.Done():
		return hw.Frame{}, ctx.Err()
	}
}

func (s *waitingSource) Close() error {
	s.stop()
	return nil
}

// rereadable reports whether audio is the demo or an ordinary file.
func rereadable(path string) bool {
	info, err := os.Stat(path)
	return path == "" || path != "-" && err == nil && info.Mode().IsRegular()
}
