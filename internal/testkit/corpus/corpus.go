// Package corpus gives tests the recordings with reference pitch. Only tests
// import it.
package corpus

import (
	"path/filepath"
	"strings"
	"testing"
	"time"

	"lab7720/algos/pitch"
	"lab7720/internal/audio"
	"lab7720/internal/bench/truth"
	"lab7720/internal/testkit/testenv"
)

// Set is a folder of recordings.
type Set string

// The sets.
const (
	Speech  Set = "speech"
	Arctic  Set = "arctic" // more speech
	Singing Set = "singing"
)

// Recording is a whole file with its true pitch.
type Recording struct {
	Path    string
	Rate    int
	Samples []float32
	Truth   []pitch.Frame
}

// Voice names the speaker or singer: the letters that the file's name begins with.
func (r Recording) Voice() string {
	name := filepath.Base(r.Path)
	return name[:strings.IndexAny(name, "_.0123456789")]
}

// Load reads a set, in the order of its file names.
func Load(t testing.TB, set Set) (recordings []Recording) {
	t.Helper()
	paths, _ := filepath.Glob(filepath.Join(testenv.Data(t, "pitch", string(set)), "*.wav"))
	if len(paths) == 0 {
		t.Fatalf("the %s set has no recordings", set)
	}
	for _, path := range paths {
		recording := Recording{Path: path}
		recording.Samples, recording.Rate = Read(t, path)
		track, err := truth.Read(strings.TrimSuffix(path, ".wav")+".f0.csv", truth.Options{}, truth.Recording{})
		if err != nil {
			t.Fatal(err)
		}
		recording.Truth = track.Frames
		recordings = append(recordings, recording)
	}
	return recordings
}

// Read returns a whole audio file as mono.
func Read(t testing.TB, path string) (samples []float32, rate int) {
	t.Helper()
	source, err := audio.OpenMono(path, audio.Options{})
	if err != nil {
		t.Fatal(err)
	}
	defer source.Close()
	samples, cut, err := audio.ReadUpTo(source, time.Hour)
	if err != nil || cut {
		t.Fatalf("%s: %v; longer than an hour: %t", path, err, cut)
	}
	return samples, source.Rate()
}

// Scaled returns samples times a gain.
func Scaled(samples []float32, gain float32) []float32 {
	scaled := make([]float32, len(samples))
	for i, sample := range samples {
		scaled[i] = sample * gain
	}
	return scaled
}

// Track runs a new detector over all of the samples.
func Track(t testing.TB, newDetector func(pitch.Config) (pitch.Detector, error), config pitch.Config, samples []float32) []pitch.Frame {
	t.Helper()
	detector, err := newDetector(config)
	if err != nil {
		t.Fatal(err)
	}
	frames := append([]pitch.Frame(nil), detector.Push(samples)...)
	return append(frames, detector.Flush()...)
}
