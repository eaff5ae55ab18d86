package audio

import (
	"cmp"
	"io"
	"math"
	"path/filepath"
	"strings"
)

const defaultRawRate = 8000

// Floating-point samples are kept within these magnitudes.
const (
	faintest     = 1e-15   // less becomes 0, because its products would be slow denormal numbers
	loudestUsual = 4       // more draws a warning
	loudest      = 1 << 15 // more is limited, so that sums of products stay finite
)

// layout describes samples stored one after another, as a header gives them.
type layout struct {
	container      string
	encoding       encoding
	rate, channels int64
}

// start reads samples from the input's position on. size is the header's count
// of their bytes, or Unknown to read to the end.
func (l layout) start(in *input, size int64) (stream, error) {
	if err := in.options.checkShape(l.rate, l.channels); err != nil {
		return stream{}, err
	}
	frameBytes := l.channels * int64(l.encoding.width)
	d := &pcm{in: in, encoding: l.encoding, channels: int(l.channels), left: math.MaxInt64}
	s := stream{format: l.container + ", " + l.encoding.name, rate: int(l.rate), channels: d.channels, frames: Unknown, decoder: d}
	if size != Unknown {
		s.frames = size / frameBytes
	}
	if in.seekable() && (size == Unknown || size > in.remaining()) {
		held := in.remaining() / frameBytes
		if 0 < held && held < s.frames {
			in.warnCutShort(held, s.frames, s.rate)
		}
		s.frames = held
	}
	if size != Unknown {
		d.left = s.frames
	}
	return s, nil
}

// raw makes the table row of an encoding without a header.
func raw(name string, e encoding, extensions ...string) format {
	return format{name: name, extensions: extensions, open: func(in *input) (stream, error) {
		o := in.options
		stated := cmp.Or(o.RawRate, linearRates["."+plainName(o.RawFormat)], linearRates[strings.ToLower(filepath.Ext(in.path))])
		l := layout{"raw", e, int64(cmp.Or(stated, defaultRawRate)), int64(cmp.Or(o.RawChannels, 1))}
		if telephone := e.name == muLaw.name || e.name == aLaw.name; stated == 0 && !telephone {
			in.warn("has no header; reading it as %s, %d Hz, %s (set --raw-format, --raw-rate and --raw-channels)",
				name, l.rate, count(l.channels, "channel"))
		}
		return l.start(in, Unknown)
	}}
}

// pcm decodes samples of a fixed width straight from the input's buffer.
type pcm struct {
	in       *input
	encoding encoding
	channels int
	left     int64 // frames

	warnedNotFinite, warnedLoud bool
}

func (d *pcm) decode(dst []float32) (int, error) {
	if d.left == 0 {
		return 0, io.EOF
	}
	frameBytes := d.channels * d.encoding.width
	data, err := d.in.arrived(frameBytes)
	if err == io.EOF && len(data) > 0 && !isPadding(data) {
		err = io.ErrUnexpectedEOF
	}
	if err != nil {
		return 0, err
	}
	frames := int(min(int64(len(dst)/d.channels), int64(len(data)/frameBytes), d.left))
	dst = dst[:frames*d.channels]
	d.encoding.convert(dst, data)
	if d.encoding.unbounded {
		d.sanitise(dst)
	}
	d.left -= int64(frames)
	_, err = d.in.Discard(frames * frameBytes)
	return len(dst), err
}

// isPadding recognises the byte that makes a chunk's length even.
func isPadding(data []byte) bool { return len(data) == 1 && data[0] == 0 }

// sanitise replaces values that would poison a filter.
func (d *pcm) sanitise(samples []float32) {
	for i, sample := range samples {
		switch magnitude := math.Float32frombits(math.Float32bits(sample) &^ (1 << 31)); {
		case magnitude < faintest:
			samples[i] = 0
		case magnitude <= loudestUsual:
		case magnitude <= math.MaxFloat32:
			samples[i] = min(max(sample, -loudest), loudest)
			if !d.warnedLoud {
				d.warnedLoud = true
				d.in.warn("has samples far beyond full scale (%.4g, where full scale is 1); they will clip", sample)
			}
		default:
			samples[i] = 0
			if !d.warnedNotFinite {
				d.warnedNotFinite = true
				d.in.warn("has samples that are NaN or infinite; they are read as 0")
			}
		}
	}
}
