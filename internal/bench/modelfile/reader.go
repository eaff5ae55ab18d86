package modelfile

import (
	"bufio"
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"slices"

	"lab7720/algos/model"
)

const (
	// maxHarmonics is all that fit under half the rate, at a period of one frame.
	maxHarmonics = model.FrameSamples / 2
	// maxLineBytes is ten times the length of a frame with that many.
	maxLineBytes = 64 << 10
)

// Reader reads a file frame by frame. Its errors name the line.
type Reader struct {
	// Method and Options are those that the frames must be synthesised by.
	Method  model.Method
	Options model.Options

	lines  *bufio.Scanner
	number int // of the last line read
}

// NewReader reads the header.
func NewReader(from io.Reader) (*Reader, error) {
	r := &Reader{lines: bufio.NewScanner(from)}
	r.lines.Buffer(nil, maxLineBytes)
	var h header
	switch err := r.decode(&h); {
	case err != nil && err != io.EOF:
		return nil, err
	case h.Format != formatName:
		return nil, errors.New("not a file of model parameters; model --params makes one")
	case h.Version < 1 || h.Version > formatVersion:
		return nil, r.failure(fmt.Errorf("model parameters of version %d; this lab7720 reads up to version %d", h.Version, formatVersion))
	case h.Rate != model.Rate || h.FrameSamples != model.FrameSamples:
		return nil, r.failure(fmt.Errorf("frames of %d samples at %d Hz; the model's are %d at %d", h.FrameSamples, h.Rate, model.FrameSamples, model.Rate))
	}
	r.Method, r.Options = h.Method, model.Options{AsPublished: h.AsPublished}
	if _, err := r.Options.NewSynthesizer(h.Method); err != nil {
		return nil, r.failure(err)
	}
	return r, nil
}

// Read returns the next frame, or io.EOF after the last.
func (r *Reader) Read() (Line, error) {
	var line Line
	switch err := r.decode(&line); {
	case err != nil:
		return Line{}, err
	case r.Method == model.ESPRIT && (line.Sinusoids == nil || len(line.Sinusoids) > model.MaxSinusoids):
		return Line{}, r.failure(fmt.Errorf("a frame needs a list of sinusoids, with %d at most", model.MaxSinusoids))
	case r.Method == model.ESPRIT:
	case r.Method == model.PerHarmonic && (len(line.G) != len(line.Harmonics) || slices.ContainsFunc(line.G, func(g float64) bool { return g <= 0 })):
		return Line{}, r.failure(errors.New("a frame needs a g above 0 for each harmonic"))
	case line.Hz <= 0 || line.C0 <= 0 || line.G0 <= 0:
		return Line{}, r.failure(errors.New("a frame needs f0_hz, c0 and g0, each above 0"))
	case len(line.Harmonics) > maxHarmonics:
		return Line{}, r.failure(fmt.Errorf("%d harmonics; a frame has %d at most", len(line.Harmonics), maxHarmonics))
	}
	return line, nil
}

// decode takes the next line that is not blank.
func (r *Reader) decode(into any) error {
	for r.lines.Scan() {
		r.number++
		text := bytes.TrimSpace(bytes.TrimPrefix(r.lines.Bytes(), []byte("\uFEFF")))
		if len(text) > 0 {
			return r.failure(json.Unmarshal(text, into))
		}
	}
	switch err := r.lines.Err(); err {
	case nil:
		return io.EOF
	case bufio.ErrTooLong:
		return fmt.Errorf("line %d: longer than %d bytes", r.number+1, maxLineBytes)
	default:
		return err
	}
}

func (r *Reader) failure(err error) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("line %d: %w", r.number, err)
}
