package g729

import (
	"crypto/sha256"
	"encoding/binary"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"lab7720/internal/testkit/testenv"
)

// stream is a run of frames, in which nil is a lost one.
type stream []*[FrameBytes]byte

func (s stream) decode(f filters) []int16 {
	d := NewDecoder()
	d.filters = f
	samples := make([]int16, len(s)*FrameSamples)
	for i, frame := range s {
		if out := (*[FrameSamples]int16)(samples[i*FrameSamples:]); frame == nil {
			d.Conceal(out)
		} else {
			d.Decode(out, frame)
		}
	}
	return samples
}

func load(t testing.TB, parts ...string) []byte {
	t.Helper()
	content, err := os.ReadFile(testenv.Data(t, append([]string{"g729"}, parts...)...))
	if err != nil {
		t.Fatal(err)
	}
	return content
}

func rawStream(content []byte) (s stream) {
	for ; len(content) >= FrameBytes; content = content[FrameBytes:] {
		s = append(s, (*[FrameBytes]byte)(content))
	}
	return s
}

// vectorStream reads the standard's test files: two words of header, and a word for each bit.
func vectorStream(content []byte) (s stream) {
	for words := range slices.Chunk(content, 4+2*8*FrameBytes) {
		frame := new([FrameBytes]byte)
		for bit := 0; bit < 8*FrameBytes && frame != nil; bit++ {
			if word := words[4+2*bit]; word == 0 {
				frame = nil
			} else {
				frame[bit/8] |= word & 0x80 >> (bit % 8)
			}
		}
		s = append(s, frame)
	}
	return s
}

func checkSame(t interface{ Fatalf(string, ...any) }, got, want []int16) {
	if len(got) != len(want) {
		t.Fatalf("%d samples, want %d", len(got), len(want))
	}
	for n := range want {
		if got[n] != want[n] {
			t.Fatalf("frame %d, sample %d: %d, want %d", n/FrameSamples, n%FrameSamples, got[n], want[n])
		}
	}
}

func TestConformanceVectors(t *testing.T) {
	for _, name := range []string{"ALGTHM", "ERASURE", "FIXED", "LSP", "OVERFLOW", "PARITY", "PITCH", "SPEECH", "TAME"} {
		for _, f := range []filters{{plainOnly: true}, {}} {
			t.Run(fmt.Sprintf("%s/%+v", name, f), func(t *testing.T) {
				expected := load(t, "annex-a", name+".PST")
				want := make([]int16, len(expected)/2)
				if _, err := binary.Decode(expected, binary.LittleEndian, want); err != nil {
					t.Fatal(err)
				}
				checkSame(t, vectorStream(load(t, "annex-a", name+".BIT")).decode(f), want)
			})
		}
	}
}

func TestRealSpeech(t *testing.T) {
	for name, want := range map[string]string{
		"male1.g729":   "06dab50393da437ff4271b02f62f8571eef2f6fa35bb96a1b4d7ec9e59e0fc64",
		"female1.g729": "15932e66795ca7b4f294146ba739d81292a89bbd32b53c90f039503448e86cb6",
		"mixed.g729":   "3931447a51d25fa2cf31185d23be974973bdec8d7e9f1e7b08921eb060af86cc",
	} {
		hash := sha256.New()
		if err := binary.Write(hash, binary.LittleEndian, rawStream(load(t, "raw", name)).decode(filters{})); err != nil {
			t.Fatal(err)
		}
		if got := fmt.Sprintf("%x", hash.Sum(nil)); got != want {
			t.Errorf("%s: SHA-256 %s, want %s", name, got, want)
		}
	}
}

// Repeating a frame drives the gains up until everything saturates.
func TestFastPathOnRandomFrames(t *testing.T) {
	testenv.Check(t, func(t *rapid.T) {
		random := rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "seed"), 0))
		losses, repeats := rapid.Float64Range(0, 0.5).Draw(t, "losses"), rapid.IntRange(1, 40).Draw(t, "repeats")
		var s stream
		for len(s) < 300 {
			var frame *[FrameBytes]byte
			if random.Float64() >= losses {
				frame = new([FrameBytes]byte)
				for i := range frame {
					frame[i] = byte(random.Uint32())
				}
			}
			s = append(s, slices.Repeat(stream{frame}, 1+random.IntN(repeats))...)
		}
		checkSame(t, s.decode(filters{}), s.decode(filters{plainOnly: true}))
	})
}

// Signals of one magnitude and random signs come closest to the twins' bounds.
func TestFastFiltersNearTheirBounds(t *testing.T) {
	testenv.Check(t, func(t *rapid.T) {
		random := rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "seed"), 0))
		fill := func(x []int64) {
			magnitude := int64(math.Exp2(9 + 6.1*random.Float64()))
			for n := range x {
				x[n] = clamp16(magnitude * (2*random.Int64N(2) - 1))
			}
		}
		type state struct {
			signal     [pastExcitation + half]int64
			line       delayLine
			out        block
			sums       [7]int64
			overflowed bool
		}
		for range 200 {
			var before state
			var a polynomial
			fill(before.signal[:])
			fill(before.line[:])
			fill(a[:])
			a[0] = unity
			start, phase := random.IntN(pastExcitation-27), random.IntN(3)
			after := func(f filters) state {
				s := before
				f.allZero(&s.out, &s.line, &a)
				f.correlate(s.sums[:], s.signal[:half], s.line[:half+6])
				s.overflowed = f.allPole(s.line[:], s.signal[:half], &a)
				f.repeat(s.signal[start:], phase)
				return s
			}
			if got, want := after(filters{}), after(filters{plainOnly: true}); got != want {
				t.Fatalf("from %v by %v:\n got %v\nwant %v", before, a, got, want)
			}
		}
	})
}

func TestDecodingDoesNotAllocate(t *testing.T) {
	d := NewDecoder()
	if allocations := testing.AllocsPerRun(100, func() {
		var samples [FrameSamples]int16
		d.Decode(&samples, &[FrameBytes]byte{1, 2, 3, 4, 5, 6, 7, 8, 9, 10})
		d.Conceal(&samples)
	}); allocations != 0 {
		t.Errorf("%g allocations a frame", allocations)
	}
}

func FuzzDecode(f *testing.F) {
	f.Add(make([]byte, 5*FrameBytes), uint64(0b10110))
	f.Add(slices.Repeat([]byte{0xFF}, 60*FrameBytes), uint64(1<<50))
	f.Fuzz(func(t *testing.T, content []byte, lost uint64) {
		s := rawStream(content)
		for i := range s {
			if lost>>(i%64)&1 == 1 {
				s[i] = nil
			}
		}
		checkSame(t, s.decode(filters{}), s.decode(filters{plainOnly: true}))
	})
}

func BenchmarkDecode(b *testing.B) {
	s, d := rawStream(load(b, "raw", "mixed.g729")), NewDecoder()
	var samples [FrameSamples]int16
	for i := 0; b.Loop(); i++ {
		d.Decode(&samples, s[i%len(s)])
	}
	b.ReportMetric(float64(b.N)*FrameSamples/Rate/b.Elapsed().Seconds(), "x-real-time")
}
