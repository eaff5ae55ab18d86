package sessions

import (
	"path/filepath"
	"reflect"
	"slices"
	"testing"
)

func somePitches() (frames []Pitch) {
	for i := range 300 {
		frames = append(frames, Pitch{Time: float64(i-1) * 0.0058, Hz: float64(i%7) * 33.3})
	}
	return frames
}

func TestTruthAndEstimatesComeBackExactly(t *testing.T) {
	path, frames := filepath.Join(t.TempDir(), "x.lab"), somePitches()
	w, err := Create(path, Header{})
	if err != nil {
		t.Fatal(err)
	}
	truth := Truth{Name: "x.f0", Frames: frames, PitchOnly: true}
	w.Truth(truth)
	for some := range slices.Chunk(frames, 64) {
		w.Estimates(3, "area", some)
		w.Estimates(0, "sift", some[:1])
	}
	if err := w.Close(); err != nil {
		t.Fatal(err)
	}
	log, err := Open(path)
	if err != nil {
		t.Fatal(err)
	}
	defer log.Close()
	if got, err := log.Truth(); err != nil || !reflect.DeepEqual(got, &truth) {
		t.Errorf("the truth is %v, %v", got, err)
	}
	if got, err := log.Detectors(); err != nil || !reflect.DeepEqual(got, map[string]int{"area": 3, "sift": 0}) {
		t.Errorf("the detectors are %v, %v", got, err)
	}
	for i, frame := range frames {
		got, err := log.ReadEstimates(3, frame.Time)
		if last := i == len(frames)-1; err != nil || (len(got) == 0) != last || !slices.Equal(got, frames[i+1:][:len(got)]) {
			t.Fatalf("after frame %d come %v, %v", i, got, err)
		}
	}
}

func FuzzParsePitches(f *testing.F) {
	f.Add(appendPitches(appendText(nil, "name"), somePitches()[:5]))
	f.Fuzz(func(t *testing.T, payload []byte) {
		name, frames, err := parsePitches(payload)
		if err != nil {
			return
		}
		if _, again, err := parsePitches(appendPitches(appendText(nil, name), frames)); err != nil || !slices.Equal(again, frames) {
			t.Fatalf("%v became %v, %v", frames, again, err)
		}
	})
}
