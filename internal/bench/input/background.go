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
	frames chan hw.Frame
	err    error // set before frames is closed
	stop   context.CancelFunc
}

func newBackgroundSource(source hw.Source) *backgroundSource {
	ctx, stop := context.WithCancel(context.Background())
	s := &backgroundSource{frames: make(chan hw.Frame, readAhead), stop: stop}
	go func() {
		defer close(s.frames)
		for {
			var frame hw.Frame
			frame, s.err = source.ReadFrame(ctx)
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

func (s *backgroundSource) Close() error {
	s.stop()
	return nil
}
