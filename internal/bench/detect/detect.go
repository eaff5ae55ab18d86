// Package detect runs pitch detectors: one on a recording, or a panel of them in
// step with a target.
package detect

import (
	"context"
	"io"

	"lab7720/algos/pitch"
	"lab7720/internal/audio"
)

// Stream sends audio through a detector and hands on its frames as they come.
func Stream(ctx context.Context, source audio.Source, detector pitch.Detector, each func([]pitch.Frame) error) error {
	samples := make([]float32, 8192)
	for ctx.Err() == nil {
		n, readErr := source.Read(samples)
		if err := each(detector.Push(samples[:n])); err != nil {
			return err
		}
		if readErr == io.EOF {
			return each(detector.Flush())
		} else if readErr != nil {
			return readErr
		}
	}
	return ctx.Err()
}
