package audio

import (
	"fmt"

	"lab7720/internal/audio/flac"
)

func openFLAC(in *input) (stream, error) {
	d, err := flac.NewDecoder(in.Reader)
	if err != nil {
		return stream{}, err
	}
	s := stream{format: fmt.Sprintf("FLAC, %d-bit", d.Bits), rate: d.Rate, channels: d.Channels, frames: d.Length, decoder: flacDecoder{d}}
	if d.Length == 0 {
		s.frames = Unknown
	}
	return s, checkShape(int64(d.Rate), int64(d.Channels))
}

type flacDecoder struct{ *flac.Decoder }

func (d flacDecoder) decode(dst []float32) (int, error) { return d.Read(dst) }
