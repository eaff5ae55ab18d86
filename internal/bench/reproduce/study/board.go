package study

import (
	"context"
	"errors"
	"io"
	"slices"

	"lab7720/hw"
	"lab7720/hw/emu7720"
	"lab7720/internal/dsp/frontend"
)

// OnBoard runs audio through the pitch board, and shows each result, with its detail, to each.
func (s *Study) OnBoard(firmware emu7720.Firmware, rate int, samples []float32, each func(*hw.Result)) error {
	encoder := frontend.New(rate)
	codes := codeSource(append(slices.Clone(encoder.Push(samples)), encoder.Flush()...))
	board, err := emu7720.NewTarget(firmware, &codes, emu7720.Options{Detail: true})
	for err == nil {
		var batch hw.Batch
		batch, err = board.Next(s.ctx)
		for i := range batch.Results {
			each(&batch.Results[i])
		}
	}
	if errors.Is(err, io.EOF) {
		return nil
	}
	return err
}

type codeSource []byte

func (c *codeSource) ReadFrame(ctx context.Context) (hw.Frame, error) {
	frame := hw.SilentFrame()
	if len(*c) == 0 {
		return frame, io.EOF
	}
	*c = (*c)[copy(frame[:], *c):]
	return frame, ctx.Err()
}
