package input

import (
	"context"
	"io"

	"lab7720/hw"
)

// readAhead is how many frames a backgroundSource holds: about a minute, so that a
// pause in the console does not stall the program that feeds it.
const readAhead = 4096

// backgroundSource reads a pipe or a microphone in the background, so that waiting
// for it can be interrupted.
type backgroundSource struct {
	frames chan hw.Audio
	err    error // set before frames is closed
	stop   context.CancelFunc
}

func newBackgroundSource(source hw.Source) *backgroundSource {
	ctx, stop := context.WithCancel(context.Background())
	s := &backgroundSource{frames: make(chan hw.Audio, readAhead), stop: stop}
	_, linear := source.(hw.PCMSource)
	go func() {
		defer close(s.frames)
		for {
			var frame hw.Audio
			frame, s.err = hw.ReadAudio(ctx, source, 0, linear)
			if s.err != nil {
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

func (s *backgroundSource) ReadFrame(ctx context.Context) (hw.Frame, error) {
	frame, err := s.next(ctx)
	return frame.Codes, err
}

// ReadPCM is only for a source that has it too.
func (s *backgroundSource) ReadPCM(ctx context.Context) (*hw.PCM, error) {
	frame, err := s.next(ctx)
	return frame.PCM, err
}

func (s *backgroundSource) next(ctx context.Context) (hw.Audio, error) {
	select {
	case frame, open := <-s.frames:
		if !open {
			return frame, s.err
		}
		return frame, nil
	case <-ctx.Done():
		return hw.Audio{}, ctx.Err()
	}
}

func (s *backgroundSource) Close() error {
	s.stop()
	return nil
}
