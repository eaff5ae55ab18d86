package audio

import (
	"cmp"
	"encoding/binary"
	"fmt"
	"io"
	"math"

	"lab7720/algos/g729"
)

// The words of the ITU's serial bit stream (G.192), in which each frame is a
// start word, a count of bits, and a word for each bit.
const (
	serialGoodFrame, serialLostFrame     = 0x6B21, 0x6B20
	serialZero, serialOne, serialUnknown = 0x007F, 0x0081, 0x0000

	serialHeaderBytes = 4
	serialFrameBits   = 8 * g729.FrameBytes
	serialFrameBytes  = serialHeaderBytes + 2*serialFrameBits
)

// g729Framing is a way of storing G.729 frames.
type g729Framing interface {
	frameBytes() int
	// unpack reads the frame at the start of data. If data is less than a frame,
	// only its error counts.
	unpack(data []byte) (frame [g729.FrameBytes]byte, lost bool, err error)
}

// packedFraming is frames end to end, as RTP carries them.
type packedFraming struct{}

func openPackedG729(in *input) (stream, error) {
	if o := in.options; o.RawRate != 0 && o.RawRate != g729.Rate || o.RawChannels > 1 {
		return stream{}, fmt.Errorf("G.729 is always one channel at %d Hz; leave out --raw-rate and --raw-channels", g729.Rate)
	}
	return startG729(in, "raw, G.729", packedFraming{}, 1, Unknown), nil
}

func (packedFraming) frameBytes() int { return g729.FrameBytes }

func (packedFraming) unpack(data []byte) (frame [g729.FrameBytes]byte, lost bool, err error) {
	copy(frame[:], data)
	return frame, false, nil
}

// serialFraming is the form of the ITU's test vectors and tools.
type serialFraming struct{ order binary.ByteOrder }

// serialG729 makes the table row of the serial bit stream in one byte order.
func serialG729(order binary.ByteOrder) format {
	const name = "ITU bit stream"
	return format{
		name: name,
		magic: func(head []byte) bool {
			if len(head) < serialHeaderBytes+2 || !isSerialStart(order.Uint16(head)) {
				return false
			}
			next := order.Uint16(head[serialHeaderBytes:]) // a frame may have no bits
			return isSerialStart(next) || next == serialZero || next == serialOne || next == serialUnknown
		},
		open: func(in *input) (stream, error) {
			return startG729(in, name+", G.729", serialFraming{order}, 1, Unknown), nil
		},
	}
}

func isSerialStart(word uint16) bool { return word == serialGoodFrame || word == serialLostFrame }

func (serialFraming) frameBytes() int { return serialFrameBytes }

func (s serialFraming) unpack(data []byte) (frame [g729.FrameBytes]byte, lost bool, err error) {
	if len(data) < serialHeaderBytes {
		return frame, false, nil
	}
	start := s.order.Uint16(data)
	if err := checkSerialHeader(start, s.order.Uint16(data[2:])); err != nil || len(data) < serialFrameBytes {
		return frame, false, err
	}
	lost = start == serialLostFrame
	for bit := 0; bit < serialFrameBits && !lost; bit++ {
		switch word := s.order.Uint16(data[serialHeaderBytes+2*bit:]); word {
		case serialZero:
		case serialOne:
			frame[bit/8] |= 0x80 >> (bit % 8)
		case serialUnknown:
			lost = true
		default:
			return frame, false, fmt.Errorf("a frame is damaged: its bit %d is the word 0x%04X, which is neither 0 nor 1", bit, word)
		}
	}
	return frame, lost, nil
}

func checkSerialHeader(start, bits uint16) error {
	switch {
	case !isSerialStart(start):
		return fmt.Errorf("a frame is damaged: it starts with 0x%04X, not 0x%04X", start, serialGoodFrame)
	case bits == 0 || bits == 15 || bits == 16:
		return fmt.Errorf("a frame has %d bits: it is G.729 Annex B (silence compression), which is not decoded", bits)
	case bits != serialFrameBits:
		return fmt.Errorf("a frame has %d bits; only the %d-bit frames of G.729 and its Annex A are decoded", bits, serialFrameBits)
	}
	return nil
}

// g729Stream decodes frames as they are needed. Channels take turns, frame by frame.
type g729Stream struct {
	in        *input
	framing   g729Framing
	alignment *alignment // nil if the framing marks each frame
	decoders  []*g729.Decoder
	left      int64 // bytes
	samples   []float32
	unread    []float32 // the end of samples
}

// startG729 reads so many bytes, or to the end if that is Unknown.
func startG729(in *input, name string, framing g729Framing, channels int, size int64) stream {
	d := &g729Stream{in: in, framing: framing, left: size, samples: make([]float32, channels*g729.FrameSamples)}
	for range channels {
		d.decoders = append(d.decoders, g729.NewDecoder())
	}
	if framing == (packedFraming{}) {
		d.alignment = new(alignment)
	}
	if size == Unknown {
		d.left, size = math.MaxInt64, in.remaining()
	}
	s := stream{format: name, rate: g729.Rate, channels: channels, frames: Unknown, decoder: d}
	if whole := size / int64(d.turnBytes()); whole > 0 {
		s.frames = whole * g729.FrameSamples
	}
	return s
}

// turnBytes is the size of a frame for every channel.
func (s *g729Stream) turnBytes() int { return len(s.decoders) * s.framing.frameBytes() }

func (s *g729Stream) decode(dst []float32) (n int, err error) {
	for n < len(dst) {
		if len(s.unread) == 0 {
			if n > 0 && min(int64(s.in.Buffered()), s.left) < int64(s.turnBytes()) {
				break
			}
			if err := s.decodeTurn(); err != nil && n == 0 {
				return 0, err
			} else if err != nil {
				break // the frame is still there for the next call to report
			}
		}
		taken := copy(dst[n:], s.unread)
		n, s.unread = n+taken, s.unread[taken:]
	}
	return n, nil
}

func (s *g729Stream) decodeTurn() error {
	data, err := s.in.Peek(int(min(int64(s.turnBytes()), s.left)))
	if len(data) < s.turnBytes() {
		return s.end(data, cmp.Or(err, io.EOF))
	}
	var levels [g729.FrameSamples]int16
	for channel, decoder := range s.decoders {
		frame, lost, err := s.framing.unpack(data[channel*s.framing.frameBytes():])
		switch {
		case err != nil:
			return err
		case lost:
			decoder.Conceal(&levels)
		default:
			decoder.Decode(&levels, &frame)
		}
		for i, level := range levels {
			s.samples[i*len(s.decoders)+channel] = float32(level) / (1 << 15)
		}
	}
	if s.alignment != nil {
		if warning := s.alignment.watch(data[:g729.FrameBytes]); warning != "" {
			s.in.warn("%s", warning)
		}
	}
	s.unread, s.left = s.samples, s.left-int64(len(data))
	_, err = s.in.Discard(len(data))
	return err
}

// end explains the bytes that are left over when reading stops.
func (s *g729Stream) end(rest []byte, cause error) error {
	if _, _, err := s.framing.unpack(rest); err != nil {
		return err
	}
	switch over, promised := int64(len(rest)), s.left > int64(len(rest)) && s.left < math.MaxInt64/2; {
	case cause != io.EOF || over == 0 || promised: // the reader tells of a file that is shorter than its header says
	case s.alignment == nil:
		s.in.warn("is cut short: it ends with %s, less than a %d-byte frame", count(over, "byte"), serialFrameBytes)
	case !s.alignment.lost:
		s.in.warn("%s", s.alignment.partFrame(over))
	}
	return cause
}
