// Package modelfile writes and reads the speech model's parameters as JSON
// lines: a header, then a line for each frame. docs/model.md lists the fields.
package modelfile

import (
	"bufio"
	"encoding/json"
	"io"

	"lab7720/algos/model"
)

const (
	formatName    = "lab7720-model"
	formatVersion = 1
)

// header is the first line.
type header struct {
	Format       string       `json:"format"`
	Version      int          `json:"version"`
	Method       model.Method `json:"method"`
	Rate         int          `json:"rate"`
	FrameSamples int          `json:"frame_samples"`
}

// Line is one frame. Synthesis needs only its Frame.
type Line struct {
	Time        float64 `json:"time_s"` // of the frame's centre
	Voiced      bool    `json:"voiced"`
	Periodicity float64 `json:"periodicity"`
	model.Frame
}

// Writer writes the frames of one stream, in order.
type Writer struct {
	out     *bufio.Writer
	encoder *json.Encoder
	frames  int
}

// NewWriter begins a file of a method's frames.
func NewWriter(to io.Writer, method model.Method) (*Writer, error) {
	out := bufio.NewWriter(to)
	w := &Writer{out: out, encoder: json.NewEncoder(out)}
	return w, w.encoder.Encode(header{formatName, formatVersion, method, model.Rate, model.FrameSamples})
}

// Write adds the next frame.
func (w *Writer) Write(r *model.Result) error {
	centre := float64(w.frames*model.FrameSamples+model.FrameSamples/2) / model.Rate
	w.frames++
	return w.encoder.Encode(Line{centre, r.Voiced, r.Periodicity, r.Frame})
}

// Flush hands on what is buffered.
func (w *Writer) Flush() error { return w.out.Flush() }
