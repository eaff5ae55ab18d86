package detect

import (
	"slices"
	"strings"
	"testing"

	"lab7720/algos"
	"lab7720/algos/pitch"
	"lab7720/internal/audio/synth"
)

const testRate = 16000

func note(seconds, hz float64) []float32 {
	return synth.Voice(testRate, seconds, func(float64) float64 { return hz }, synth.A)
}

func warnings(t *testing.T, algorithm algos.Algorithm, config pitch.Config, samples []float32) (said []string) {
	detector, err := algorithm.New(config)
	if err != nil {
		t.Fatal(err)
	}
	detector = WarnOfRange(detector, algorithm.Name, algorithm.Searched(config), func(warning string) { said = append(said, warning) })
	for block := range slices.Chunk(samples, 3000) {
		detector.Push(block)
	}
	detector.Flush()
	return said
}

func TestEveryDetectorWarnsOnceOfEachSideOfItsRange(t *testing.T) {
	song := slices.Concat(note(0.6, 41), note(0.6, 200), note(0.6, 41), note(5, 150), note(1, 659), note(1, 784))
	for _, algorithm := range algos.All() {
		said := warnings(t, algorithm, pitch.Config{Rate: testRate, MaxHz: 500}, song)
		if len(said) != 2 || !strings.Contains(said[0], "41 Hz") || !strings.Contains(said[0], "--min-hz") ||
			!strings.Contains(said[1], "659 Hz") || !strings.Contains(said[1], "--max-hz") {
			t.Errorf("%s said %q", algorithm.Name, said)
		}
	}
}

func TestTheOwnRangeOfEachDetectorIsTheOneItSearches(t *testing.T) {
	for _, algorithm := range algos.All() {
		config := pitch.Config{Rate: testRate}
		searched := algorithm.Searched(config)
		inside := slices.Concat(note(0.5, searched.MinHz*1.03), note(0.5, searched.MaxHz/1.03))
		if said := warnings(t, algorithm, config, inside); len(said) > 0 {
			t.Errorf("%s said %q", algorithm.Name, said)
		}
		song := slices.Concat(inside, note(0.5, searched.MinHz/1.1), note(0.5, searched.MaxHz*1.1))
		own, _ := algorithm.New(config)
		spelled, _ := algorithm.New(searched)
		if !slices.Equal(own.Push(song), spelled.Push(song)) {
			t.Errorf("%s does not search %+v", algorithm.Name, searched)
		}
	}
}
