package audio

import (
	"bufio"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"lab7720/internal/sys/safefile"
)

// maxWAVBytes leaves room for the longest header.
const maxWAVBytes = math.MaxUint32 - 64

// misleadingExtensions would promise a format that is not written.
var misleadingExtensions = []string{
	".mp3", ".ogg", ".opus", ".m4a", ".aac", ".flac", ".aif", ".aiff", ".aifc", ".au", ".sph", ".g729", ".ul", ".raw",
}

// Writer writes WAV. End it with Commit or Abort.
type Writer struct {
	out            *bufio.Writer
	file           *safefile.File // nil for a stream
	name           string
	rate, channels int
	depth          Depth
	size, clipped  int64
}

// CreateWAV is Bits16.CreateWAV.
func CreateWAV(path string, rate, channels int, inputs ...string) (*Writer, error) {
	return Bits16.CreateWAV(path, rate, channels, inputs...)
}

// CreateWAV starts a file that takes the name path on Commit and must not be one
// of the inputs.
func (d Depth) CreateWAV(path string, rate, channels int, inputs ...string) (*Writer, error) {
	if err := safefile.Check(path, inputs...); err != nil {
		return nil, err
	}
	if slices.Contains(misleadingExtensions, strings.ToLower(filepath.Ext(path))) {
		return nil, fmt.Errorf("cannot write %s: the output is always WAV, so end its name with .wav", path)
	}
	file, err := safefile.Create(path, inputs...)
	if err != nil {
		return nil, err
	}
	w, err := d.StreamWAV(file, rate, channels)
	if err != nil {
		file.Abort()
		return nil, err
	}
	w.file, w.name = file, path
	return w, nil
}

// StreamWAV starts WAV on a pipe, with the header's lengths marked unknown.
func (d Depth) StreamWAV(out io.Writer, rate, channels int) (*Writer, error) {
	if file, ok := out.(*os.File); ok && isTerminal(file) {
		return nil, errors.New("cannot write audio to a terminal; pipe it to a program, or name a file")
	}
	if (Options{AnyRate: true}).checkShape(int64(rate), int64(channels)) != nil {
		return nil, fmt.Errorf("cannot write WAV of %s at %d Hz", count(int64(channels), "channel"), rate)
	}
	w := &Writer{out: bufio.NewWriterSize(out, bufferBytes), rate: rate, channels: channels, depth: d}
	_, err := w.out.Write(w.header(Unknown))
	return w, err
}

// header describes a size of data, or Unknown.
func (w *Writer) header(size int64) []byte {
	le, sampleBytes := binary.LittleEndian, depths[w.depth].bytes
	frameBytes, tag := w.channels*sampleBytes, uint16(tagInteger)
	if w.depth == Float32 {
		tag = tagFloat
	}
	format := le.AppendUint16(nil, tag)
	format = le.AppendUint16(format, uint16(w.channels))
	format = le.AppendUint32(format, uint32(w.rate))
	format = le.AppendUint32(format, uint32(w.rate*frameBytes))
	format = le.AppendUint16(format, uint16(frameBytes))
	format = le.AppendUint16(format, uint16(8*sampleBytes))
	stated := func(count int64) uint32 {
		if size == Unknown {
			return math.MaxUint32
		}
		return uint32(count)
	}
	var fact []byte
	if w.depth == Float32 { // all but integers need an extension's size, and a count of frames
		format = le.AppendUint16(format, 0)
		fact = le.AppendUint32(le.AppendUint32([]byte("fact"), 4), stated(size/int64(frameBytes)))
	}
	form := slices.Concat(le.AppendUint32([]byte("WAVEfmt "), uint32(len(format))), format, fact, le.AppendUint32([]byte("data"), stated(size)))
	return append(le.AppendUint32([]byte("RIFF"), stated(int64(len(form))+size+size%2)), form...)
}

func (w *Writer) seekable() bool { return w.file != nil && w.file.Seekable() }

// Write appends interleaved samples. Integers are rounded without dither, and
// clipped at full scale.
func (w *Writer) Write(samples []float32) error {
	depth := depths[w.depth]
	w.size += int64(depth.bytes * len(samples))
	if w.size > maxWAVBytes && w.seekable() {
		return fmt.Errorf("cannot write %s: a WAV file holds at most 4 GiB", w.name)
	}
	for len(samples) > 0 {
		if w.out.Available() < depth.bytes {
			if err := w.out.Flush(); err != nil {
				return err
			}
		}
		n := min(len(samples), w.out.Available()/depth.bytes)
		encoded := w.out.AvailableBuffer()[:depth.bytes*n]
		w.clipped += depth.encode(encoded, samples[:n])
		if _, err := w.out.Write(encoded); err != nil {
			return err
		}
		samples = samples[n:]
	}
	return nil
}

// Clipped returns how many samples so far were beyond full scale.
func (w *Writer) Clipped() int64 { return w.clipped }

// Commit completes the header and gives the file its name.
func (w *Writer) Commit() error {
	defer w.Abort()
	if w.size%2 == 1 && w.seekable() {
		_ = w.out.WriteByte(0) // chunks have even lengths; Flush reports a failure
	}
	if err := w.out.Flush(); err != nil || w.file == nil {
		return err
	}
	if w.seekable() {
		if _, err := w.file.WriteAt(w.header(w.size), 0); err != nil {
			return err
		}
	}
	return w.file.Commit()
}

// Abort discards the file. After Commit it does nothing, so it can be deferred.
func (w *Writer) Abort() {
	if w.file != nil {
		w.file.Abort()
	}
}
