// Package algos is the table of pitch detectors. Each algorithm is a package
// beneath it, of pure signal processing.
package algos

import (
	"cmp"
	"fmt"
	"strings"

	"lab7720/algos/area"
	"lab7720/algos/areafixed"
	"lab7720/algos/pitch"
	"lab7720/algos/sift"
	"lab7720/algos/siftfixed"
	"lab7720/algos/tracer"
	"lab7720/algos/viterbi"
)

// Algorithm is a pitch detector by name.
type Algorithm struct {
	Name    string
	Summary string
	New     func(pitch.Config) (pitch.Detector, error)
}

// All returns every detector.
func All() []Algorithm {
	return []Algorithm{
		{"sift", "the board's algorithm in floating point", sift.New},
		{"sift-fixed", "the board's 16-bit arithmetic, value for value", siftfixed.New},
		{"area", "area comparison: sums between zero crossings", area.New},
		{"tracer", "autocorrelation by octave bands, for singing", tracer.New},
		{"viterbi", "learned scores and a path search; the most accurate", viterbi.New},
		{"area-fixed", "the area firmware's 16-bit arithmetic, value for value", areafixed.New},
	}
}

// Searched returns a config with the range that the detector searches when given c.
func (a Algorithm) Searched(c pitch.Config) pitch.Config {
	const boardMinHz, boardMaxHz = 8000.0 / 120, 8000.0 / 20
	switch a.Name {
	case "sift", "sift-fixed", "area-fixed": // the range given can only narrow theirs
		c.MinHz, c.MaxHz = max(c.MinHz, boardMinHz), min(cmp.Or(c.MaxHz, boardMaxHz), boardMaxHz)
	case "tracer":
		c.MinHz, c.MaxHz = cmp.Or(c.MinHz, 63), cmp.Or(c.MaxHz, 1020)
	default:
		c.MinHz, c.MaxHz = cmp.Or(c.MinHz, 50), cmp.Or(c.MaxHz, 500)
	}
	return c
}

// Names returns the name of every detector.
func Names() (names []string) {
	for _, algorithm := range All() {
		names = append(names, algorithm.Name)
	}
	return names
}

// Find returns the detector with a name, in any letter case.
func Find(name string) (Algorithm, error) {
	for _, algorithm := range All() {
		if strings.EqualFold(algorithm.Name, strings.TrimSpace(name)) {
			return algorithm, nil
		}
	}
	return Algorithm{}, fmt.Errorf("no algorithm is called %q; there are %s", name, strings.Join(Names(), ", "))
}
