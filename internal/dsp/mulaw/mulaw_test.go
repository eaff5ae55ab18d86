package mulaw

import (
	"math"
	"testing"
)

// The end points of the segments in G.711's table 2a, in 14-bit units.
func TestStandardValues(t *testing.T) {
	for code, want := range map[byte]int16{
		Silence: 0, 0xFE: 2, 0xF0: 30, 0xEF: 33, 0xDF: 99, 0xCF: 231, 0xBF: 495,
		0xAF: 1023, 0x9F: 2079, 0x8F: 4191, 0x80: 8031, 0x7F: 0, 0x00: -8031,
	} {
		if got := Decode(code); got != 4*want {
			t.Errorf("Decode(%#02x) = %d, want %d", code, got, 4*want)
		}
	}
	for sample, want := range map[int16]byte{
		0: Silence, 3: Silence, 4: 0xFE, 4*31 - 1: 0xF0, 4 * 31: 0xEF, 4*4063 - 1: 0x90, 4 * 4063: 0x8F,
		math.MaxInt16: 0x80, math.MinInt16: 0x00,
	} {
		if got := Encode(sample); got != want {
			t.Errorf("Encode(%d) = %#02x, want %#02x", sample, got, want)
		}
	}
}

func TestEveryCodeSurvivesARoundTrip(t *testing.T) {
	const minusZero = 0x7F
	for code := range 256 {
		if got := Encode(Decode(byte(code))); got != byte(code) && code != minusZero {
			t.Errorf("%#02x came back as %#02x", code, got)
		}
	}
}

func TestEncodeIsMonotonicAndSymmetric(t *testing.T) {
	for sample := int16(math.MaxInt16); sample > 0; sample-- {
		if Decode(Encode(sample)) < Decode(Encode(sample-1)) || Encode(-sample) != Encode(sample)^signBit {
			t.Fatalf("sample %d", sample)
		}
	}
}
