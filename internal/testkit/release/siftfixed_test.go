package release

import (
	"crypto/sha256"
	"fmt"
	"hash"
	"maps"
	"slices"
	"testing"

	"lab7720/algos/siftfixed"
	"lab7720/internal/dsp/mulaw"
)

// syntheticCodes uses only integers, so that it is the same on every machine.
func syntheticCodes() (codes []byte) {
	add := func(frames int, code func(i int) byte) {
		for i := range frames * siftfixed.FrameSamples {
			codes = append(codes, code(i))
		}
	}
	state := uint32(7720)
	noise := func() int {
		state = state*1664525 + 1013904223
		return int(int16(state >> 16))
	}
	for _, level := range []int{32767, 4000, 300, 20} {
		for period := 2; period < 200; period += 1 + period/8 {
			add(3, func(i int) byte { return mulaw.Encode(int16(level - 2*level*(i%period)/period)) })       // sawtooth
			add(3, func(i int) byte { return mulaw.Encode(int16(level - 2*level*(2*(i%period)/period))) })   // square
			add(3, func(i int) byte { return mulaw.Encode(int16(level>>(i%period)/2 + noise()*level>>20)) }) // noisy pulses
		}
		add(20, func(int) byte { return mulaw.Encode(int16(noise() * level >> 15)) })
		add(5, func(int) byte { return mulaw.Encode(int16(level)) })
		add(40, func(int) byte { return mulaw.Silence })
	}
	add(50, func(int) byte { return byte(noise() >> 8) })
	return codes
}

// digests returns a line for the periods and one for each mark.
func digests(signal string, codes []byte) (all []string) {
	sums := map[string]hash.Hash{}
	write := func(name string, frame int, values any) {
		if sums[name] == nil {
			sums[name] = sha256.New()
		}
		fmt.Fprintln(sums[name], frame, values)
	}
	tracker := siftfixed.NewTracker()
	for frame := range len(codes) / siftfixed.FrameSamples {
		raw, smoothed := tracker.Push((*[siftfixed.FrameSamples]byte)(codes[frame*siftfixed.FrameSamples:]))
		write("results", frame, []int{raw, smoothed})
		for _, stage := range tracker.Stages() {
			write(stage.Name, frame, stage.Values)
		}
	}
	for _, name := range slices.Sorted(maps.Keys(sums)) {
		all = append(all, fmt.Sprintf("%s %s %.8x", signal, name, sums[name].Sum(nil)))
	}
	return all
}

func TestSiftFixedKeepsEveryValue(t *testing.T) {
	var codes []byte
	for _, sample := range samples(fixture(t, "demo.wav")) {
		codes = append(codes, mulaw.Encode(sample))
	}
	today := append(digests("demo", codes), digests("synthetic", syntheticCodes())...)
	report(t, "sift-fixed", missing(lines(fixture(t, "sift-fixed.txt")), today))
}

func TestSiftFixedKeepsItsTrack(t *testing.T) {
	report(t, "pitch", lostRows(fixture(t, "pitch-sift-fixed.csv"), lab(t, "pitch", "--algo", "sift-fixed", "clip.wav")))
}
