package audio

import (
	"encoding/binary"
	"fmt"
	"io"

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
	// partFrame says what it means that the input ends with so many bytes over.
	partFrame(bytes int64) string
}

// packedFraming is frames end to end, as RTP carries them.
type packedFraming struct{}

func openPackedG729(in *input) (stream, error) {
	if o := in.options; o.RawRate != 0 && o.RawRate != g729.Rate || o.RawChannels > 1 {
		return stream{}, fmt.Errorf("G.729 is always one channel at %d Hz; leave out --raw-rate and --raw-channels", g729.Rate)
	}
	return startG729(in, "raw, G.729", packedFraming{}), nil
}

func (packedFraming) frameBytes() int { return g729.FrameBytes }

func (packedFraming) unpack(data []byte) (frame [g729.FrameBytes]byte, lost bool, err error) {
	copy(frame[:], data)
	return frame, false, nil
}

func (packedFraming) partFrame(bytes int64) string {
	return fmt.Sprintf("ends with %s, less than a %d-byte frame. Unless it was cut short, it holds the 2-byte "+
		"frames of G.729 Annex B (silence compression), which is not decoded; speech after the first will be garbled",
		count(bytes, "byte"), g729.FrameBytes)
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
		open: func(in *input) (stream, error) { return startG729(in, name+", G.729", serialFraming{order}), nil },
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

func (serialFraming) partFrame(bytes int64) string {
	return fmt.Sprintf("is cut short: it ends with %s, less than a %d-byte frame", count(bytes, "byte"), serialFrameBytes)
}

// g729Stream decodes frames as they are needed.
type g729Stream struct {
	in      *input
	framing g729Framing
	decoder *g729.Decoder
	samples [g729.FrameSamples]int16
	unread  []int16 // the end of samples
}

func startG729(in *input, name string, framing g729Framing) stream {
	s := stream{format: name, rate: g729.Rate, channels: 1, frames: Unknown,
		decoder: &g729Stream{in: in, framing: framing, decoder: g729.NewDecoder()}}
	if whole := in.remaining() / int64(framing.frameBytes()); whole > 0 {
		s.frames = whole * g729.FrameSamples
	}
	return s
}

func (s *g729Stream) decode(dst []float32) (n int, err error) {
	for n < len(dst) {
		if len(s.unread) == 0 {
			if n > 0 && s.in.Buffered() < s.framing.frameBytes() {
				break
			}
			if err := s.decodeFrame(); err != nil && n == 0 {
				return 0, err
			} else if err != nil {
				break // the frame is still there for the next call to report
			}
		}
		taken := min(len(s.unread), len(dst)-n)
		for i, sample := range s.unread[:taken] {
			dst[n+i] = float32(sample) / (1 << 15)
		}
		n, s.unread = n+taken, s.unread[taken:]
	}
	return n, nil
}

func (s *g729Stream) decodeFrame() error {
	data, readErr := s.in.Peek(s.framing.frameBytes())
	frame, lost, err := s.framing.unpack(data)
	switch {
	case err != nil:
		return err
	case readErr == io.EOF && len(data) > 0:
		s.in.warn("%s", s.framing.partFrame(int64(len(data))))
		return readErr
	case readErr != nil:
		return readErr
	case lost:
		s.decoder.Conceal(&s.samples)
	default:
		s.decoder.Decode(&s.samples, &frame)
	}
	s.unread = s.samples[:]
	_, err = s.in.Discard(len(data))
	return err
}
