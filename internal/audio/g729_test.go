package audio

import (
	"bytes"
	"encoding/binary"
	"math/rand/v2"
	"slices"
	"testing"
	"testing/iotest"

	"lab7720/algos/g729"
)

// serialFrames writes an ITU bit stream, in which a nil frame is lost.
func serialFrames(order binary.ByteOrder, frames ...[]byte) (content []byte) {
	for _, frame := range frames {
		words := make([]uint16, serialFrameBits)
		for bit := range 8 * len(frame) {
			words[bit] = serialZero + 2*uint16(frame[bit/8]>>(7-bit%8)&1)
		}
		content = append(content, pack(order, uint16(serialGoodFrame), uint16(serialFrameBits), words)...)
	}
	return content
}

func decodedFrames(frames ...[]byte) (samples []float32) {
	decoder := g729.NewDecoder()
	for _, frame := range frames {
		var levels [g729.FrameSamples]int16
		if frame == nil {
			decoder.Conceal(&levels)
		} else {
			decoder.Decode(&levels, (*[g729.FrameBytes]byte)(frame))
		}
		for _, level := range levels {
			samples = append(samples, float32(level)/32768)
		}
	}
	return samples
}

func someFrames() [][]byte {
	return randomFrames(30, 1)
}

// randomFrames are as an encoder's in all that shows their alignment.
func randomFrames(count int, seed byte) (frames [][]byte) {
	random := rand.NewChaCha8([32]byte{seed})
	for range count {
		frame := make([]byte, g729.FrameBytes)
		_, _ = random.Read(frame)
		if !parityHolds(frame) {
			frame[3] ^= 0x20
		}
		frames = append(frames, frame)
	}
	return frames
}

func TestRawG729(t *testing.T) {
	frames := someFrames()
	content, want := slices.Concat(frames...), decodedFrames(frames...)
	got := read(save(t, "CALL.G729", content), Options{})
	got.check(t, want, "")
	if got.rate != 8000 || got.channels != 1 || got.length != int64(len(want)) {
		t.Errorf("%d frames of %d channels at %d Hz", got.length, got.channels, got.rate)
	}
	for over := range g729.FrameBytes - 1 {
		longer := append(slices.Clone(content), make([]byte, over+1)...)
		read(save(t, "call.g729", longer), Options{}).check(t, want, "Annex B")
		read("-", Options{RawFormat: "G.729", Stdin: iotest.OneByteReader(bytes.NewReader(longer))}).check(t, want, "Annex B")
	}
	read(save(t, "call.g729", content[:2]), Options{}).checkError(t, "call.g729", "no audio samples")
	read(save(t, "call.g729", content), Options{RawRate: 16000}).checkError(t, "8000 Hz")
}

func TestITUBitStream(t *testing.T) {
	frames := someFrames()
	frames[0], frames[7], frames[8] = nil, nil, nil
	want := decodedFrames(frames...)
	for _, order := range []binary.ByteOrder{little, big} {
		content := serialFrames(order, frames...)
		read(save(t, "misnamed.g729", content), Options{}).check(t, want, "")
		readPipe(content).check(t, want, "")
		readPipe(content[:len(content)-1]).check(t, want[:len(want)-g729.FrameSamples], "cut short")
	}

	edited := func(word int, value uint16) reading {
		content := serialFrames(little, frames...)
		little.PutUint16(content[5*serialFrameBytes+2*word:], value)
		return read(save(t, "x.bit", content), Options{})
	}
	edited(0, 0x1234).checkError(t, "x.bit", "at 0.050 s", "0x1234")
	edited(1, 16).checkError(t, "at 0.050 s", "Annex B")
	edited(1, 118).checkError(t, "118 bits")
	edited(9, 0x0080).checkError(t, "bit 7", "0x0080")
	marked, oneBitUnknown := edited(0, serialLostFrame), edited(81, serialUnknown)
	frames[5] = nil
	marked.check(t, decodedFrames(frames...), "")
	oneBitUnknown.check(t, decodedFrames(frames...), "")

	silence := pack(little, uint16(serialGoodFrame), uint16(0))
	readPipe(slices.Repeat(silence, 3)).checkError(t, "Annex B")
}
