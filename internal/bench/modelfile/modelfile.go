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
	formatVersion = 2 // the newest
)

// version is the oldest that can hold a method's frames. Files keep to it, so that
// older readers take all that they can synthesise and refuse the rest.
func version(method model.Method, options model.Options) int {
	if options.AsPublished || method == model.JointSpeech || method == model.PerHarmonic || method == model.ESPRIT {
		return 2
	}
	return 1
}

// header is the first line.
type header struct {
	Format       string       `json:"format"`
	Version      int          `json:"version"`
	Method       model.Method `json:"method"`
	Rate         int          `json:"rate"`
	FrameSamples int          `json:"frame_samples"`
	AsPublished  bool         `json:"as_published,omitempty"`
}

// Context is what a line says beside the parameters. Synthesis does not use it.
type Context struct {
	Time        float64 `json:"time_s"` // of the frame's centre
	Voiced      bool    `json:"voiced"`
	Periodicity float64 `json:"periodicity"`
}

// Line is one frame.
type Line struct {
	Context
	model.Frame
}

// sinusoidLine leaves out the pitch and the filter, which ESPRIT does not have.
type sinusoidLine struct {
	Context
	Sinusoids []model.Sinusoid `json:"sinusoids"`
}

// Writer writes the frames of one stream, in order.
type Writer struct {
	out     *bufio.Writer
	encoder *json.Encoder
	method  model.Method
	frames  int
}

// NewWriter begins a file of a method's frames.
func NewWriter(to io.Writer, method model.Method, options model.Options) (*Writer, error) {
	out := bufio.NewWriter(to)
	w := &Writer{out: out, encoder: json.NewEncoder(out), method: method}
	return w, w.encoder.Encode(header{formatName, version(method, options), method, model.Rate, model.FrameSamples, options.AsPublished})
}

// Write adds the next frame.
func (w *Writer) Write(r *model.Result) error {
	centre := float64(w.frames*model.FrameSamples+model.FrameSamples/2) / model.Rate
	w.frames++
	context := Context{centre, r.Voiced, r.Periodicity}
	if w.method == model.ESPRIT {
		return w.encoder.Encode(sinusoidLine{context, r.Sinusoids})
	}
	return w.encoder.Encode(Line{context, r.Frame})
}

// Flush hands on what is buffered.
func (w *Writer) Flush() error { return w.out.Flush() }
