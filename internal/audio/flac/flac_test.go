package flac

import (
	"bufio"
	"bytes"
	"io"
	"slices"
	"testing"
	"testing/iotest"
)

// The package audio checks real encoders' files. These streams are built bit by
// bit, for what those encoders do not write.

type field struct {
	bits  int
	value int64
}

func packBits(fields ...field) (packed []byte) {
	at := 0
	for _, f := range fields {
		for bit := f.bits - 1; bit >= 0; bit, at = bit-1, at+1 {
			if at%8 == 0 {
				packed = append(packed, 0)
			}
			packed[at/8] |= byte(f.value>>bit&1) << (7 - at%8)
		}
	}
	return packed
}

// stereo32 makes a 32-bit stream with one frame of two samples a channel.
func stereo32(assignment int64, subframes ...field) []byte {
	header := packBits(field{8, 0x80}, field{24, 34}, field{80, 0}, field{20, 8000}, field{3, 1}, field{5, 31}, field{36, 2}, field{128, 0})
	frame := packBits(append([]field{{16, 0xFFF8}, {4, 6}, {4, 0}, {4, assignment}, {4, 7 << 1}, {8, 0}, {8, 1}, {8, 0}}, subframes...)...)
	var crc uint16
	for _, b := range frame {
		crc = crc<<8 ^ crcTable[byte(crc>>8)^b]
	}
	return slices.Concat([]byte("fLaC"), header, frame, []byte{byte(crc >> 8), byte(crc)})
}

func decode(source io.Reader) (samples []float32, err error) {
	d, err := NewDecoder(bufio.NewReader(source))
	for dst := make([]float32, 64); err == nil && len(samples) < 1<<20; {
		var n int
		n, err = d.Read(dst)
		samples = append(samples, dst[:n]...)
	}
	return samples, err
}

const half = 1 << 30

var rareStreams = map[string]struct {
	content []byte
	want    []float32
}{
	"a side channel of 33 bits": {
		stereo32(leftSide, field{8, constant << 1}, field{32, -2 * half}, field{8, verbatim << 1}, field{33, -3 * half}, field{33, 0}),
		[]float32{-1, 0.5, -1, -1},
	},
	"escaped residuals": {
		stereo32(1,
			field{8, firstFixed << 1}, field{6, 0}, field{4, 15}, field{5, 0},
			field{8, (firstFixed + 1) << 1}, field{32, half}, field{2, 1}, field{4, 0}, field{5, 31}, field{5, 31}, field{31, -half / 2}),
		[]float32{0, 0.5, 0, 0.25},
	},
	"wasted bits and a long Rice code": {
		stereo32(1,
			field{8, firstFixed<<1 | 1}, field{24, 1}, field{6, 0}, field{4, 0}, field{129, 1}, field{128, 1},
			field{8, constant << 1}, field{32, 0}),
		[]float32{0.5, 0, -0.5, 0},
	},
}

func TestRareStreams(t *testing.T) {
	for name, c := range rareStreams {
		if got, err := decode(bytes.NewReader(c.content)); err != io.EOF || !slices.Equal(got, c.want) {
			t.Errorf("%s: got %v and %v, want %v", name, got, err, c.want)
		}
	}
}

// FuzzDecoder compares the word-wide paths with those that go bit by bit.
func FuzzDecoder(f *testing.F) {
	for _, c := range rareStreams {
		f.Add(c.content)
	}
	f.Fuzz(func(t *testing.T, content []byte) {
		fast, fastErr := decode(bytes.NewReader(content))
		slow, slowErr := decode(iotest.OneByteReader(bytes.NewReader(content)))
		if !slices.Equal(fast, slow) || (fastErr == io.EOF) != (slowErr == io.EOF) {
			t.Fatalf("%d samples and %v at once, but %d and %v byte by byte", len(fast), fastErr, len(slow), slowErr)
		}
	})
}
