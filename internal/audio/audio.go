// Package audio reads sound files and pipes as float32 samples, full scale 1,
// and writes 16-bit WAV. The content decides a file's format. Reading streams in
// flat memory.
package audio

import (
	"errors"
	"fmt"
	"io"

	"lab7720/internal/audio/synth"
)

// The limits of what is read.
const (
	MinRate     = 1000
	MaxRate     = 768000
	MaxChannels = 256
)

// Unknown is the length of a stream that does not state one.
const Unknown = -1

var errNoSamples = errors.New("holds no audio samples")

// Options says how to read. The zero value suits any file with a header.
type Options struct {
	Channel int // the one channel to read, counted from 1; 0 for all
	// AnyRate allows PCM below MinRate, as in a signal with one value a frame.
	AnyRate bool

	// These describe audio that has no header.
	RawFormat   string // one of RawFormats; by default the file's extension decides
	RawRate     int    // Hz; 8000 by default
	RawChannels int    // 1 by default

	Warn  func(message string) // called from Open and Read; the text may hold any file name
	Stdin io.Reader            // what "-" reads; os.Stdin by default
}

// stream is what a format makes of an input.
type stream struct {
	format   string // such as "WAV, 16-bit"
	rate     int
	channels int
	frames   int64 // or Unknown
	decoder  decoder
}

// decoder fills dst, which has room for a whole number of frames, with at least
// one frame, or else returns an error: io.EOF at the end, io.ErrUnexpectedEOF if
// that falls inside a frame. It waits for input only while it has nothing to give.
type decoder interface {
	decode(dst []float32) (samples int, err error)
}

// Reader gives the interleaved samples of one file or pipe.
type Reader struct {
	stream
	in      *input
	channel int       // as in Options
	all     []float32 // every channel, when only one is wanted
	done    int64     // frames given so far
	err     error
}

// Open starts reading path: a file, "-" for standard input, or "" for the
// built-in demo. Its errors and warnings, and Read's, begin with the file's name.
func Open(path string, options Options) (*Reader, error) {
	if err := options.check(); err != nil {
		return nil, err
	}
	r := &Reader{in: newInput(path, options), channel: options.Channel}
	if err := r.start(); err != nil {
		_ = r.Close()
		return nil, r.in.failure(err)
	}
	return r, nil
}

func (r *Reader) start() (err error) {
	if r.in.path == "" {
		r.stream = demo()
	} else {
		r.stream, err = r.in.open()
	}
	if err != nil {
		return err
	}
	switch {
	case r.frames == 0:
		return errNoSamples
	case r.channel > r.channels:
		return fmt.Errorf("has no channel %d, only %s", r.channel, count(int64(r.channels), "channel"))
	case r.channel > 0 && r.channels > 1:
		r.all = make([]float32, blockSamples/r.channels*r.channels)
	}
	return nil
}

func (o Options) check() error {
	switch {
	case o.Channel < 0:
		return errors.New("--channel: channels are counted from 1")
	case o.RawRate != 0 && (o.RawRate < MinRate || o.RawRate > MaxRate):
		return fmt.Errorf("--raw-rate %d: give a rate from %d to %d Hz", o.RawRate, MinRate, MaxRate)
	case o.RawChannels < 0 || o.RawChannels > MaxChannels:
		return fmt.Errorf("--raw-channels %d: give 1 to %d channels", o.RawChannels, MaxChannels)
	case o.RawFormat != "":
		_, err := rawFormatNamed(o.RawFormat)
		return err
	}
	return nil
}

// checkShape refuses a header that no real recording has.
func checkShape(rate, channels int64) error {
	switch {
	case channels < 1 || channels > MaxChannels:
		return fmt.Errorf("the header gives %d channels; 1 to %d can be read", channels, MaxChannels)
	case rate < MinRate || rate > MaxRate:
		return fmt.Errorf("the header gives a sample rate of %d Hz; %d to %d Hz can be read", rate, MinRate, MaxRate)
	}
	return nil
}

