package emu7720

import (
	"context"
	"errors"
	"io"

	"lab7720/hw"
)

// Target streams a source through a board in constant memory.
type Target struct {
	board  *Board
	source hw.Source
	tape   frameTape
	fed    int64 // frames put on the tape, silence after the end included
	length int64 // frames in the source; -1 until it ends
	audio  [1]hw.Audio
}

// frameTape holds the last two frames: a frame's last sample is taken just
// after the next frame has been supplied.
type frameTape [2]hw.Audio

func (t *frameTape) Sample(index int64) byte {
	return t[index/hw.FrameSamples%2].Codes[index%hw.FrameSamples]
}

func (t *frameTape) PCM(frame int64) *hw.PCM { return t[frame%2].PCM }

// NewTarget powers a board on with source at its input.
func NewTarget(firmware Firmware, source hw.Source, options Options) (*Target, error) {
	t := &Target{source: source, length: -1}
	var err error
	t.board, err = NewBoard(firmware, &t.tape, options)
	if err != nil {
		return nil, err
	}
	return t, nil
}

// Info describes the board and its firmware.
func (t *Target) Info() hw.Info { return t.board.firmware.Info() }

// Next runs the board for one frame. After the source has ended the board
// hears silence until the last result is out.
func (t *Target) Next(ctx context.Context) (hw.Batch, error) {
	var batch hw.Batch
	audio, err := t.read(ctx)
	switch {
	case err == nil:
		t.audio[0] = audio
		batch.Audio = t.audio[:]
	case !errors.Is(err, io.EOF):
		return batch, err
	case t.board.monitor.Closed >= t.length:
		return batch, io.EOF
	default:
		audio = hw.Audio{Codes: hw.SilentFrame()}
	}
	t.tape[t.fed%2] = audio
	t.board.RunUntil(t.board.Pace().FrameStart(t.fed))
	t.fed++
	batch.Results = t.board.Results()
	for t.length >= 0 && len(batch.Results) > 0 && batch.Results[len(batch.Results)-1].Frame >= t.length {
		batch.Results = batch.Results[:len(batch.Results)-1]
	}
	return batch, nil
}

func (t *Target) read(ctx context.Context) (hw.Audio, error) {
	if t.length >= 0 {
		return hw.Audio{}, io.EOF
	}
	audio, err := hw.ReadAudio(ctx, t.source, t.fed, t.board.bare != nil)
	if errors.Is(err, io.EOF) {
		t.length = t.fed
	}
	return audio, err
}

// Close does nothing: the source belongs to the caller.
func (t *Target) Close() error { return nil }
