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

const (
	wavHeaderBytes = 44
	maxWAVBytes    = math.MaxUint32 - wavHeaderBytes
)

// misleadingExtensions would promise a format that is not written.
var misleadingExtensions = []string{
	".mp3", ".ogg", ".opus", ".m4a", ".aac", ".flac", ".aif", ".aiff", ".aifc", ".au", ".sph", ".g729", ".ul", ".raw",
}

// Writer writes 16-bit WAV. End it with Commit or Abort.
type Writer struct {
	out            *bufio.Writer
	file           *safefile.File // nil for a stream
	name           string
	rate, channels int
	size, clipped  int64
}

// CreateWAV starts a file that takes the name path on Commit and must not be one
// of the inputs.
func CreateWAV(path string, rate, channels int, inputs ...string) (*Writer, error) {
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
	w, err := StreamWAV(file, rate, channels)
	if err != nil {
		file.Abort()
		return nil, err
	}
	w.file, w.name = file, path
	return w, nil
}

// StreamWAV starts WAV on a pipe, with the header's lengths marked unknown.
func StreamWAV(out io.Writer, rate, channels int) (*Writer, error) {
	if file, ok := out.(*os.File); ok && isTerminal(file) {
		return nil, errors.New("cannot write audio to a terminal; pipe it to a program, or name a file")
	}
	if (Options{AnyRate: true}).checkShape(int64(rate), int64(channels)) != nil {
		return nil, fmt.Errorf("cannot write WAV of %s at %d Hz", count(int64(channels), "channel"), rate)
	}
	w := &Writer{out: bufio.NewWriterSize(out, bufferBytes), rate: rate, channels: channels}
	_, err := w.out.Write(w.header(math.MaxUint32, math.MaxUint32))
	return w, err
}

func (w *Writer) header(formSize, dataSize uint32) []byte {
	const formatBytes, bits = 16, 16
	le, frameBytes := binary.LittleEndian, w.channels*bits/8
	h := le.AppendUint32([]byte("RIFF"), formSize)
	h = le.AppendUint32(append(h, "WAVEfmt "...), formatBytes)
	h = le.AppendUint16(h, tagInteger)
	h = le.AppendUint16(h, uint16(w.channels))
	h = le.AppendUint32(h, uint32(w.rate))
	h = le.AppendUint32(h, uint32(w.rate*frameBytes))
	h = le.AppendUint16(h, uint16(frameBytes))
	h = le.AppendUint16(h, bits)
	return le.AppendUint32(append(h, "data"...), dataSize)
}

func (w *Writer) seekable() bool { return w.file != nil && w.file.Seekable() }

// Write appends interleaved samples, rounded to 16 bits without dither and
// clipped at full scale.
func (w *Writer) Write(samples []float32) error {
	w.size += 2 * int64(len(samples))
	if w.size > maxWAVBytes && w.seekable() {
		return fmt.Errorf("cannot write %s: a WAV file holds at most 4 GiB", w.name)
	}
	for len(samples) > 0 {
		if w.out.Available() < 2 {
			if err := w.out.Flush(); err != nil {
				return err
			}
		}
		n := min(len(samples), w.out.Available()/2)
		encoded := w.out.AvailableBuffer()[:2*n]
		w.clipped += quantise(encoded, samples[:n])
		if _, err := w.out.Write(encoded); err != nil {
			return err
		}
		samples = samples[n:]
	}
	return nil
}

func quantise(dst []byte, samples []float32) (clipped int64) {
	// Adding this rounds to even, and leaves the integer in the low bits.
	const rounder, rounderBits = 3 << 22, 0x4B400000
	for i, sample := range samples {
		if level := math.Float32bits(sample*(1<<15)+rounder) - rounderBits; level+1<<15 < 1<<16 {
			binary.LittleEndian.PutUint16(dst[2*i:], uint16(level))
			continue
		}
		level := math.RoundToEven(float64(sample) * (1 << 15))
		if !(math.MinInt16 <= level && level <= math.MaxInt16) {
			if level != 1<<15 { // full scale itself is no overload
				clipped++
			}
			level = min(max(level, math.MinInt16), math.MaxInt16)
			if math.IsNaN(level) {
				level = 0
			}
		}
		binary.LittleEndian.PutUint16(dst[2*i:], uint16(int16(level)))
	}
	return clipped
}

// Clipped returns how many samples so far were beyond full scale.
func (w *Writer) Clipped() int64 { return w.clipped }

// Commit completes the header and gives the file its name.
func (w *Writer) Commit() error {
	defer w.Abort()
	if err := w.out.Flush(); err != nil || w.file == nil {
		return err
	}
	if w.seekable() {
		if _, err := w.file.WriteAt(w.header(uint32(w.size+wavHeaderBytes-chunkHeaderBytes), uint32(w.size)), 0); err != nil {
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
