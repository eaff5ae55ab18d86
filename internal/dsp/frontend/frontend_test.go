package frontend

import (
	"bytes"
	"math"
	"math/cmplx"
	"slices"
	"testing"

	"lab7720/internal/audio/synth"
	"lab7720/internal/dsp/mulaw"
)

func encodeAll(e *Encoder, samples []float32, block int) (codes []byte) {
	for part := range slices.Chunk(samples, block) {
		codes = append(codes, e.Push(part)...)
	}
	return append(codes, e.Flush()...)
}

func cosine(rate int, hz, level float64) []float32 {
	samples := make([]float32, rate)
	for i := range samples {
		samples[i] = float32(level * math.Cos(2*math.Pi*hz*float64(i)/float64(rate)))
	}
	return samples
}

// response measures gain and phase at hz, or at its alias, over the middle half second.
func response(rate int, hz float64) complex128 {
	const level = 0.5
	codes := encodeAll(New(rate), cosine(rate, hz, level), 1000)
	var sum complex128
	for i := Rate / 4; i < Rate*3/4; i++ {
		sum += cmplx.Rect(float64(mulaw.Decode(codes[i]))/32768, -2*math.Pi*hz*float64(i)/Rate)
	}
	return sum / (level * Rate / 4)
}

// Within the band only the high-pass may show: any delay would turn the phase.
func TestResponseIsThatOfTheAnalogueFilter(t *testing.T) {
	for _, rate := range []int{8000, 11025, 16000, 20000, 44100, 44101} {
		for _, hz := range []float64{26, 50, 102, 314, 1006, 3398} {
			s := complex(0, math.Tan(math.Pi*hz/Rate)/math.Tan(math.Pi*100/Rate))
			if got, want := response(rate, hz), s*s/(s*s+math.Sqrt2*s+1); cmplx.Abs(got-want) > 0.005 {
				t.Errorf("%d Hz input, %v Hz: response %.4f, want %.4f", rate, hz, got, want)
			}
		}
		for _, hz := range []float64{4010, 4606, 5406} {
			if got := 20 * math.Log10(cmplx.Abs(response(rate, hz))); rate > Rate && got > -57 {
				t.Errorf("%d Hz input, %v Hz: alias at %.1f dB", rate, hz, got)
			}
		}
	}
}

func TestOverloadClips(t *testing.T) {
	codes := encodeAll(New(Rate), cosine(Rate, 2000, 30000), 1000)
	if top, bottom := codes[4000], codes[4002]; top != 0x80 || bottom != 0x00 {
		t.Errorf("peaks became %#02x and %#02x", top, bottom)
	}
}

func TestSilenceAfterSoundIsSilenceWithoutDenormals(t *testing.T) {
	e := New(Rate)
	e.Push(cosine(Rate, 200, 1))
	codes := e.Push(make([]float32, 3*Rate))[Rate:]
	if bytes.Count(codes, []byte{mulaw.Silence}) != len(codes) || math.Abs(e.outputs[0]) < 1e-300 {
		t.Errorf("the codes are not all silence, or the filter decayed to %g", e.outputs[0])
	}
}

func TestBlockSizesChangeNothing(t *testing.T) {
	for _, rate := range []int{1234, 8000, 20000, 44100} {
		voice, e := synth.Voice(rate, 0.5, func(float64) float64 { return 123 }, synth.A), New(rate)
		want := encodeAll(e, voice, len(voice))
		for _, block := range []int{1, 7, 1000} {
			if got := encodeAll(e, voice, block); len(got) != Rate/2 || !bytes.Equal(got, want) {
				t.Errorf("%d Hz in blocks of %d: the %d codes differ", rate, block, len(got))
			}
		}
		if allocations := testing.AllocsPerRun(10, func() { e.Push(voice[:500]) }); allocations > 0 {
			t.Errorf("%d Hz: %v allocations a block", rate, allocations)
		}
	}
}