// checkShape is the function of that name, with regard for AnyRate.
func (o Options) checkShape(rate, channels int64) error {
	if o.AnyRate && rate > 0 {
		rate = max(rate, MinRate)
	}
	return checkShape(rate, channels)
}

// Rate returns the sample rate in Hz.
func (r *Reader) Rate() int { return r.rate }

// Channels returns the number of samples in each frame that Read gives.
func (r *Reader) Channels() int {
	if r.channel > 0 {
		return 1
	}
	return r.channels
}

// Length returns the number of frames, or Unknown. For a pipe or a compressed
// file it is only the header's word: show progress by it, but do not allocate by it.
func (r *Reader) Length() int64 { return r.frames }

// Format names the container and the encoding, such as "WAV, 16-bit".
func (r *Reader) Format() string { return r.format }

// Read fills dst with whole frames and returns the number of samples, which are
// always finite. It gives what has arrived without waiting for more. It returns
// either samples or an error, never both, and io.EOF at the end.
func (r *Reader) Read(dst []float32) (int, error) {
	if r.all == nil {
		return r.readFrames(dst)
	}
	n, err := r.readFrames(r.all[:min(len(r.all), len(dst)*r.channels)])
	frames := n / r.channels
	for i := range frames {
		dst[i] = r.all[i*r.channels+r.channel-1]
	}
	return frames, err
}

func (r *Reader) readFrames(dst []float32) (int, error) {
	if r.err != nil {
		return 0, r.err
	}
	if len(dst) < r.channels {
		return 0, io.ErrShortBuffer
	}
	n, err := r.decoder.decode(dst[:len(dst)-len(dst)%r.channels])
	if err != nil {
		r.err = r.finish(err)
		return 0, r.err
	}
	r.done += int64(n / r.channels)
	return n, nil
}

// finish turns the decoder's last word into the caller's.
func (r *Reader) finish(err error) error {
	switch {
	case !isEnd(err) && r.done == 0:
		return r.in.failure(err)
	case !isEnd(err):
		return r.in.failure(fmt.Errorf("at %s: %w", seconds(r.done, r.rate), err))
	case r.done == 0:
		return r.in.failure(errNoSamples)
	case r.done < r.frames:
		r.in.warnCutShort(r.done, r.frames, r.rate)
	case r.frames != Unknown && r.done > r.frames:
		r.in.warn("holds %s of audio, though its header gives %s", seconds(r.done, r.rate), seconds(r.frames, r.rate))
	case err == io.ErrUnexpectedEOF:
		r.in.warn("is cut short in the middle of a frame, at %s", seconds(r.done, r.rate))
	}
	return io.EOF
}

// Close releases the file and stops ffmpeg if it runs. Standard input stays open.
func (r *Reader) Close() error {
	if closer, ok := r.decoder.(io.Closer); ok {
		_ = closer.Close()
	}
	return r.in.close()
}

func isEnd(err error) bool { return err == io.EOF || err == io.ErrUnexpectedEOF }

func seconds(frames int64, rate int) string {
	return fmt.Sprintf("%.3f s", float64(frames)/float64(rate))
}

func count(n int64, thing string) string {
	if n != 1 {
		thing += "s"
	}
	return fmt.Sprintf("%d %s", n, thing)
}

func demo() stream {
	samples, rate, _ := synth.Demo()
	return stream{format: "synthetic speech", rate: rate, channels: 1, frames: int64(len(samples)), decoder: &memory{samples}}
}

// memory decodes samples that are already there.
type memory struct{ rest []float32 }

func (m *memory) decode(dst []float32) (int, error) {
	if len(m.rest) == 0 {
		return 0, io.EOF
	}
	n := copy(dst, m.rest)
	m.rest = m.rest[n:]
	return n, nil
}
